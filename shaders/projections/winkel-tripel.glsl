// The mean of Aitoff's projection and an equirectangular one.
vec2 winkel(vec2 angles) {
  vec2 latitude = turn(angles.y);
  vec2 aitoff = vec2(2.0, 1.0) * toEquidistant(vec3(latitude.x * turn(angles.x / 2.0), latitude.y));
  return (aitoff + angles / vec2(HALF_PI, 1.0)) / 2.0;
}

vec2 project(vec3 direction) { return winkel(vec2(longitudeOf(direction), latitudeOf(direction))); }

// There is no closed inverse, so Newton's method it is.
bool unproject(vec2 point, out vec3 direction) {
  const float NUDGE = 0.004;
  const vec2 BOUND = vec2(PI, HALF_PI) * 1.1;
  float latitude = point.y / (1.0 + 0.035 * point.x * point.x);
  vec2 angles = clamp(vec2(2.0 * point.x / (1.0 / HALF_PI + max(1.0 - 0.38 * latitude * latitude, 0.0)), latitude), -BOUND, BOUND);
  vec2 miss;
  for (int pass = 0; pass < 4; pass++) {
    vec2 here = winkel(angles);
    miss = here - point;
    mat2 slopes = mat2(winkel(angles + vec2(NUDGE, 0.0)) - here, winkel(angles + vec2(0.0, NUDGE)) - here) / NUDGE;
    angles = clamp(angles - inverse(slopes) * miss, -BOUND, BOUND);
  }
  return length(miss) < 1e-2 && fromAngles(angles.x, turn(angles.y), direction);
}
