// A long list, folded into rows of 4096.
#include "sampling/texel.glsl"

vec4 item(sampler2D list, int index) {
  return texelOf(list, ivec2(index & 4095, index >> 12), textureSize(list, 0));
}
