// The distance from the apex goes as tan(45° − latitude / 2) to the power of the cone's constant.
vec2 project(vec3 direction) {
  float tangent = length(direction.xy) / (1.0 + sign(cone.x) * direction.z);
  return onCone(longitudeOf(direction), cone.y * pow(max(tangent, 1e-20), abs(cone.x)));
}

bool unproject(vec2 point, out vec3 direction) {
  vec2 polar = offCone(point);
  float tangent = pow(max(polar.y / abs(cone.y), 1e-20), 1.0 / abs(cone.x));
  vec2 latitude = vec2(2.0 * tangent, sign(cone.x) * (1.0 - tangent * tangent)) / (1.0 + tangent * tangent);
  return fromAngles(polar.x, latitude, direction);
}
