vec2 project(vec3 direction) { return direction.yz / (1.0 + direction.x); }

bool unproject(vec2 point, out vec3 direction) {
  float square = dot(point, point);
  direction = vec3(1.0 - square, 2.0 * point) / (1.0 + square);
  return true;
}
