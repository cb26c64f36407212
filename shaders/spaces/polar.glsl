// The twin of src/plot/spaces/polar-space.ts.
#include "maths/trig.glsl"

// From a pixel to the plane in which the rim is the unit circle: a shift, then a scale.
uniform vec4 toPlane;
uniform vec2 sector;
// The distance at which the radial axis starts, its value there on its scale, and how fast that grows.
uniform vec3 radial;

// The angle in degrees, and the radius.
bool dataPoint(vec2 pixel, out vec2 point) {
  vec2 at = (pixel - toPlane.xy) * toPlane.zw;
#ifdef COMPASS
  at = at.yx;
#endif
  float distance = length(at);
  point = vec2(sector.x + mod(degrees(angleOf(at.x, at.y)) - sector.x, 360.0), radial.y + (distance - radial.x) * radial.z);
#ifdef LOG_RADIUS
  point.y = pow(10.0, point.y);
#endif
  return point.x <= sector.y && distance >= radial.x && distance <= 1.0;
}
