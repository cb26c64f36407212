// GLSL promises sin and cos only to 2^-11, and software renderers take it at its word. These are good to float32.
const float PI = 3.14159265359;
const float HALF_PI = 1.57079632679;
const float TAU = 6.28318530718;

// The cosine and sine.
vec2 turn(float angle) {
  float quarters = round(angle / HALF_PI);
  // pi/2 in three parts, of which the first two have so few bits that their products are exact.
  float x = ((angle - quarters * 1.5703125) - quarters * 4.837512969970703e-4) - quarters * 7.54978995e-8;
  float w = x * x;
  float sine = x - x * w * (1.0 / 6.0 - w * (1.0 / 120.0 - w * (1.0 / 5040.0 - w * (1.0 / 362880.0))));
  float cosine = 1.0 - w * (0.5 - w * (1.0 / 24.0 - w * (1.0 / 720.0 - w * (1.0 / 40320.0))));
  int quadrant = int(quarters);
  vec2 result = (quadrant & 1) == 0 ? vec2(cosine, sine) : vec2(-sine, cosine);
  return (quadrant & 2) == 0 ? result : -result;
}

// As atan(y, x), and 0 at the origin.
float angleOf(float x, float y) {
  vec2 size = abs(vec2(x, y));
  float small = min(size.x, size.y);
  float large = max(max(size.x, size.y), 1e-37);
  // Past an eighth of a half turn, measure from the diagonal, so that the series converges fast.
  bool diagonal = small > 0.41421356 * large;
  float t = (diagonal ? small - large : small) / (diagonal ? small + large : large);
  float w = t * t;
  float tail = 1.0 / 9.0 - w * (1.0 / 11.0 - w * (1.0 / 13.0 - w * (1.0 / 17.0)));
  float angle = t - t * w * (1.0 / 3.0 - w * (1.0 / 5.0 - w * (1.0 / 7.0 - w * tail))) + (diagonal ? PI / 4.0 : 0.0);
  angle = size.y > size.x ? HALF_PI - angle : angle;
  angle = x < 0.0 ? PI - angle : angle;
  return y < 0.0 ? -angle : angle;
}

// The cosine of the angle that has this sine, and the other way round.
float otherLeg(float leg) {
  return sqrt(max((1.0 - leg) * (1.0 + leg), 0.0));
}

float arcsine(float sine) {
  return angleOf(otherLeg(sine), sine);
}
