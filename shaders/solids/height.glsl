#include "solids/wear.glsl"

// The values at the floor and at the top of the box, and half its height.
uniform vec3 heights;

float heightOf(vec4 here) {
#ifdef FILL_DOMAIN
  float value = length(here.xy);
#else
  float value = here.x;
#endif
  return heights.z * (2.0 * clamp((value - heights.x) / (heights.y - heights.x), 0.0, 1.0) - 1.0);
}
