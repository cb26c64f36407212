// A pixel's chart and its place on it, in texels. See src/plot/sampling/cell-charts.ts.
#include "maths/trig.glsl"

// A texel's angle; 0 on a plane.
uniform float curvature;
int chart = 0;
vec2 place;
// How the place changes from one pixel to the next, along x and y.
mat2 perPixel;

#ifdef FITTED
// A polynomial that was fitted in float64, over a frame from -1 to 1: the terms in 1, x, y, xx, xy and yy.
uniform vec4 terms01;
uniform vec4 terms23;
uniform vec4 terms45;
uniform vec2 halfSize;

bool findPlace(vec2 pixel) {
  vec2 at = pixel / halfSize - 1.0;
  place = terms01.xy + at.x * (terms01.zw + at.x * terms23.zw + at.y * terms45.xy) + at.y * (terms23.xy + at.y * terms45.zw);
  perPixel = mat2(terms01.zw / halfSize.x, terms23.xy / halfSize.y);
  return true;
}
#else
#include <space>

#ifdef CUBE
uniform mat3 toCube;

bool findPlace(vec2 pixel) {
  vec3 direction;
#ifdef SPHERE
  bool found = dataDirection(pixel, direction);
#else
  vec2 angles;
  bool found = dataPoint(pixel, angles) && abs(angles.y) <= 90.0;
  vec2 latitude = turn(radians(angles.y));
  direction = vec3(latitude.x * turn(radians(angles.x)), latitude.y);
#endif
  direction *= toCube;
  vec3 size = abs(direction);
  int axis = size.x >= max(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
  vec3 turned = axis == 0 ? direction.xyz : axis == 1 ? direction.yzx : direction.zxy;
  chart = 2 * axis + int(turned.x < 0.0);
  float factor = 1.0 / (abs(turned.x) * curvature);
  place = turned.yz * factor;
#ifdef WIREFRAME
  // The neighbour may lie on another chart, so it is the direction that is compared.
  mat2x3 steps = mat2x3(dFdx(direction), dFdy(direction));
  for (int k = 0; k < 2; k++) {
    vec3 step = axis == 0 ? steps[k].xyz : axis == 1 ? steps[k].yzx : steps[k].zxy;
    perPixel[k] = (step.yz - turned.yz * step.x / turned.x) * factor;
  }
#endif
  return found;
}
#else
#ifdef ANGLES
// From degrees to texels: a shift, then a scale.
uniform vec4 toChart;
#endif

bool findPlace(vec2 pixel) {
  bool found = dataPoint(pixel, place);
  perPixel = mat2(dFdx(place), dFdy(place));
#ifdef ANGLES
  found = found && abs(place.y) <= 90.0;
  place -= toChart.xy;
  place.x -= 360.0 * round(place.x / 360.0);
  place *= toChart.zw;
  for (int k = 0; k < 2; k++) perPixel[k] = (perPixel[k] - vec2(360.0 * round(perPixel[k].x / 360.0), 0.0)) * toChart.zw;
#endif
  return found;
}
#endif
#endif
