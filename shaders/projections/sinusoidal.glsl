vec2 project(vec3 direction) { return vec2(longitudeOf(direction) * length(direction.xy), latitudeOf(direction)); }

bool unproject(vec2 point, out vec3 direction) {
  vec2 latitude = turn(point.y);
  return abs(point.y) < HALF_PI && fromAngles(point.x / latitude.x, latitude, direction);
}
