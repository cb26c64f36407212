const float ROOT_2 = 1.41421356237;

// The auxiliary angle t solves 2t + sin 2t = pi sin(latitude). The guess is exact at the equator and the poles.
vec2 project(vec3 direction) {
  float wanted = PI * abs(direction.z);
  float twice = wanted < 2.4 ? wanted / 2.0 : PI - pow(6.0 * max(PI - wanted, 1e-9), 1.0 / 3.0);
  for (int pass = 0; pass < 4; pass++) {
    vec2 angle = turn(twice);
    twice -= (twice + angle.y - wanted) / max(1.0 + angle.x, 1e-3);
  }
  vec2 angle = turn(twice / 2.0);
  return ROOT_2 * vec2(longitudeOf(direction) / HALF_PI * angle.x, sign(direction.z) * angle.y);
}

bool unproject(vec2 point, out vec3 direction) {
  float sine = point.y / ROOT_2;
  float cosine = otherLeg(sine);
  return abs(sine) < 1.0
    && fromSine(HALF_PI * point.x / (ROOT_2 * cosine), min((angleOf(cosine, abs(sine)) + abs(sine) * cosine) / HALF_PI, 1.0) * sign(sine), direction);
}
