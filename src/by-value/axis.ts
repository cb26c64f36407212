// A coordinate along one dimension, as a scale that typed values can be compared with.

import { numberDatum } from "../model/datum.ts";
import { DataError } from "../model/errors.ts";
import { type Coordinate, degreesPer } from "../model/field.ts";
import type { TimeEncoding } from "../model/time.ts";
import { conversionFactor } from "../model/units.ts";
import type { FloatArray } from "../model/values.ts";
import { formatCfTime, UNIX_SECONDS } from "../time/cf-time.ts";
import { calendarOf, formatStoredTime, isStated, toSeconds } from "../time/encoding.ts";
import { DAY_SECONDS } from "../time/iso.ts";
import { type Period, periodOfText } from "./period.ts";

export interface Axis {
  name: string;
  /** Numbers in the coordinate's units, or seconds for dates. NaN where missing. */
  places: Float64Array;
  /** The indices of the least and the greatest place. */
  ends: [number, number];
  /** How far the outermost cells reach. */
  reach: [number, number];
  /** For longitudes: a whole turn. */
  turn?: number;
  /** How far rounding may have moved a sample from the value that was meant. */
  slack(index: number): number;
  parse(text: string): Period;
  text(index: number): string;
}

const NUMBER = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*([^\d\s.:+-].*)?$/i;
/** A float64 holds today's seconds since 1970 no finer. */
const FINEST_SECONDS = 5e-7;
const MONTH = { shortest: 28 * DAY_SECONDS, longest: 31 * DAY_SECONDS };

export const isNumberText = (text: string): boolean => NUMBER.test(text) && Number.isFinite(Number(text));

/** A number in the given units. The text may have others of the same kind. */
export function numberIn(units: string | undefined, text: string): number {
  const [, digits, typedUnits] = NUMBER.exec(text.replace("−", "-")) ?? [];
  if (!Number.isFinite(Number(digits))) throw new DataError(`"${text}" is not a number`);
  if (!typedUnits) return Number(digits);
  // A compass point after the degrees would change the sign.
  const factor = /^(°|deg).*[sw]$/i.test(typedUnits.replace(/degrees$/i, "deg"))
    ? undefined
    : conversionFactor(typedUnits, units ?? "");
  if (!factor) throw new DataError(`"${text}" cannot be converted to ${units || "a number without units"}`);
  return Number(digits) * factor;
}

/** The index of the least of some scores; -1 where all are NaN or infinite. */
export function leastOf(count: number, score: (index: number) => number): number {
  let [found, least] = [-1, Number.POSITIVE_INFINITY];
  for (let index = 0; index < count; index++) {
    const value = score(index);
    if (value < least) [found, least] = [index, value];
  }
  return found;
}

/** Half the way to the next sample. Months differ in length, so the longest counts. */
function halfStep(places: Float64Array, end: number, dated: boolean): number {
  const gap = (index: number): number => Math.abs(places[index] - places[end]) || Number.NaN;
  const step = gap(leastOf(places.length, gap)) || 0;
  return (dated && step >= MONTH.shortest && step < MONTH.longest ? MONTH.longest : step) / 2;
}

function dateText(time: TimeEncoding, value: number, single: boolean): string {
  const exact = isStated(time) ? formatStoredTime(time, value, single) : null;
  // CDF's times have become plain numbers here, which keep the microseconds at best.
  const iso = exact ?? formatCfTime({ ...UNIX_SECONDS, calendar: calendarOf(time) }, toSeconds(time, value));
  return iso?.replace(/T00:00:00$/, "") ?? String(value);
}

/** `bounds` are the cells' edges, in any order. */
export function axisOf(coordinate: Coordinate, stored: FloatArray, bounds?: FloatArray): Axis {
  const { time, units, role, type, edges } = coordinate;
  const name = coordinate.name.trim();
  const values = edges ? Float64Array.from(stored.subarray(1), (edge, i) => (edge + stored[i]) / 2) : stored;
  const placeOf = (value: number): number => {
    if (!Number.isFinite(value)) return Number.NaN;
    return time ? toSeconds(time, value) : value;
  };
  const places = Float64Array.from(values, placeOf);
  const [low, high] = [1, -1].map((sign) => leastOf(places.length, (index) => sign * places[index]));
  if (low < 0) throw new DataError(`${name} has no values to choose by`);
  const reach: Axis["reach"] = [
    places[low] - halfStep(places, low, Boolean(time)),
    places[high] + halfStep(places, high, Boolean(time)),
  ];
  for (const edge of (edges ? stored : bounds) ?? []) {
    const place = placeOf(edge);
    if (place < reach[0]) reach[0] = place;
    if (place > reach[1]) reach[1] = place;
  }
  // Many files hold float32 values in a float64 coordinate.
  const single = type.class === "float" && stored.every((value) => !(Math.abs(Math.fround(value) - value) > 0));
  const noise = time ? FINEST_SECONDS : 1e-9 * Math.min(places[low] - reach[0], reach[1] - places[high]);
  const unit = time?.kind === "cf" ? time.unitNanoseconds / 1e9 : Number(!time);
  const precision = (value: number): number =>
    single && !Number.isInteger(value) ? 2 ** (time ? -24 : -23) : 2 ** -51;
  return {
    name,
    places,
    ends: [low, high],
    reach,
    turn: role === "longitude" ? 360 / (degreesPer(units) ?? 1) : undefined,
    slack: (index) => noise + unit * Math.abs(values[index]) * precision(values[index]),
    parse(text) {
      if (time) return periodOfText(calendarOf(time), text);
      const value = numberIn(units, text);
      return { start: value, end: value };
    },
    text(index) {
      const value = values[index];
      if (!time) return [String(numberDatum(value, stored instanceof Float32Array)), units].filter(Boolean).join(" ");
      return dateText(time, value, stored instanceof Float32Array);
    },
  };
}
