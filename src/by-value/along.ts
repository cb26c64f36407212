// The samples along one dimension that a value or a range stands for.

import { DataError } from "../model/errors.ts";
import { wrapDegrees } from "../sphere/vector.ts";
import { type Axis, leastOf } from "./axis.ts";
import type { Period } from "./period.ts";
import type { Wanted } from "./terms.ts";

/** Neighbouring samples, in stored order. */
export interface Run {
  first: number;
  last: number;
  /** Their values in words. */
  text: string;
  /** It lies across the seam of the longitudes, so it counts along those as this rolls them. */
  roll?: Roll;
}

/** The first `period` columns go round the sphere, and are taken from `start` on. */
export interface Roll {
  start: number;
  period: number;
  /** The run's two pieces, in stored indices. */
  stored: string;
}

const LISTED_NAMES = 12;

export const listed = (names: string[]): string =>
  names.slice(0, LISTED_NAMES).join(", ") +
  (names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : "");

const rangeText = ({ name, ends, text }: Axis): string =>
  ends[0] === ends[1] ? `${name} is only ${text(ends[0])}` : `${name} runs from ${text(ends[0])} to ${text(ends[1])}`;

/** The same longitude, from `start` up to a turn more. */
const wrapped = (value: number, start: number, turn: number): number =>
  value - turn * Math.floor((value - start) / turn);

function covers({ places, slack }: Axis, index: number, { start, end }: Period, closed = start === end): boolean {
  const [place, margin] = [places[index], slack(index)];
  return place >= start - margin && (closed ? place <= end + margin : place < end - margin);
}

/** Of two that are as near, the greater, as in xarray. */
function nearestBy(offsetOf: (index: number) => number, count: number): number {
  const nearest = leastOf(count, (index) => Math.abs(offsetOf(index)));
  const greater = leastOf(count, (index) => (offsetOf(index) === Math.abs(offsetOf(nearest)) ? 0 : Number.NaN));
  return greater < 0 ? nearest : greater;
}

function nearestLongitude({ places, slack }: Axis, value: number, turn: number): number | undefined {
  const offsetFrom = (origin: number, index: number): number => wrapped(places[index] - origin, -turn / 2, turn);
  const exact = places.indexOf(value);
  const found = exact < 0 ? nearestBy((index) => offsetFrom(value, index), places.length) : exact;
  // A region may lie across the seam, so its ends are where a sample has no neighbour as near on the other side.
  const steps = [found - 1, found + 1].map((index) => Math.abs(offsetFrom(places[found], index)) || 0);
  return Math.abs(offsetFrom(value, found)) <= Math.max(...steps) / 2 + 2 * slack(found) ? found : undefined;
}

function nearest(axis: Axis, text: string): number | undefined {
  const { places, reach, turn, slack } = axis;
  const period = axis.parse(text);
  const { start } = period;
  if (turn) return nearestLongitude(axis, start, turn);
  // March's mean is dated in its middle, which is further from March's start than February's is.
  const within = period.hasClock
    ? -1
    : leastOf(places.length, (i) => (covers(axis, i, period) ? Math.abs(places[i] - start) : Number.NaN));
  if (within >= 0) return within;
  const found = nearestBy((index) => places[index] - start, places.length);
  return start >= reach[0] - slack(found) && start <= reach[1] + slack(found) ? found : undefined;
}

function oneAlong(axis: Axis, text: string, exact: boolean): Run {
  const { name, places } = axis;
  const found = nearest(axis, text);
  if (found === undefined) throw new DataError(`${text} is outside the axis: ${rangeText(axis)}`);
  if (exact && !covers(axis, found, axis.parse(text)))
    throw new DataError(`there is no ${name} ${text}; the nearest is ${axis.text(found)}`);
  const twin = places.lastIndexOf(places[found]);
  if (twin !== found)
    throw new DataError(`${name} is ${axis.text(found)} at both ${found} and ${twin}; give an index or a range`);
  return { first: found, last: found, text: axis.text(found) };
}

/** Eastwards from one end to the other, unless the axis itself runs westwards. */
function longitudeTest(axis: Axis, from: number, to: number, turn: number): (index: number) => boolean {
  const { places, ends, slack } = axis;
  const westwards = wrapDegrees(((places[1] - places[0]) * 360) / turn, -180) < 0;
  const [west, east] = from <= to ? [from, to] : westwards ? [to, from] : [from, wrapped(to, from, turn)];
  const [least, greatest] = ends.map((end) => places[end]);
  // A grid may repeat its first column at its end, and a range that fits without it needs only one of them.
  const start = [west, wrapped(west, least, turn)].find((at) => at >= least && at + east - west <= greatest);
  if (start !== undefined) return (index) => covers(axis, index, { start, end: start + east - west }, true);
  return (index) => wrapped(places[index], west - slack(index), turn) <= east + slack(index);
}

function rangeTest(axis: Axis, ends: string[]): (index: number) => boolean {
  const [from, to] = ends.map((text, side): Period => {
    const outermost = axis.places[axis.ends[side]];
    const open = axis.turn ? outermost : (side ? 1 : -1) * Number.POSITIVE_INFINITY;
    return text ? axis.parse(text) : { start: open, end: open };
  });
  if (axis.turn) return longitudeTest(axis, from.start, to.start, axis.turn);
  const [first, last] = from.start <= to.start || from.start < to.end ? [from, to] : [to, from];
  const period = { start: first.start, end: last.end };
  return (index) => covers(axis, index, period, last.start === last.end);
}

/** How many columns go once round the sphere; any after them are repeats. Undefined for a region. */
function periodOf({ places, slack }: Axis, turn: number): number | undefined {
  const travelled = (index: number): number => Math.abs(places[index] - places[0]);
  const repeat = places.findIndex((_, index) => travelled(index) >= turn - slack(index) - slack(0));
  const period = repeat < 0 ? places.length : repeat;
  const widest = Math.max(travelled(1), travelled(period - 1) - travelled(period - 2));
  return turn - travelled(period - 1) <= 1.5 * widest ? period : undefined;
}

function rangeAlong(axis: Axis, ends: string[]): Run {
  const { name, places, turn, text } = axis;
  const test = rangeTest(axis, ends);
  const all = Uint8Array.from(places, (_, index) => Number(test(index)));
  if (!all.includes(1)) throw new DataError(`no sample lies in ${ends.join("..")}: ${rangeText(axis)}`);
  const gapIn = (flags: Uint8Array): number => flags.subarray(0, flags.lastIndexOf(1)).indexOf(0, flags.indexOf(1));
  const period = turn && gapIn(all) >= 0 ? periodOf(axis, turn) : undefined;
  const inside = all.subarray(0, period);
  const [first, last, gap] = [inside.indexOf(1), inside.lastIndexOf(1), gapIn(inside)];
  if (gap < 0) return { first, last, text: first === last ? text(first) : `${text(first)} to ${text(last)}` };
  const resumes = inside.indexOf(1, gap);
  if (!period || first > 0 || last < period - 1 || inside.includes(0, resumes))
    throw new DataError(`the samples of ${name} in ${ends.join("..")} are not stored side by side; ask for each part`);
  // The column before the range comes along, as the first cell's width depends on it.
  const roll = { start: resumes - 1, period, stored: `${resumes}:${period}+0:${gap}` };
  return { first: 1, last: period - resumes + gap, text: `${text(resumes)} to ${text(gap - 1)}`, roll };
}

/** With `exact`, the values number things, so one that is merely near will not do. */
export const runAlong = (axis: Axis, wanted: Wanted, exact = false): Run =>
  wanted.length === 1 ? oneAlong(axis, wanted[0], exact) : rangeAlong(axis, wanted);

function runBetween(wanted: Wanted, size: number, find: (text: string) => number, texts?: string[]): Run {
  const ends = wanted.map((text, side) => (text ? find(text) : side * (size - 1)));
  const [first, last] = [Math.min(...ends), Math.max(...ends)];
  return { first, last, text: [...new Set([first, last])].map((index) => texts?.[index] ?? index).join(" to ") };
}

/** A label as it is spelt wins over one in another case. */
export function runOfLabels(name: string, labels: string[], wanted: Wanted): Run {
  const find = (text: string): number => {
    const spelt = labels.includes(text);
    const found = labels.flatMap((label, index) =>
      (spelt ? label === text : label.toLowerCase() === text.toLowerCase()) ? [index] : [],
    );
    if (found.length > 1)
      throw new DataError(`${name} is "${text}" at both ${found[0]} and ${found[1]}; give an index`);
    if (!found.length) throw new DataError(`there is no ${name} "${text}"; there are ${listed(labels)}`);
    return found[0];
  };
  return runBetween(wanted, labels.length, find, labels);
}

/** A dimension without a coordinate has its indices for values. */
export function runOfIndices(name: string, size: number, wanted: Wanted): Run {
  return runBetween(wanted, size, (text) => {
    if (/^\d+$/.test(text) && Number(text) < size) return Number(text);
    throw new DataError(`${name} has no coordinate, so it takes an index from 0 to ${size - 1}, not ${text}`);
  });
}
