import type { CfTime, DigitTime, TimeEncoding } from "../model/time.ts";
import { dayNumber } from "./calendar.ts";
import { fromSeconds, toSeconds } from "./encoding.ts";
import { DAY_SECONDS } from "./iso.ts";

/** Counting up to a year after all others makes every count negative, so that none can be taken for stored digits. */
const LAST_YEAR = 10_000;

/** The count of days that stands in for digits along an axis. */
export function evenTime(digits: DigitTime): CfTime {
  const { calendar } = digits;
  const origin = { seconds: dayNumber(calendar, [LAST_YEAR, 1, 1]) * DAY_SECONDS, fraction: 0 };
  return { kind: "cf", calendar, unitNanoseconds: DAY_SECONDS * 1e9, origin, countsLeapSeconds: false, digits };
}

export function evenNumbers(time: TimeEncoding | undefined, values: ArrayLike<number>): Float64Array {
  if (time?.kind !== "digits") return Float64Array.from(values);
  const even = evenTime(time);
  return Float64Array.from(values, (value) => fromSeconds(even, toSeconds(time, value)));
}

/** Where a number that the user gave lies on an axis: it may be in the digits that the file stores. */
export function placeOnAxis(time: TimeEncoding | undefined, value: number): number {
  if (time?.kind !== "cf" || !time.digits) return value;
  const [even] = evenNumbers(time.digits, [value]);
  return Number.isNaN(even) ? value : even;
}
