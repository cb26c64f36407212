// Paints a buffer of coverage in one colour.
#include <space>

uniform sampler2D coverage;
uniform vec2 origin;
uniform vec4 ink;
out vec4 color;

void main() {
  vec2 pixel = gl_FragCoord.xy - origin;
  color = ink * texelFetch(coverage, ivec2(pixel), 0).r;
  if (color.a == 0.0) discard;
#ifdef CLIPPED
  vec2 point;
  if (!dataPoint(pixel, point)) discard;
#endif
}
