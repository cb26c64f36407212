import { extent, least, median, sum } from "d3-array";
import type { Coordinate, Field } from "../../../model/field.ts";
import { type Note, reason, warning } from "../../../model/note.ts";
import { countsOf, indicesAt, product } from "../../../model/selection.ts";
import type { Calendar, TimeEncoding } from "../../../model/time.ts";
import { calendarName, sameDateIn, shareMoments } from "../../../time/calendar.ts";
import { calendarOf, toSeconds } from "../../../time/encoding.ts";
import { DAY_SECONDS, formatIso } from "../../../time/iso.ts";
import { shortTime } from "../../scales/time-ticks.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateValues, SAME_TIME } from "../subject/held-like.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { plottedDims, selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { cycleOf, partOfCycle, periodHolding, periodsOf } from "./periods.ts";

/** More of a slice's times than this are not read merely to say what they span. */
const MAX_SPANNED_TIMES = 2 ** 22;

/** The date that a slice is of. */
export interface Moment {
  seconds: number;
  calendar: Calendar;
  /** Where it was read, so that a dataset along the same times needs no search. */
  file: number;
  path: string;
  indices: number[];
}

/** How one dimension of a dataset's times may move to find a date. */
export interface Freedom {
  /** The address holds it here. */
  fixed?: number;
  /** Of several slices of one date, as in overlapping forecasts, the one nearest to this is taken. */
  preferred?: number;
}

interface HeldDate {
  /** One for each dimension of the times. */
  indices: number[];
  /** The nearest sample is too far away to stand for the date. */
  absent?: boolean;
  notes: Note[];
}

/** An auxiliary time has its role only where it dates the values better than a dimension does, such as a forecast's start. */
const timesOf = (field: Field): Coordinate[] => [
  ...field.auxiliary.filter(({ role, time }) => role === "time" && time),
  ...field.dims.flatMap(({ coordinate }) => (coordinate?.time ? [coordinate] : [])),
];

/** The times of a field's slices. Those of a track, a swath or a sweep tell its samples apart, and do not count. */
export function sliceTimesOf(field: Field): Coordinate | undefined {
  const { kind, dims: placed } = field.geometry;
  const partsSamples = (dim: number): boolean =>
    (kind === "sweep" && !dim) || (placed.length <= 2 && placed.includes(dim));
  return timesOf(field).find(({ dims }) => dims.length > 0 && !dims.some(partsSamples));
}

export async function momentOf({ cached, view }: LoadContext, { field, plan }: Subject): Promise<Moment | undefined> {
  const plotted = plottedDims(plan);
  const times = timesOf(field);
  const isPlotted = ({ dims }: Coordinate): boolean => dims.some((dim) => plotted.includes(dim));
  const coordinate = times.some(isPlotted) ? undefined : times[0];
  if (!coordinate?.time) return undefined;
  const slice = coordinateSlice(coordinate, selectionOf(plan));
  const seconds = toSeconds(coordinate.time, (await cached("numbers", slice))[0]);
  const indices = slice.selection.map(({ start }) => start);
  return { seconds, calendar: calendarOf(coordinate.time), file: view.file, path: coordinate.path, indices };
}

const dateText = (calendar: Calendar, seconds: number): string =>
  Number.isFinite(seconds) ? shortTime(formatIso(calendar, Math.round(seconds), "")) : "a missing date";

function secondsIn(calendar: Calendar, now: Moment): number {
  if (shareMoments(calendar, now.calendar) || !Number.isFinite(now.seconds)) return now.seconds;
  const days = Math.floor(now.seconds / DAY_SECONDS);
  return now.seconds + (sameDateIn(calendar, now.calendar, days) - days) * DAY_SECONDS;
}

/** The first and the last date of a slice's samples, in seconds; none where they are too many, or all missing. */
async function spanOf({ cached }: LoadContext, { plan }: Subject, times: Coordinate): Promise<number[]> {
  const slice = coordinateSlice(times, selectionOf(plan));
  if (product(countsOf(slice.selection)) > MAX_SPANNED_TIMES) return [];
  const ends = extent(await cached("numbers", slice));
  return ends.flatMap((end) => (end === undefined ? [] : toSeconds(times.time as TimeEncoding, end)));
}

/** For a slice that cannot move to the date: one of a single date, or a track, a swath or a set of reports. */
export async function otherDateNotes(context: LoadContext, subject: Subject, now: Moment): Promise<Note[]> {
  const [times] = timesOf(subject.field);
  if (!times?.time) return [];
  const calendar = calendarOf(times.time);
  const span = await spanOf(context, subject, times);
  const wanted = secondsIn(calendar, now);
  if (span.length && span.every((seconds) => Math.abs(seconds - wanted) <= SAME_TIME)) return [];
  const dates = [...new Set(span.map((seconds) => dateText(calendar, seconds)))];
  const picture = dateText(now.calendar, now.seconds);
  if (dates.length === 1) return [warning(`it is of ${dates[0]}, but the picture of ${picture}`)];
  const all = ["it is drawn for all its times", dates.join(" to ")].filter(Boolean).join(", ");
  return [warning(`${all}, but the picture is of ${picture}`)];
}

function usualStep(times: Float64Array): number {
  const rising = times.filter(Number.isFinite).sort();
  const steps = rising.subarray(1).map((time, i) => time - rising[i]);
  return median(steps.filter((step) => step > 0)) ?? Number.POSITIVE_INFINITY;
}

const allows = (freedoms: Freedom[], indices: number[]): boolean =>
  freedoms.every(({ fixed }, dim) => fixed === undefined || fixed === indices[dim]);

/** All of a coordinate's times, with NaN for those that the address rules out. */
async function timesWithin(context: LoadContext, coordinate: Coordinate, freedoms: Freedom[]): Promise<Float64Array> {
  const times = await coordinateValues(context, coordinate);
  if (freedoms.every(({ fixed }) => fixed === undefined)) return times;
  return times.map((time, offset) => (allows(freedoms, indicesAt(coordinate.shape, offset)) ? time : Number.NaN));
}

function nearestDate(times: Float64Array, wanted: number, shape: number[], freedoms: Freedom[]): number[] {
  const gaps = times.map((time) => Math.abs(time - wanted));
  const smallest = least(gaps, (gap) => gap);
  const nearest = [...gaps.keys()].filter((offset) => gaps[offset] === smallest);
  const detour = (indices: number[]): number =>
    sum(freedoms, ({ preferred }, dim) => (preferred === undefined ? 0 : Math.abs(indices[dim] - preferred)));
  const candidates = nearest.map((offset) => indicesAt(shape, offset));
  return least(candidates, detour) ?? freedoms.map(({ fixed = 0 }) => fixed);
}

/** The slice of that date, else the one whose period holds it, else the nearest within one usual step. */
export async function heldAtDate(
  context: LoadContext,
  coordinate: Coordinate,
  now: Moment,
  freedoms: Freedom[],
): Promise<HeldDate> {
  const { path, index, shape } = coordinate;
  if (now.file === context.view.file && now.path === path && allows(freedoms, now.indices))
    return { indices: now.indices, notes: [] };
  const calendar = calendarOf(coordinate.time as TimeEncoding);
  const calendars = `its ${calendarName(calendar)} calendar is matched by date with the picture's ${calendarName(now.calendar)}`;
  const notes = shareMoments(calendar, now.calendar) ? [] : [warning(calendars)];
  const times = await timesWithin(context, coordinate, freedoms);
  const wanted = secondsIn(calendar, now);
  const indices = nearestDate(times, wanted, shape, freedoms);
  const nearest = times[indices.reduce((offset, at, dim) => offset * shape[dim] + at, 0)];
  const gap = Math.abs(nearest - wanted);
  if (gap <= SAME_TIME) return { indices, notes: [...notes, reason("it follows the picture by date")] };

  const wantedText = dateText(now.calendar, now.seconds);
  const periods = await periodsOf(context, coordinate);
  const cycle = Number.isFinite(wanted) && cycleOf(periods, times);
  if (cycle) {
    const part = partOfCycle(cycle, calendar, periods, wanted);
    const partText = dateText(calendar, times[part.index]);
    const note = part.holds
      ? reason(`it is a climatology, and follows the picture by the time of ${cycle.name}`)
      : warning(`it is drawn for ${partText}, its nearest time of ${cycle.name} to ${wantedText}`);
    return { indices: [part.index], notes: [...notes, note] };
  }
  const period = coordinate.bounds ? periodHolding(periods, wanted) : undefined;
  if (period !== undefined)
    return {
      indices: [period],
      notes: [...notes, reason(`it follows the picture by date: its period holds ${wantedText}`)],
    };
  const nearestText = dateText(calendar, nearest);
  const held = freedoms.map(({ fixed }) => fixed);
  if (gap <= (await context.remember(["usual step", path, index, held], async () => usualStep(times))))
    return {
      indices,
      notes: [...notes, warning(`it is drawn for ${nearestText}, its nearest date to ${wantedText}`)],
    };
  const lacking = `it is left out, as it has nothing for ${wantedText}; its nearest date is ${nearestText}`;
  return { indices, absent: true, notes: [...notes, warning(lacking)] };
}
