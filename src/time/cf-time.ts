import type { CfTime } from "../model/time.ts";
import { splitNanoseconds } from "./cdf-time.ts";
import { DAY_SECONDS, formatIso } from "./iso.ts";
import { taiMinusUtc, utcDayOf } from "./leap-seconds.ts";

/** About 240 million years, where whole seconds are still exact. */
export const MAX_SECONDS = 7.5e15;
/** In nanoseconds. Nothing coarser than a second, so that a date stays the one that plots and other tools give. */
const ROUND_STEPS = [1e9, 1e6, 1e3];

export const UNIX_SECONDS: CfTime = {
  kind: "cf",
  calendar: "standard",
  unitNanoseconds: 1e9,
  origin: { seconds: 0, fraction: 0 },
  countsLeapSeconds: false,
};

/** A float32 seldom hits the time that was meant, so this is the roundest time that is stored as the same number. */
function roundestNanoseconds(value: number, unitNanoseconds: number): bigint | undefined {
  const exact = value * unitNanoseconds;
  if (Number.isInteger(value) || exact % 1e6 === 0) return undefined;
  const step = ROUND_STEPS.find((step) => Math.fround((Math.round(exact / step) * step) / unitNanoseconds) === value);
  return step ? BigInt(Math.round(exact / step)) * BigInt(step) : undefined;
}

/** A float's last digits are rounding noise, so it is shown to a power of ten above its precision. */
function elapsedNanoseconds(value: number | bigint, unitNanoseconds: number): bigint {
  if (typeof value === "bigint" || Number.isInteger(value)) return BigInt(value) * BigInt(unitNanoseconds);
  const whole = Math.floor(value);
  const precision = Math.abs(value) * unitNanoseconds * Number.EPSILON;
  const finest = unitNanoseconds < 1e9 ? 1 : 1000;
  const step = Math.min(1e9, Math.max(finest, 10 ** Math.ceil(Math.log10(precision))));
  return (
    BigInt(whole) * BigInt(unitNanoseconds) + BigInt(Math.round(((value - whole) * unitNanoseconds) / step) * step)
  );
}

const originLeap = (time: CfTime): number =>
  time.countsLeapSeconds ? Math.round(taiMinusUtc(Math.floor(time.origin.seconds / DAY_SECONDS))) : 0;

/** Undefined where the value is too large to be a date. With `single`, it was stored as a float32. */
export function formatCfTime(time: CfTime, value: number | bigint, single = false): string | undefined {
  if (!(Math.abs((Number(value) * time.unitNanoseconds) / 1e9) < MAX_SECONDS)) return undefined;
  const rounded = single ? roundestNanoseconds(Number(value), time.unitNanoseconds) : undefined;
  const elapsed =
    (rounded ?? elapsedNanoseconds(value, time.unitNanoseconds)) + BigInt(Math.round(time.origin.fraction * 1e9));
  const [whole, rest] = splitNanoseconds(elapsed);
  const decimals = String(rest)
    .padStart(9, "0")
    .replace(/(000)+$/, "");
  const seconds = time.origin.seconds + originLeap(time) + whole;
  if (!time.countsLeapSeconds) return formatIso(time.calendar, seconds, decimals);
  const day = utcDayOf(seconds);
  const utc = seconds - Math.round(taiMinusUtc(day));
  const leapSecond = utc >= (day + 1) * DAY_SECONDS;
  return formatIso(time.calendar, utc - Number(leapSecond), decimals, leapSecond);
}

export function cfToSeconds(time: CfTime, value: number): number {
  const seconds = time.origin.seconds + originLeap(time) + time.origin.fraction + (value * time.unitNanoseconds) / 1e9;
  return time.countsLeapSeconds ? seconds - taiMinusUtc(utcDayOf(seconds)) : seconds;
}

export function secondsToCf(time: CfTime, seconds: number): number {
  const leaps = time.countsLeapSeconds ? taiMinusUtc(Math.floor(seconds / DAY_SECONDS)) - originLeap(time) : 0;
  return ((seconds + leaps - time.origin.seconds - time.origin.fraction) * 1e9) / time.unitNanoseconds;
}
