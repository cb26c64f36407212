#include "solids/wear.glsl"

// `normal` is in the body's own coordinates.
vec4 shaded(vec4 here, vec3 normal) {
  int band = bandOf(here.x);
  vec4 color = fillColor(here.xy, band);
#ifdef FILL_NONE
  color = vec4(0.93, 0.93, 0.93, 1.0);
#endif
#ifdef LINES
  float steepness = length(vec2(dFdx(here.x), dFdy(here.x)));
  for (int index = max(band - 1, 0); index <= min(band, levelCount - 1) && steepness > 0.0; index++) {
    vec2 level = levelAt(index);
    color = over(lineCoverage(abs(level.x - here.x) / steepness, level.y) * paletteColor(index, 1), color);
  }
#endif
  vec3 seen = normalize(rotation * normal);
  float light = max(0.0, dot(seen.z < 0.0 ? -seen : seen, normalize(vec3(-0.45, 0.6, 0.66))));
  return vec4(min(color.rgb * (0.56 + 0.5 * light) + 0.1 * pow(light, 30.0) * color.a, color.a), color.a);
}
