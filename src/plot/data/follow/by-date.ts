import { median, minIndex } from "d3-array";
import type { Coordinate, Field } from "../../../model/field.ts";
import { type Note, reason, warning } from "../../../model/note.ts";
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

/** The date that a slice is of. */
export interface Moment {
  seconds: number;
  calendar: Calendar;
  /** Where it was read, so that a dataset along the same times needs no search. */
  file: number;
  path: string;
  index: number;
}

interface HeldDate {
  index: number;
  /** The nearest sample is too far away to stand for the date. */
  absent?: boolean;
  notes: Note[];
}

const timesOf = (field: Field): Coordinate[] => [
  ...field.dims.flatMap(({ coordinate }) => (coordinate?.time ? [coordinate] : [])),
  ...field.auxiliary.filter(({ role, time }) => role === "time" && time),
];

/** The times of a field's slices. Those of a track, a swath or a sweep tell its samples apart, and do not count. */
export function sliceTimesOf(field: Field): Coordinate | undefined {
  const { kind, dims: placed } = field.geometry;
  const partsSamples = (dim: number): boolean =>
    (kind === "sweep" && !dim) || (placed.length <= 2 && placed.includes(dim));
  return timesOf(field).find(({ dims }) => dims.length === 1 && !partsSamples(dims[0]));
}

export async function momentOf({ cached, view }: LoadContext, { field, plan }: Subject): Promise<Moment | undefined> {
  const plotted = plottedDims(plan);
  const times = timesOf(field);
  const isPlotted = ({ dims }: Coordinate): boolean => dims.some((dim) => plotted.includes(dim));
  const coordinate = times.some(isPlotted) ? undefined : times[0];
  if (!coordinate?.time) return undefined;
  const slice = coordinateSlice(coordinate, selectionOf(plan));
  const seconds = toSeconds(coordinate.time, (await cached("numbers", slice))[0]);
  const index = slice.selection[0]?.start ?? 0;
  return { seconds, calendar: calendarOf(coordinate.time), file: view.file, path: coordinate.path, index };
}

const dateText = (calendar: Calendar, seconds: number): string =>
  Number.isFinite(seconds) ? shortTime(formatIso(calendar, Math.round(seconds), "")) : "a missing date";

function secondsIn(calendar: Calendar, now: Moment): number {
  if (shareMoments(calendar, now.calendar)) return now.seconds;
  const days = Math.floor(now.seconds / DAY_SECONDS);
  return now.seconds + (sameDateIn(calendar, now.calendar, days) - days) * DAY_SECONDS;
}

/** For a slice that cannot move to the date. */
export function otherDateNotes(moment: Moment, now: Moment): Note[] {
  if (Math.abs(moment.seconds - secondsIn(moment.calendar, now)) <= SAME_TIME) return [];
  const [its, wanted] = [moment, now].map(({ calendar, seconds }) => dateText(calendar, seconds));
  return [warning(`it is of ${its}, but the picture of ${wanted}`)];
}

/** The sample whose stated period holds a date; -1 where none does, and undefined where the file states none. */
async function periodHolding(context: LoadContext, times: Coordinate, seconds: number): Promise<number | undefined> {
  if (!times.bounds) return undefined;
  const bounds = { ...times, path: times.bounds, index: undefined, shape: [times.shape[0], 2] };
  const ends = await coordinateValues(context, bounds);
  for (let i = 0; i < ends.length; i += 2)
    if (seconds >= Math.min(ends[i], ends[i + 1]) && seconds < Math.max(ends[i], ends[i + 1])) return i / 2;
  return -1;
}

function usualStep({ remember }: LoadContext, { path, index }: Coordinate, times: Float64Array): Promise<number> {
  return remember(["usual step", path, index], async () => {
    const rising = times.filter(Number.isFinite).sort();
    const steps = rising.subarray(1).map((time, i) => time - rising[i]);
    return median(steps.filter((step) => step > 0)) ?? Number.POSITIVE_INFINITY;
  });
}

/** The slice of that date, else the one whose period holds it, else the nearest within one usual step. */
export async function heldAtDate(context: LoadContext, coordinate: Coordinate, now: Moment): Promise<HeldDate> {
  if (now.file === context.view.file && now.path === coordinate.path) return { index: now.index, notes: [] };
  const calendar = calendarOf(coordinate.time as TimeEncoding);
  const calendars = `its ${calendarName(calendar)} calendar is matched by date with the picture's ${calendarName(now.calendar)}`;
  const notes = shareMoments(calendar, now.calendar) ? [] : [warning(calendars)];
  const times = await coordinateValues(context, coordinate);
  const wanted = Number.isFinite(now.seconds) ? secondsIn(calendar, now) : Number.NaN;
  const nearest = Math.max(
    0,
    minIndex(times, (time) => Math.abs(time - wanted)),
  );
  const gap = Math.abs(times[nearest] - wanted);
  if (gap <= SAME_TIME) return { index: nearest, notes: [...notes, reason("it follows the picture by date")] };

  const wantedText = dateText(now.calendar, now.seconds);
  const period = await periodHolding(context, coordinate, wanted);
  if (period !== undefined && period >= 0)
    return {
      index: period,
      notes: [...notes, reason(`it follows the picture by date: its period holds ${wantedText}`)],
    };
  const nearestText = dateText(calendar, times[nearest]);
  if (gap <= (await usualStep(context, coordinate, times)))
    return {
      index: nearest,
      notes: [...notes, warning(`it is drawn for ${nearestText}, its nearest date to ${wantedText}`)],
    };
  const lacking = `it is left out, as it has nothing for ${wantedText}; its nearest date is ${nearestText}`;
  return { index: nearest, absent: true, notes: [...notes, warning(lacking)] };
}
