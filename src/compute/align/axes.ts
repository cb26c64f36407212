// Two fields' coordinates in one measure.
import type { Coordinate } from "../../model/field.ts";
import { strided, whole } from "../../model/selection.ts";
import { calendarName, shareMoments } from "../../time/calendar.ts";
import { calendarOf, formatStoredTime, toSeconds } from "../../time/encoding.ts";
import type { Side } from "./side.ts";
import { unitChange } from "./unit-change.ts";

export const TURN = 360;
/** One file may hold in single precision what the other holds in double. */
const SINGLE_PRECISION = 2 ** -22;
const TIME_PRECISION = 1e-3;
/** However coarse the numbers are, two places that are this part of a step apart are not the same. */
const MAX_TOLERANCE = 0.05;
const SAMPLED_POSITIONS = 2 ** 14;

export interface AxisPair {
  /** Dates are in seconds, longitudes in degrees, and all else in the first's units. */
  ours: Float64Array;
  theirs: Float64Array;
  tolerance: number;
  kind: "time" | "longitude" | "plain";
  /** The two values at an index, as their files have them. */
  textsAt(index: number): string[];
}

/** All of an axis, or an even sample of a coordinate with more dimensions. */
async function storedValues(side: Side, coordinate: Coordinate): Promise<Float64Array> {
  const opened = await side.open(coordinate);
  const { shape } = opened;
  const most = shape.length > 1 ? SAMPLED_POSITIONS ** (1 / shape.length) : Number.POSITIVE_INFINITY;
  const selection = shape.map((size) => strided(whole(size), Math.max(1, Math.floor(size / most))));
  const values = shape.includes(0) ? new Float64Array() : Float64Array.from(await opened.numbers(selection));
  return coordinate.edges ? values.slice(1).map((edge, i) => (edge + values[i]) / 2) : values;
}

const largest = (values: Float64Array): number =>
  values.reduce((most, value) => (Math.abs(value) > most && Number.isFinite(value) ? Math.abs(value) : most), 0);

function leastStep(values: Float64Array): number {
  let least = Number.POSITIVE_INFINITY;
  for (let i = 1; i < values.length; i++) least = Math.min(least, Math.abs(values[i] - values[i - 1]) || least);
  return least;
}

function textOf({ time, units }: Coordinate, value: number): string {
  const date = time && formatStoredTime(time, value)?.replace(/T00:00:00(\.0*)?$/, "");
  return (
    date?.replace("T", " ") ?? [Number(value.toPrecision(7)), units].filter((part) => part !== undefined).join(" ")
  );
}

/** What takes each one's numbers to the common measure, or why nothing does. */
function measuresOf(a: Coordinate, b: Coordinate): ((value: number) => number)[] | string {
  if (a.time && b.time) {
    const times = [a.time, b.time];
    const [first, second] = times.map(calendarOf);
    if (!shareMoments(first, second)) return `the calendars differ (${calendarName(first)}, ${calendarName(second)})`;
    return times.map((time) => (value) => (Number.isFinite(value) ? toSeconds(time, value) : Number.NaN));
  }
  if (a.time || b.time) return "only one of the two holds dates";
  if (Boolean(a.down) !== Boolean(b.down) && a.name !== b.name) return "one counts upwards, the other down";
  const isAngle = a.role === b.role && (a.role === "longitude" || a.role === "latitude");
  const changes = isAngle
    ? [a, b].map(({ units = "" }) => ({ factor: /^rad/i.test(units) ? 180 / Math.PI : 1, offset: 0 }))
    : [{ factor: 1, offset: 0 }, unitChange(b.units ?? a.units ?? "", a.units ?? b.units ?? "")];
  const measures = changes.flatMap((change) =>
    change ? [(value: number) => value * change.factor + change.offset] : [],
  );
  return measures.length === 2 ? measures : `the units differ (${a.units}, ${b.units})`;
}

/** How far apart two writers may put the same date. */
function timePrecision({ time, type }: Coordinate, stored: Float64Array): number {
  const isSingle = type.class === "float" && type.bytes === 4;
  const unit = time?.kind === "cf" && isSingle ? time.unitNanoseconds / 1e9 : 0;
  return Math.max(TIME_PRECISION, (largest(stored) * unit * SINGLE_PRECISION) / 4);
}

/** A text says why the two cannot be set side by side. */
export async function axisPair(sides: Side[], coordinates: Coordinate[]): Promise<AxisPair | string> {
  const [a, b] = coordinates;
  const measures = measuresOf(a, b);
  if (typeof measures === "string") return measures;
  const stored = [await storedValues(sides[0], a), await storedValues(sides[1], b)];
  const [ours, theirs] = stored.map((values, side) => values.map(measures[side]));
  const precision = a.time
    ? Math.max(timePrecision(a, stored[0]), timePrecision(b, stored[1]))
    : SINGLE_PRECISION * Math.max(largest(ours), largest(theirs));
  const step = a.shape.length === 1 ? Math.min(leastStep(ours), leastStep(theirs)) : Number.POSITIVE_INFINITY;
  return {
    ours,
    theirs,
    tolerance: Math.min(precision, MAX_TOLERANCE * step),
    kind: a.time ? "time" : a.role === "longitude" || b.role === "longitude" ? "longitude" : "plain",
    textsAt: (index) => coordinates.map((coordinate, side) => textOf(coordinate, stored[side][index])),
  };
}

/** The first index at which the two are not the same place, or -1. */
export function firstMismatch({ ours, theirs, tolerance, kind }: AxisPair): number {
  if (ours.length !== theirs.length) return 0;
  return ours.findIndex((value, i) => {
    const apart = value - theirs[i];
    const distance = Math.abs(kind === "longitude" ? apart - TURN * Math.round(apart / TURN) : apart);
    return !(distance <= tolerance || Object.is(value, theirs[i]));
  });
}
