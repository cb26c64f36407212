// Decimal digits by arithmetic, which is many times quicker than printing a number and reading it back.

/** Each is an exact double, so one product or quotient with it is rounded as reading a decimal is. */
const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
/** A float32 has 24 bits, and times a power of ten up to this one still fits a double's 53. */
const MAX_EXACT_SCALING = 12;
/** Far more than rounding to a double can move a number of nine digits. */
const DOUBT = 1e-6;

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/** NaN where the power of ten is no exact double. */
export function timesTenTo(value: number, power: number): number {
  if (power < 0) return -power < POWERS.length ? value / POWERS[-power] : Number.NaN;
  return power < POWERS.length ? value * POWERS[power] : Number.NaN;
}

/** The power of ten that gives a positive number nine digits before the point, where `timesTenTo` has that power. */
export function scalingToNineDigits(size: number): number {
  float[0] = size;
  const scaling = 8 - Math.floor(((bits[0] >> 23) - 127) * Math.LOG10E * Math.LN2);
  return timesTenTo(size, scaling) < 1e9 ? scaling : scaling - 1;
}

/**
 * A positive float32, rounded to the fewest digits from six to nine that read back as it.
 * NaN for the very large and small, and for the few that lie too near a tie to be sure.
 */
export function roundedSingle(size: number): number {
  const scaling = scalingToNineDigits(size);
  const scaled = timesTenTo(size, scaling);
  if (!(scaled >= 1e8 && scaled < 1e9) || scaling < 4 - POWERS.length || Math.fround(size) !== size) return Number.NaN;
  const whole = scaled | 0;
  const rest = scaled - whole;
  const isExact = scaling >= 0 && scaling <= MAX_EXACT_SCALING;
  if (!isExact && (rest < DOUBT || rest > 1 - DOUBT || Math.abs(rest - 0.5) < DOUBT)) return Number.NaN;
  const six = timesTenTo(((whole + 500) / 1000) | 0, 3 - scaling);
  if (Math.fround(six) === size) return six;
  const seven = timesTenTo(((whole + 50) / 100) | 0, 2 - scaling);
  if (Math.fround(seven) === size) return seven;
  const eight = timesTenTo(((whole + 5) / 10) | 0, 1 - scaling);
  if (Math.fround(eight) === size) return eight;
  return timesTenTo(rest < 0.5 ? whole : whole + 1, -scaling);
}
