// The periods that samples stand for, by their time's bounds.

import { extent, least, max, min, range } from "d3-array";
import type { Coordinate } from "../../../model/field.ts";
import type { Calendar } from "../../../model/time.ts";
import { ascending, type Interval } from "../../../model/transform.ts";
import { civilDate } from "../../../time/calendar.ts";
import { DAY_SECONDS } from "../../../time/iso.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateValues } from "../subject/held-like.ts";

/** What a climatology runs through once. */
export interface Cycle {
  name: "day" | "year";
  /** In seconds, as phases are. */
  length: number;
  shortest: number;
  phaseOf(calendar: Calendar, seconds: number): number;
}

/** Times of year are counted as if each month had 31 days, so that a date has the same phase in every year. */
const MONTH_DAYS = 31;

const timeOfDay = (seconds: number): number => seconds - DAY_SECONDS * Math.floor(seconds / DAY_SECONDS);

const CYCLES: Cycle[] = [
  { name: "day", length: DAY_SECONDS, shortest: DAY_SECONDS, phaseOf: (_, seconds) => timeOfDay(seconds) },
  {
    name: "year",
    length: 12 * MONTH_DAYS * DAY_SECONDS,
    shortest: 360 * DAY_SECONDS,
    phaseOf(calendar, seconds) {
      const [, month, day] = civilDate(calendar, Math.floor(seconds / DAY_SECONDS));
      return ((month - 1) * MONTH_DAYS + day - 1) * DAY_SECONDS + timeOfDay(seconds);
    },
  },
];

/** In seconds; none where the file states none. */
export async function periodsOf(context: LoadContext, times: Coordinate): Promise<Interval[]> {
  const path = times.bounds ?? times.climatology;
  if (!path || times.dims.length > 1) return [];
  const [count] = times.shape;
  const ends = await coordinateValues(context, { ...times, path, index: undefined, shape: [count, 2] });
  return range(count).map((i) => ascending([ends[2 * i], ends[2 * i + 1]]));
}

/** The periods of running means overlap, so of those that hold a date it is the one that is best centred on it. */
export function periodHolding(periods: Interval[], seconds: number): number | undefined {
  const holding = [...periods.keys()].filter((i) => seconds >= periods[i][0] && seconds < periods[i][1]);
  return least(holding, (i) => Math.abs((periods[i][0] + periods[i][1]) / 2 - seconds));
}

/** A climatology's samples are stamped within one cycle, and each one's period runs from its first cycle to its last. */
export function cycleOf(periods: Interval[], stamps: Float64Array): Cycle | undefined {
  const [first = 0, last = 0] = extent(stamps);
  const fits = ({ length, shortest }: Cycle): boolean =>
    last - first < length && periods.every(([from, to]) => to - from >= shortest);
  const overlap = Number(max(periods, ([from]) => from)) < Number(min(periods, ([, to]) => to));
  return periods.length > 1 && overlap ? CYCLES.find(fits) : undefined;
}

/** The sample of a climatology whose part of the cycle holds a date, else the nearest. */
export function partOfCycle(
  cycle: Cycle,
  calendar: Calendar,
  periods: Interval[],
  seconds: number,
): { index: number; holds: boolean } {
  const ahead = (from: number, to: number): number => (to - from + cycle.length) % cycle.length;
  const wanted = cycle.phaseOf(calendar, seconds);
  const parts = periods.map((period, index) => {
    const [from, to] = period.map((end) => cycle.phaseOf(calendar, end));
    const [length, into] = [ahead(from, to), ahead(from, wanted)];
    return { index, length, into, gap: into <= length ? 0 : Math.min(into - length, cycle.length - into) };
  });
  // A date at the end of one part belongs to the part that starts there. Winter's bounds span the whole year where
  // the record runs from January to December, so a shorter part comes first.
  const holding = parts.filter(({ into, length }) => into < length || into === 0);
  const { index, gap } = least(holding, ({ length }) => length) ?? least(parts, ({ gap }) => gap) ?? parts[0];
  return { index, holds: gap === 0 };
}
