#include "sampling/sample.glsl"
#include "formula/operations.glsl"
#include <space>
#include <formulas>

#ifdef OF_FIELD
uniform sampler2D field;
#endif

out vec4 result;

#ifdef CUT
float sideAt(vec2 pixel) {
  vec2 point;
  return dataPoint(max(pixel, 0.5), point) ? cut(vec3(point, 0.0)) : 0.0;
}
#endif

void main() {
  vec2 point;
  if (!dataPoint(gl_FragCoord.xy, point)) discard;
  float f = 0.0;
#ifdef OF_FIELD
  vec4 texel = texelFetch(field, ivec2(gl_FragCoord.xy), 0);
  if (texel.w == 0.0) discard;
  f = texel.x;
#endif
#ifdef CUT
  vec2 beside = vec2(sideAt(gl_FragCoord.xy - vec2(1.0, 0.0)), sideAt(gl_FragCoord.xy - vec2(0.0, 1.0)));
  branch = 0.0;
  if (any(lessThan(beside * sideAt(gl_FragCoord.xy), vec2(0.0)))) discard;
  real = true;
#endif
  float value = formula(vec3(point, f));
  if (!real || !isFinite(value)) discard;
  result = vec4(clamp(value, -1e30, 1e30), 0.0, branch, 1.0);
}
