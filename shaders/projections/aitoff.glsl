vec2 project(vec3 direction) { return vec2(2.0, 1.0) * toEquidistant(halveLongitude(direction)); }

bool unproject(vec2 point, out vec3 direction) {
  point.x /= 2.0;
  direction = doubleLongitude(fromEquidistant(point));
  return length(point) <= HALF_PI;
}
