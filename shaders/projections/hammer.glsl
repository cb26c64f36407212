vec2 project(vec3 direction) { return vec2(2.0, 1.0) * toEqualArea(halveLongitude(direction)); }

bool unproject(vec2 point, out vec3 direction) {
  vec3 halved = fromEqualArea(point / vec2(2.0, 1.0));
  direction = doubleLongitude(halved);
  return halved.x >= 0.0;
}
