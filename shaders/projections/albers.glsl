// The square of the distance from the apex falls in step with the latitude's sine.
vec2 project(vec3 direction) {
  return onCone(longitudeOf(direction), sign(cone.x) * sqrt(max(cone.y * cone.y - 2.0 * direction.z / cone.x, 0.0)));
}

bool unproject(vec2 point, out vec3 direction) {
  return fromSine(offCone(point).x, cone.x * (point.y * cone.y - dot(point, point) / 2.0), direction);
}
