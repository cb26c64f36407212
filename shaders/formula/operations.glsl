// The twins of src/formula/operations.ts. A GPU need not have NaN, so `real` says whether the result counts.
#include "maths/trig.glsl"

bool real = true;
float branch = 0.0;

float realOnlyIf(bool condition, float value) {
  real = real && condition;
  return condition ? value : 0.0;
}

// Notes which piece of a function with jumps or poles this is.
float piece(float index) {
  branch = mod(31.0 * branch + index, 65521.0);
  return index;
}

float op_add(float a, float b) { return a + b; }
float op_subtract(float a, float b) { return a - b; }
float op_multiply(float a, float b) { return a * b; }
float op_negate(float a) { return -a; }
float op_divide(float a, float b) {
  piece(float(b < 0.0));
  return realOnlyIf(b != 0.0, a / b);
}

float op_less(float a, float b) { return piece(float(a < b)); }
float op_atMost(float a, float b) { return piece(float(a <= b)); }
float op_greater(float a, float b) { return piece(float(a > b)); }
float op_atLeast(float a, float b) { return piece(float(a >= b)); }
float op_equal(float a, float b) { return piece(float(a == b)); }
float op_unequal(float a, float b) { return piece(float(a != b)); }
float op_and(float a, float b) { return piece(float(a != 0.0 && b != 0.0)); }
float op_or(float a, float b) { return piece(float(a != 0.0 || b != 0.0)); }
float op_not(float a) { return piece(float(a == 0.0)); }

float op_sin(float a) { return turn(a).y; }
float op_cos(float a) { return turn(a).x; }
float op_tan(float a) {
  vec2 t = turn(a);
  return op_divide(t.y, t.x);
}
float op_cot(float a) {
  vec2 t = turn(a);
  return op_divide(t.x, t.y);
}
float op_sec(float a) { return op_divide(1.0, turn(a).x); }
float op_csc(float a) { return op_divide(1.0, turn(a).y); }
float op_asin(float a) { return realOnlyIf(abs(a) <= 1.0, arcsine(a)); }
float op_acos(float a) { return realOnlyIf(abs(a) <= 1.0, angleOf(a, otherLeg(a))); }
float op_atan(float a) { return angleOf(1.0, clamp(a, -1e30, 1e30)); }
float op_atan2(float y, float x) {
  piece(float(y < 0.0));
  return angleOf(x, y);
}

// Near zero the exponentials and logarithms cancel, so series take over.
float op_sinh(float a) {
  float w = a * a;
  return w < 0.1 ? a * (1.0 + w / 6.0 * (1.0 + w / 20.0 * (1.0 + w / 42.0))) : (exp(a) - exp(-a)) / 2.0;
}
float op_cosh(float a) { return (exp(a) + exp(-a)) / 2.0; }
float op_tanh(float a) { return abs(a) > 10.0 ? sign(a) : op_sinh(a) / op_cosh(a); }
float op_atanh(float a) {
  float w = a * a;
  return realOnlyIf(w < 1.0, w < 0.01 ? a * (1.0 + w * (1.0 / 3.0 + w / 5.0)) : log((1.0 + a) / (1.0 - a)) / 2.0);
}
float op_hypot(float a, float b) {
  float large = max(max(abs(a), abs(b)), 1e-37);
  return large * length(vec2(a, b) / large);
}
float op_asinh(float a) {
  float w = a * a;
  return w < 0.01 ? a * (1.0 - w * (1.0 / 6.0 - w * 0.075)) : sign(a) * log(abs(a) + op_hypot(a, 1.0));
}
float op_acosh(float a) { return realOnlyIf(a >= 1.0, log(a + sqrt(a - 1.0) * sqrt(a + 1.0))); }

float op_exp(float a) { return exp(a); }
float op_log(float a) { return realOnlyIf(a > 0.0, log(a)); }
float op_log2(float a) { return realOnlyIf(a > 0.0, log2(a)); }
float op_log10(float a) { return op_log(a) * 0.4342944819; }
float op_sqrt(float a) { return realOnlyIf(a >= 0.0, sqrt(a)); }
float op_cbrt(float a) { return a == 0.0 ? 0.0 : sign(a) * pow(abs(a), 1.0 / 3.0); }

// GLSL's pow has no negative base. Small whole powers are multiplied out, which is also exact more often.
float op_pow(float a, float b) {
  bool whole = b == floor(b);
  piece(float(a < 0.0 && b < 0.0));
  real = real && (a >= 0.0 || whole) && (a != 0.0 || b >= 0.0);
  if (whole && abs(b) < 32.0) {
    float product = 1.0;
    float square = a;
    for (int bits = int(abs(b)); bits > 0; bits >>= 1, square *= square) product *= (bits & 1) == 1 ? square : 1.0;
    return b < 0.0 ? 1.0 / product : product;
  }
  return a == 0.0 ? 0.0 : pow(abs(a), b) * (a < 0.0 && mod(b, 2.0) == 1.0 ? -1.0 : 1.0);
}

float op_abs(float a) { return abs(a); }
float op_min(float a, float b) { return min(a, b); }
float op_max(float a, float b) { return max(a, b); }
float op_sign(float a) { return piece(sign(a)); }
float op_floor(float a) { return piece(floor(a)); }
float op_ceil(float a) { return piece(ceil(a)); }
float op_round(float a) { return piece(floor(a + 0.5)); }
float op_frac(float a) { return a - piece(floor(a)); }
float op_mod(float a, float b) { return a - b * piece(floor(realOnlyIf(b != 0.0, a / b))); }
float op_sinc(float a) { return a == 0.0 ? 1.0 : turn(a).y / a; }

float op_erf(float a) {
  if (abs(a) > 4.0) return sign(a);
  float sum = a;
  float term = a;
  for (float n = 1.0; n < 64.0 && abs(term) > 1e-8 * abs(sum); n++) {
    term *= 2.0 * a * a / (2.0 * n + 1.0);
    sum += term;
  }
  return 1.1283791671 * exp(-a * a) * sum;
}

float op_gamma(float a) {
  piece(min(floor(a), 0.0));
  float z = a < 0.0 ? 1.0 - a : a;
  float divisor = 1.0;
  for (int i = 0; i < 5 && z < 5.0; i++, z++) divisor *= z;
  float w = 1.0 / (z * z);
  float value = sqrt(TAU) * exp((z - 0.5) * log(z) - z + (1.0 / 12.0 - w * (1.0 / 360.0 - w / 1260.0)) / z) / divisor;
  return realOnlyIf(a > 0.0 || a != floor(a), a < 0.0 ? PI / (turn(PI * a).y * value) : value);
}
