vec2 project(vec3 direction) { return vec2(longitudeOf(direction), latitudeOf(direction)); }

bool unproject(vec2 point, out vec3 direction) {
  return abs(point.y) <= HALF_PI && fromAngles(point.x, turn(point.y), direction);
}
