// The twin of src/plot/spaces/sphere-space.ts.
#include "projections/common.glsl"
#include <projection>

// From a pixel to the projection's plane: a shift, then a scale. Shifting first keeps a deep zoom exact.
uniform vec4 toPlane;
uniform mat3 toData;

bool dataDirection(vec2 pixel, out vec3 direction) {
  vec3 centred;
  if (!unproject((pixel - toPlane.xy) * toPlane.zw, centred) || !withinLimits(centred)) return false;
  direction = toData * centred;
  return true;
}

// Longitude and latitude in degrees.
bool dataPoint(vec2 pixel, out vec2 point) {
  vec3 direction;
  if (!dataDirection(pixel, direction)) return false;
  point = degrees(vec2(longitudeOf(direction), latitudeOf(direction)));
  return true;
}
