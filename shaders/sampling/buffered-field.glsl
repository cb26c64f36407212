// A field that earlier passes have sampled.
#include "sampling/texel.glsl"

uniform sampler2D field;

bool fieldAt(ivec2 pixel, out vec4 result) {
  result = texelOf(field, pixel, fieldSize);
  return true;
}
