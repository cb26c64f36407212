import type { Role } from "../model/field.ts";
import type { Note } from "../model/note.ts";
import { reason, warning } from "../model/note.ts";
import { MAX_LATITUDE } from "./mesh.ts";
import type { Samples } from "./placeholders.ts";
import { placeholdersIn } from "./placeholders.ts";

/** Longitudes run on past a full turn in steps of at most this many degrees, as on a track round the globe. */
const MAX_LONGITUDE_STEP = 60;
/** Fills such as 1e20 and 9.97e36 are at least this large, and dwarf every true coordinate beside them. */
const HUGE = 9.9e18;
const DWARFED = 1e-6;
/** More different numbers than this beyond the Earth are a run of the axis itself. */
const MAX_FILLS = 2;

type Test = (value: number) => boolean;

/** The samples that have no position. */
export interface Unplaced {
  /** 1 for each of them. */
  mask: Uint8Array;
  count: number;
  /** How many hold a number that cannot be a position, and how many a stand-in such as 0, 0; the file calls the rest missing. */
  impossible: number;
  placeholders: number;
  /** Of the numbers that were not believed. */
  example?: number[];
}

/** A quick way out, for the usual coordinates that hold nothing odd. */
function exceeds(values: Float64Array, size: number): boolean {
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) > size) return true;
  return false;
}

function longitudeTest(values: Float64Array): Test {
  if (!exceeds(values, 360)) return Number.isFinite;
  const beyond = values.filter((value) => Math.abs(value) > 360).sort();
  let [low, high] = [360, -360];
  for (const value of values) if (Math.abs(value) <= 360) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (low > high) return (value) => Math.abs(value) <= 720;
  for (const value of beyond) if (value > high && value <= high + MAX_LONGITUDE_STEP) high = value;
  for (const value of beyond.reverse()) if (value < low && value >= low - MAX_LONGITUDE_STEP) low = value;
  return (value) => value >= low && value <= high;
}

function planeTest(values: Float64Array): Test {
  if (!exceeds(values, HUGE / 2)) return Number.isFinite;
  let [largest, fill] = [0, 0];
  for (const value of values) {
    const size = Math.abs(value);
    if (size < HUGE) largest = Math.max(largest, size);
    if (!(size >= HUGE && Number.isFinite(size))) continue;
    if (fill && size !== fill) return Number.isFinite;
    fill = size;
  }
  return fill && largest < DWARFED * fill ? (value) => Math.abs(value) < HUGE : Number.isFinite;
}

/** Tells which of a coordinate's values can be positions. */
function possibleIn(values: Float64Array, role: Role | undefined): Test {
  if (role === "latitude") return (value) => Math.abs(value) <= MAX_LATITUDE;
  return role === "longitude" ? longitudeTest(values) : planeTest(values);
}

export function withoutUnplaced<T extends Float32Array | Float64Array>(values: T, unplaced: Unplaced | undefined): T {
  return unplaced ? (values.map((value, i) => (unplaced.mask[i] ? Number.NaN : value)) as T) : values;
}

/** Undefined where every sample has a position. Without `guessing`, all numbers that can be positions are believed. */
export function unplacedIn(samples: Samples, guessing: boolean): Unplaced | undefined {
  const { x, y, geographic } = samples;
  const isX = possibleIn(x, geographic ? "longitude" : "x");
  const isY = possibleIn(y, geographic ? "latitude" : "y");
  const found: Unplaced = { mask: new Uint8Array(x.length), count: 0, impossible: 0, placeholders: 0 };
  const mark = (i: number, cause?: "impossible" | "placeholders"): void => {
    found.mask[i] = 1;
    found.count++;
    if (!cause) return;
    found[cause]++;
    found.example ??= [x[i], y[i]];
  };
  for (let i = 0; i < x.length; i++)
    if (!isX(x[i]) || !isY(y[i])) mark(i, Number.isNaN(x[i] + y[i]) ? undefined : "impossible");
  const possible = found.count ? { ...samples, x: withoutUnplaced(x, found) } : samples;
  for (const i of guessing ? placeholdersIn(possible) : []) mark(i, "placeholders");
  return found.count ? found : undefined;
}

/** Of the longitudes or latitudes of a grid's axis. An axis that runs on beyond them is left whole: it is something else. */
export function unplacedOnAxis(values: Float64Array, role: Role | undefined): Unplaced | undefined {
  if (role !== "longitude" && role !== "latitude") return undefined;
  const isPossible = possibleIn(values, role);
  const wrong = values.filter((value) => !isPossible(value));
  const stated = wrong.filter((value) => !Number.isNaN(value));
  if (!wrong.length || values.length - wrong.length < 2) return undefined;
  if (new Set(stated).size > MAX_FILLS) return undefined;
  return {
    mask: Uint8Array.from(values, (value) => Number(!isPossible(value))),
    count: wrong.length,
    impossible: stated.length,
    placeholders: 0,
    example: stated.length ? [stated[0]] : undefined,
  };
}

/** `things` is what was counted, and `names` are the coordinates. */
export function unplacedNotes(unplaced: Unplaced | undefined, names: string[], things = "samples"): Note[] {
  if (!unplaced) return [];
  const { count, mask, example, placeholders } = unplaced;
  const verbs = count > 1 ? "have no position and are" : "has no position and is";
  const text = `positions: ${count} of ${mask.length} ${things} ${verbs} not drawn`;
  if (!example) return [reason(`${text}: missing in ${names.join(" or ")}`)];
  const numbers = example.map((value) => Number(value.toPrecision(6))).join(", ");
  return [warning(`${text}, such as at ${names.join(", ")} = ${numbers}`, placeholders ? "guesses" : undefined)];
}
