// A projection supplies `project` and `unproject`, between a direction, whose centre is (1, 0, 0), and its plane.
#include "maths/trig.glsl"

// See Projection in src/sphere/projections/projection.ts.
uniform vec3 limits;
uniform vec2 cone;

bool withinLimits(vec3 direction) {
  return direction.x >= limits.x - 1e-6 && direction.z >= limits.y - 1e-6 && direction.z <= limits.z + 1e-6;
}

float longitudeOf(vec3 direction) { return angleOf(direction.x, direction.y); }
float latitudeOf(vec3 direction) { return angleOf(length(direction.xy), direction.z); }

// `latitude` is the angle's cosine and sine.
bool fromAngles(float longitude, vec2 latitude, out vec3 direction) {
  direction = vec3(latitude.x * turn(longitude), latitude.y);
  return abs(longitude) <= PI && latitude.x >= 0.0;
}

bool fromSine(float longitude, float sine, out vec3 direction) {
  return fromAngles(longitude, vec2(otherLeg(sine), sine), direction) && abs(sine) <= 1.0;
}

// Hammer's and Aitoff's are azimuthal projections of a sphere whose longitudes are halved.
vec3 halveLongitude(vec3 direction) {
  return vec3(length(direction.xy) * turn(longitudeOf(direction) / 2.0), direction.z);
}

vec3 doubleLongitude(vec3 direction) {
  vec2 d = direction.xy;
  return vec3(vec2(d.x * d.x - d.y * d.y, 2.0 * d.x * d.y) / max(length(d), 1e-20), direction.z);
}

vec2 toEquidistant(vec3 direction) {
  float sine = max(length(direction.yz), 1e-20);
  return direction.yz * (angleOf(direction.x, sine) / sine);
}

vec3 fromEquidistant(vec2 point) {
  float distance = max(length(point), 1e-20);
  vec2 angle = turn(distance);
  return vec3(angle.x, point * (angle.y / distance));
}

vec2 toEqualArea(vec3 direction) { return direction.yz * sqrt(2.0 / max(1.0 + direction.x, 1e-12)); }

vec3 fromEqualArea(vec2 point) {
  float square = dot(point, point);
  return vec3(1.0 - square / 2.0, point * sqrt(max(1.0 - square / 4.0, 0.0)));
}

// `radius` is measured from the apex, and has the sign of the cone's constant.
vec2 onCone(float longitude, float radius) {
  vec2 angle = turn(cone.x * longitude);
  return vec2(radius * angle.y, cone.y - radius * angle.x);
}

// The longitude, and the distance from the apex.
vec2 offCone(vec2 point) {
  vec2 fromApex = sign(cone.x) * vec2(cone.y - point.y, point.x);
  return vec2(angleOf(fromApex.x, fromApex.y) / cone.x, length(fromApex));
}
