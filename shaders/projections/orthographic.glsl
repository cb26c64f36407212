vec2 project(vec3 direction) { return direction.yz; }

bool unproject(vec2 point, out vec3 direction) {
  direction = vec3(otherLeg(length(point)), point);
  return length(point) <= 1.0;
}
