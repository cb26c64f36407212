// Decimal digits by arithmetic, which is many times quicker than printing a number and reading it back.

/** Up to here a power of ten is an exact double, so one product or quotient with it is rounded as reading a decimal is. */
const MAX_EXACT_POWER = 22;
/** A float32 has 24 bits, and times a power of ten up to this one still fits a double's 53. */
const MAX_EXACT_SCALING = 12;
const MAX_POWER = 47;
/** Smaller ones have so few bits that fewer than six digits may do. */
export const LEAST_WITH_SIX_DIGITS = 1e-37;
/** Far more than two roundings of a double can move a number of nine digits. */
const DOUBT = 1e-5;

const POWERS = Float64Array.from({ length: 2 * MAX_POWER + 1 }, (_, at) => Number(`1e${at - MAX_POWER}`));
const tenTo = (power: number): number => POWERS[power + MAX_POWER];

/** By a float32's exponent bits: half the gap to the next one, and the power of ten that gives it nine digits or ten. */
const HALF_GAPS = Float64Array.from({ length: 256 }, (_, bits) => 2 ** (bits - 127 - 24));
const SCALINGS = Int8Array.from({ length: 256 }, (_, bits) => 8 - Math.floor((bits - 127) * Math.log10(2)));

const CANDIDATES = new Int32Array(4);
const float = new Float32Array(1);
const floatBits = new Int32Array(float.buffer);

/** The power of ten that gives a positive number nine digits before the point. It leaves the number in `float`. */
function scalingOf(size: number): number {
  float[0] = size;
  const scaling = SCALINGS[(floatBits[0] >> 23) & 255];
  return scaling - Number(size * tenTo(scaling) >= 1e9);
}

/** `digits` × 10^`exponent`, of a positive number. One is used for many numbers, so that none allocates. */
export class Decimal {
  digits = 0;
  exponent = 0;

  /** NaN where arithmetic would not round it as reading it does. */
  get value(): number {
    const { digits, exponent } = this;
    if (Math.abs(exponent) > MAX_EXACT_POWER) return Number.NaN;
    return exponent < 0 ? digits / tenTo(-exponent) : digits * tenTo(exponent);
  }

  /** True where nine digits read as this very double. No two such decimals read as one, so they are its shortest. */
  ofDouble(size: number): boolean {
    const scaling = scalingOf(size);
    this.digits = (size * tenTo(scaling) + 0.5) | 0;
    this.exponent = -scaling;
    return this.digits > 0 && this.value === size;
  }

  /**
   * Rounds a float32 to the fewest digits, from six to nine, that read back as it.
   * False for any other number, and for the few that lie too near a tie to be sure.
   */
  ofSingle(size: number): boolean {
    const scaling = scalingOf(size);
    const scaled = size * tenTo(scaling);
    if (!(size >= LEAST_WITH_SIX_DIGITS && scaled >= 1e8 && scaled < 1e9) || float[0] !== size) return false;
    const above = HALF_GAPS[floatBits[0] >> 23] * tenTo(scaling);
    // Below a power of two, float32 lie twice as close.
    const below = floatBits[0] << 9 ? above : above / 2;
    const isExact = scaling >= 0 && scaling <= MAX_EXACT_SCALING;
    const whole = scaled | 0;
    const six = ((whole + 500) / 1000) | 0;
    const seven = ((whole + 50) / 100) | 0;
    const eight = ((whole + 5) / 10) | 0;
    const nine = (((2 * scaled) | 0) + 1) >> 1;
    // All are tried, since the processor could not guess where a search would stop. If one fits, so do the longer.
    const middle = scaled + (above - below) / 2;
    const reach = (above + below) / 2 + DOUBT;
    const dropped =
      Number(Math.abs(1000 * six - middle) < reach) +
      Number(Math.abs(100 * seven - middle) < reach) +
      Number(Math.abs(10 * eight - middle) < reach);
    CANDIDATES[0] = nine;
    CANDIDATES[1] = eight;
    CANDIDATES[2] = seven;
    CANDIDATES[3] = six;
    this.digits = CANDIDATES[dropped];
    this.exponent = dropped - scaling;
    const unit = tenTo(dropped);
    const isNearTie = !isExact && Math.abs(this.digits * unit - scaled) > unit / 2 - DOUBT;
    return Math.abs(this.digits * unit - middle) < reach - 2 * DOUBT && !isNearTie;
  }
}
