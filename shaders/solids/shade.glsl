#include "solids/wear.glsl"

// `normal` is in the body's own coordinates.
vec4 shaded(vec4 here, vec3 normal) {
  Band band = bandOf(here.x);
  vec4 color = fillColor(here.xy, band.index);
#ifdef FILL_NONE
  color = vec4(0.93, 0.93, 0.93, 1.0);
#endif
#ifdef WIREFRAME
  color = over(here.y * wireColor, color);
#endif
#ifdef LINES
  float steepness = length(vec2(dFdx(here.x), dFdy(here.x)));
  for (int side = 0; side < 2 && steepness > 0.0; side++) {
    if (band.widths[side] == 0.0) continue;
    float coverage = lineCoverage(abs(band.levels[side] - here.x) / steepness, band.widths[side]);
    color = over(coverage * lineColor(band.index - 1 + side), color);
  }
#endif
  vec3 seen = normalize(rotation * normal);
  float light = max(0.0, dot(seen.z < 0.0 ? -seen : seen, normalize(vec3(-0.45, 0.6, 0.66))));
  return vec4(min(color.rgb * (0.56 + 0.5 * light) + 0.1 * pow(light, 30.0) * color.a, color.a), color.a);
}
