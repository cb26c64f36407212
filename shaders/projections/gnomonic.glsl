vec2 project(vec3 direction) { return direction.yz / direction.x; }

bool unproject(vec2 point, out vec3 direction) {
  direction = vec3(1.0, point) / sqrt(1.0 + dot(point, point));
  return true;
}
