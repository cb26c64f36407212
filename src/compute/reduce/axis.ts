// What a reduction takes from the coordinate of a dimension: groups of times, places for a trend, and words.
import { DataError } from "../../model/errors.ts";
import { type Category, type Coordinate, coordinatesOf, type Field } from "../../model/field.ts";
import type { Period } from "../../model/recipe.ts";
import { indicesOf, lastIndex, type Range, whole } from "../../model/selection.ts";
import type { CivilDate, TimeEncoding } from "../../model/time.ts";
import { evenNumbers } from "../../time/axis-time.ts";
import { civilDate } from "../../time/calendar.ts";
import { calendarOf, periodOf, toSeconds } from "../../time/encoding.ts";
import { DAY_SECONDS, formatIso } from "../../time/iso.ts";
import { MONTH_NAMES } from "../../time/timestamp.ts";
import type { Target } from "../recipes/computation.ts";

export interface Axis {
  name: string;
  /** The indices, where there is no coordinate. */
  values: Float64Array;
  coordinate?: Coordinate;
}

export async function valuesOf(
  { open }: Target,
  { path, index, recipe }: Pick<Coordinate, "path" | "index" | "recipe">,
): Promise<Float64Array> {
  const opened = await open(recipe, { address: { path, index } });
  return new Float64Array(await opened.numbers(opened.shape.map(whole)));
}

export async function axisOf(field: Field, dim: number, target: Target): Promise<Axis> {
  const { name, size, coordinate: own } = field.dims[dim];
  const coordinate = coordinatesOf(field).find((one) => String(one.dims) === String(dim) && (one === own || one.time));
  if (!coordinate?.numeric) return { name, values: indicesOf(whole(size)) };
  const values = await valuesOf(target, coordinate);
  const centres = coordinate.edges ? values.subarray(1).map((edge, i) => (values[i] + edge) / 2) : values;
  return { name, coordinate, values: centres };
}

/** A count of days cannot hold every whole hour, and the nearest may fall just before it. */
function secondsAt(time: TimeEncoding, value: number): number {
  const seconds = toSeconds(time, value);
  return time.kind === "cf" && time.unitNanoseconds > 1e9 ? Math.round(seconds) : seconds;
}

const SEASONS = ["DJF", "MAM", "JJA", "SON"];
const counted = (first: number, count: number): number[] => Array.from({ length: count }, (_, i) => first + i);

const GROUPINGS: Record<Period, { of(date: CivilDate, hour: number): number; keys?: number[]; names?: string[] }> = {
  month: { of: ([, month]) => month, keys: counted(1, 12), names: MONTH_NAMES },
  season: { of: ([, month]) => Math.floor((month % 12) / 3) + 1, keys: counted(1, 4), names: SEASONS },
  hour: { of: (_, hour) => hour, keys: counted(0, 24) },
  year: { of: ([year]) => year },
};

export interface Grouping {
  keys: number[];
  categories?: Category[];
  /** For each index of the dimension, in the range or not, its place in `keys`, or -1. */
  groups: Int32Array;
}

export function groupingOf({ name, values, coordinate }: Axis, range: Range, period: Period): Grouping {
  const time = coordinate?.time;
  if (!time) throw new DataError(`${name} has no dates, so it cannot be grouped by ${period}`);
  const { of, names, keys: fixed } = GROUPINGS[period];
  const own = values.map((value) => {
    const seconds = secondsAt(time, value);
    if (!Number.isFinite(seconds)) return Number.NaN;
    const days = Math.floor(seconds / DAY_SECONDS);
    return of(civilDate(calendarOf(time), days), Math.floor((seconds - days * DAY_SECONDS) / 3600));
  });
  const keys =
    fixed ??
    [
      ...new Set(
        indicesOf(range)
          .map((index) => own[index])
          .sort(),
      ),
    ].filter(Number.isFinite);
  const places = new Map(keys.map((key, place) => [key, place]));
  return {
    keys,
    categories: names?.map((label, at) => ({ value: keys[at], label })),
    groups: Int32Array.from(own, (key) => places.get(key) ?? -1),
  };
}

const DURATIONS = { day: 864e11, hour: 36e11, minute: 6e10, s: 1e9, ms: 1e6, us: 1e3, ns: 1 };

/** The places that a trend is fitted against, and the unit of those: the coordinate's own, where it has a name. */
export function trendAxisOf({ values, coordinate }: Axis): { values: Float64Array; per: string } {
  const time = coordinate?.time;
  if (!time) return { values, per: coordinate ? coordinate.units || coordinate.name : "step" };
  if (time.kind === "digits") return { values: evenNumbers(time, values), per: "day" };
  const per =
    periodOf(time) ??
    Object.entries(DURATIONS).find(([, length]) => time.kind === "cf" && length === time.unitNanoseconds)?.[0];
  return per ? { values, per } : { values: values.map((value) => toSeconds(time, value)), per: "s" };
}

/** Such as "2001-01-16 to 2001-12-16" or "lat -30 to 30". */
export function rangeInWords({ name, values, coordinate }: Axis, range: Range): string {
  const ends = [values[range.start], values[lastIndex(range)]];
  const stride = range.step > 1 ? ` (1 in ${range.step})` : "";
  const time = coordinate?.time;
  const seconds = time ? ends.map((end) => secondsAt(time, end)) : [];
  if (!time || !seconds.every(Number.isFinite))
    return `${name} ${ends.map((end) => Number(end.toPrecision(7))).join(" to ")}${stride}`;
  const showsClock = Math.abs(seconds[1] - seconds[0]) < 10 * DAY_SECONDS;
  const dates = seconds.map((at) => formatIso(calendarOf(time), Math.floor(at), "").split("T"));
  return (
    dates.map(([date, clock]) => (showsClock ? `${date} ${clock.replace(/:00$/, "")}` : date)).join(" to ") + stride
  );
}
