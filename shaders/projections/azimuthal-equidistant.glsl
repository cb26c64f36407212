vec2 project(vec3 direction) { return toEquidistant(direction); }

bool unproject(vec2 point, out vec3 direction) {
  direction = fromEquidistant(point);
  return length(point) <= PI;
}
