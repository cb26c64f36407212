import type { CdfTimeKind } from "../model/data-type.ts";
import { dayNumber } from "./calendar.ts";
import { DAY_SECONDS, formatIso } from "./iso.ts";
import { taiMinusUtc, utcDayOf } from "./leap-seconds.ts";

const CALENDAR = "proleptic_gregorian";
const NANO = 1_000_000_000n;

/** EPOCH and EPOCH16 count from the start of year 0. */
export const YEAR_ZERO_SECONDS = dayNumber(CALENDAR, [0, 1, 1]) * DAY_SECONDS;
const YEAR_10000_SECONDS = dayNumber(CALENDAR, [10_000, 1, 1]) * DAY_SECONDS;
/** TT2000 counts nanoseconds from 2000-01-01T12:00 TT, and TT is 32.184 s ahead of TAI. */
const TT2000_ZERO_IN_TAI = 946_728_000n * NANO - 32_184_000_000n;
/** The three lowest values are fill, pad and "illegal". */
const LOWEST_TT2000 = 4n - 2n ** 63n;

const digits = (value: number | bigint, width: number): string => String(value).padStart(width, "0");

/** False for the fill value -1e31, for the pad value 0, and for all else outside the years 0 to 9999. */
export function isEpochDate(secondsSinceYearZero: number): boolean {
  return secondsSinceYearZero > 0 && secondsSinceYearZero + YEAR_ZERO_SECONDS < YEAR_10000_SECONDS;
}

export const isTt2000Date = (nanoseconds: bigint): boolean => nanoseconds >= LOWEST_TT2000;

export function formatEpoch(milliseconds: number): string {
  const whole = Math.floor(milliseconds);
  return formatIso(CALENDAR, Math.floor(whole / 1000) + YEAR_ZERO_SECONDS, digits(whole % 1000, 3));
}

export function formatEpoch16(seconds: number, picoseconds: number): string {
  return formatIso(CALENDAR, Math.floor(seconds) + YEAR_ZERO_SECONDS, digits(Math.floor(picoseconds), 12));
}

/** Whole seconds, rounded down, and the nanoseconds left. */
export function splitNanoseconds(nanoseconds: bigint): [seconds: number, rest: number] {
  const rest = ((nanoseconds % NANO) + NANO) % NANO;
  return [Number((nanoseconds - rest) / NANO), Number(rest)];
}

export function formatTt2000(nanoseconds: bigint): string {
  const tai = nanoseconds + TT2000_ZERO_IN_TAI;
  const [taiSeconds, taiRest] = splitNanoseconds(tai);
  const day = utcDayOf(taiSeconds, taiRest / 1e9);
  const [seconds, rest] = splitNanoseconds(tai - BigInt(Math.round(taiMinusUtc(day) * 1e9)));
  const leapSecond = seconds >= (day + 1) * DAY_SECONDS;
  return formatIso(CALENDAR, seconds - Number(leapSecond), digits(rest, 9), leapSecond);
}

const TT2000_ZERO_SECONDS = Number(TT2000_ZERO_IN_TAI) / 1e9;

export function tt2000ToSeconds(nanoseconds: number): number {
  const tai = nanoseconds / 1e9 + TT2000_ZERO_SECONDS;
  return tai - taiMinusUtc(utcDayOf(tai));
}

export function secondsToTt2000(seconds: number): number {
  return (seconds + taiMinusUtc(Math.floor(seconds / DAY_SECONDS)) - TT2000_ZERO_SECONDS) * 1e9;
}

/** The attribute that marks CDF times in other formats, and its values. */
export const CDF_TYPE = "CDF_TYPE";
export const CDF_TIME_NAMES: Record<CdfTimeKind, string> = {
  epoch: "CDF_EPOCH",
  epoch16: "CDF_EPOCH16",
  tt2000: "CDF_TIME_TT2000",
};
