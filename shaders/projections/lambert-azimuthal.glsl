vec2 project(vec3 direction) { return toEqualArea(direction); }

bool unproject(vec2 point, out vec3 direction) {
  direction = fromEqualArea(point);
  return length(point) <= 2.0;
}
