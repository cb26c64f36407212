import type { Interval } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Peak, Summary } from "../../summary/summary.ts";
import type { Point } from "../drawing/marks.ts";

/** Where the samples along one axis lie, and how far each one's cell reaches. */
export interface Cells {
  centres: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export interface GridAxis {
  /** Each sample's index in its dimension of the dataset. */
  indices: Float64Array;
  /** One table, unless the coordinate differs from one x sample to the next. */
  tables: Cells[];
  /** The table of each x sample, where there are several. */
  tableOf?: Int32Array;
  /** Where the first and the last sample lie that the cells stand for. The outer cells are held out to there. */
  reach?: Interval;
  /** How many samples each cell has, and where its first lies, which is the one that `indices` names. */
  blocks?: { sizes: Float64Array; firsts: Float64Array };
}

export interface Grid {
  /** Rows of constant y. */
  values: FloatArray;
  /** The imaginary parts, for domain colouring. */
  companion?: FloatArray;
  x: GridAxis;
  y: GridAxis;
  /** Each value stands for several samples. */
  reduced: boolean;
  /** Where it was made from all of them. Without this, it is the first of them. */
  summary?: GridSummary;
  /** Its lone extremes, where a search of `values` would find others. */
  peaks?: Peak[];
  /** Of an image: the highest stored value of a colour, which decides the scale of all. */
  brightest?: number;
}

export type GridSummary = Pick<Summary, "peaks"> & Partial<Pick<Summary, "ends" | "statistics">>;

/** Some samples had no part in it. */
export const skipsSamples = ({ reduced, summary }: Pick<Grid, "reduced" | "summary">): boolean => reduced && !summary;

/** 1 where the values only rise, -1 where they only fall, else 0. */
export function directionOf(values: ArrayLike<number>): number {
  const direction = values.length > 1 ? Math.sign(values[1] - values[0]) : 1;
  for (let i = 1; i < values.length; i++) if (Math.sign(values[i] - values[i - 1]) !== direction) return 0;
  return Number.isFinite(values[0] + values[values.length - 1]) ? direction : 0;
}

/** The last index whose value has not passed `value`, in values that rise or fall; -1 before the first. */
export function indexBefore(values: ArrayLike<number>, value: number): number {
  const direction = values[values.length - 1] < values[0] ? -1 : 1;
  let [low, high] = [-1, values.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (values[middle] * direction <= value * direction) low = middle;
    else high = middle;
  }
  return low;
}

/** The sample whose cell holds `value`; -1 where there is none. */
export function cellAt({ lower, upper }: Cells, value: number): number {
  return lower.findLastIndex((low, i) => value >= low && value <= upper[i]);
}

export function extentOf(arrays: ArrayLike<number>[], above = Number.NEGATIVE_INFINITY): Interval {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const values of arrays)
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!(value > above && value < Number.POSITIVE_INFINITY)) continue;
      if (value < min) min = value;
      if (value > max) max = value;
    }
  return [min, max];
}

/** The extent of a few probes, widened to hold what lies between and just beyond them. */
export const withMargin = ([low, high]: Interval): Interval => [low - (high - low) / 12, high + (high - low) / 12];

/** Longitudes moved by whole turns into the narrower of the two usual ranges, so that a region across the seam stays whole. */
export function gatheredLongitudes(longitudes: Float64Array): Float64Array {
  const width = (values: Float64Array): number => extentOf([values]).reduce((low, high) => high - low);
  const candidates = [longitudes, ...[-180, 0].map((start) => longitudes.map((value) => wrapDegrees(value, start)))];
  return candidates.reduce((best, other) => (width(other) < width(best) - 20 ? other : best));
}

/** So many samples along each axis show how a grid lies. */
export const SPREAD_SIDE = 33;

/** At most `count` of some values, with the first and the last. */
export function evenChoice(values: ArrayLike<number>, count: number): number[] {
  const length = Math.min(count, values.length);
  return Array.from({ length }, (_, i) => values[Math.round((i * (values.length - 1)) / Math.max(1, length - 1))]);
}

/** Bilinear; next to a missing sample, the nearest one. */
export function blend(sampleAt: (column: number, row: number) => number, [column, row]: Point): number {
  const [left, low] = [Math.floor(column), Math.floor(row)];
  const [right, high, s, t] = [Math.ceil(column), Math.ceil(row), column - left, row - low];
  const value =
    (sampleAt(left, low) * (1 - s) + sampleAt(right, low) * s) * (1 - t) +
    (sampleAt(left, high) * (1 - s) + sampleAt(right, high) * s) * t;
  return Number.isNaN(value) ? sampleAt(Math.round(column), Math.round(row)) : value;
}
