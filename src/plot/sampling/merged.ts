// The last step to the pixels. Where cells are smaller than a pixel, each takes what stands for all that a pixel on it
// would cover, so that the shaders, which look at one point of each pixel, miss none of them.

import type { FloatArray } from "../../model/values.ts";
import { commonestIn, extremeOver, meanAngleOver, meanColorOver, meanOver } from "../../summary/over-windows.ts";
import { findPeaks } from "../../summary/peaks.ts";
import { goesRound, type Peak, type Rule, type Table } from "../../summary/summary.ts";
import { isThin, mergesNothing, runsOf, windowAround, windowsOf } from "../../summary/windows.ts";
import type { Point } from "../drawing/marks.ts";
import { statisticsOf } from "../paint/statistics.ts";
import type { Fineness } from "./fineness.ts";

/** So few peaks are drawn two pixels wide, to be found by eye. More are drawn one wide, to leave room for the rest. */
export const FEW_PEAKS = 100;
/** Near a limb or a pole, cells shrink without end. */
const MAX_LOCAL_RATIO = 16;

/** What a pixel shows where it covers several samples. */
export interface Merging {
  rule: Rule;
  /** Lone extremes are drawn over the rest. */
  peaks: boolean;
  /** The values are colours, as 0xRRGGBB. */
  packed: boolean;
}

export interface Mergeable extends Table {
  /** Those of the samples, where the values are not the samples themselves. */
  peaks?: Peak[];
}

export interface Coverage {
  fineness: [across: Fineness, down: Fineness];
  /** The cells to a pixel around one cell, where that varies over the page. */
  around?(cell: Point): Point | undefined;
}

const onCircle = (values: FloatArray, period: number | undefined): period is number =>
  period !== undefined && goesRound(statisticsOf(values), period);

const foundPeaks = new WeakMap<FloatArray, Peak[]>();

/** Those that are drawn. */
export function peaksOf({ values, columns, peaks }: Mergeable, merging: Merging | undefined): Peak[] {
  // 359° is no peak among 1°.
  if (!merging?.peaks || onCircle(values, merging.rule.period)) return [];
  const all = peaks ?? foundPeaks.get(values) ?? findPeaks(values, values, columns);
  if (!peaks) foundPeaks.set(values, all);
  const { statistic } = merging.rule;
  return statistic === "mean" ? all : all.filter(({ high }) => high === (statistic === "max"));
}

/** In usual cells; 0 where every cell is wide enough. */
const pixelOf = ({ even, perPixel }: Fineness): number => (even && !(perPixel > 1) ? 0 : perPixel);

/** A window of an even number of cells leaves nothing of the finest stripes, and still touches all that a pixel covers. */
const evenPixelOf = (along: Fineness): number =>
  along.even && along.perPixel > 2 ? 2 * Math.round(along.perPixel / 2) : pixelOf(along);

function overPixels(table: Table, fineness: Coverage["fineness"], { rule, packed }: Merging): FloatArray {
  const { statistic, period } = rule;
  if (!fineness.some(pixelOf)) return table.values;
  if (statistic === "commonest") {
    const [across, down] = fineness.map((along) => runsOf(along.spread, evenPixelOf(along)));
    return (across.length - 1) * (down.length - 1) < table.values.length
      ? commonestIn(table, [down, across])
      : table.values;
  }
  const [across, down] = fineness.map((along) =>
    windowsOf(along.spread, statistic === "mean" ? evenPixelOf(along) : pixelOf(along)),
  );
  if (mergesNothing(across) && mergesNothing(down)) return table.values;
  if (statistic !== "mean") return extremeOver(table, [across, down], statistic === "max" ? 1 : -1);
  if (packed) return meanColorOver(table, [across, down]);
  return onCircle(table.values, period)
    ? meanAngleOver(table, [across, down], period, statisticsOf(table.values))
    : meanOver(table, [across, down]);
}

/** The cells that a peak is drawn over: left, right, low and high, with the ends left out. */
function stampOf(peak: Peak, { fineness, around }: Coverage, few: boolean): number[] {
  const cell: Point = [peak.column, peak.row];
  const local = few ? around?.(cell) : undefined;
  return fineness.flatMap((along, axis) => {
    const { spread } = along;
    const pixel = local ? Math.min(local[axis], MAX_LOCAL_RATIO * along.perPixel) : pixelOf(along);
    if (!isThin(spread, cell[axis], pixel)) return [cell[axis], cell[axis] + 1];
    const [middle, half] = [(spread.lower[cell[axis]] + spread.upper[cell[axis]]) / 2, few ? pixel : pixel / 2];
    const [from, to] = windowAround(spread, cell[axis], middle - half, middle + half);
    return [Math.floor(from), Math.ceil(to)];
  });
}

function withStamps({ values, columns }: Table, peaks: Peak[], stamps: number[][]): FloatArray {
  const rises = peaks.map(({ column, row, value }) => Math.abs(value - values[row * columns + column]));
  // Where two meet, the one that stands out more stays.
  for (const i of [...peaks.keys()].sort((a, b) => rises[a] - rises[b])) {
    const [left, right, low, high] = stamps[i];
    for (let row = low; row < high; row++)
      for (let at = row * columns + left; at < row * columns + right; at++)
        if (!Number.isNaN(values[at])) values[at] = peaks[i].value;
  }
  return values;
}

/** Results last while a picture holds them, and take no room in the cache of what was read. */
const results = new WeakMap<object, Map<string, WeakRef<FloatArray>>>();

function remembered(owner: object, keyParts: unknown, compute: () => FloatArray): FloatArray {
  const known = results.get(owner) ?? new Map<string, WeakRef<FloatArray>>();
  const key = JSON.stringify(keyParts);
  const found = known.get(key)?.deref();
  if (found) return found;
  for (const [other, result] of known) if (!result.deref()) known.delete(other);
  const result = compute();
  results.set(owner, known.set(key, new WeakRef(result)));
  return result;
}

/** The values to draw. `owner` stands for the table and its axes, and does not change. */
export function mergedValues(owner: object, table: Mergeable, coverage: Coverage, merging: Merging): FloatArray {
  const { fineness, around } = coverage;
  const key = [merging, fineness.map((along) => [along.scale, pixelOf(along)])];
  const mayBeThin = around || table.peaks || fineness.some(pixelOf);
  const peaks = mayBeThin ? peaksOf(table, merging) : [];
  const few = peaks.length <= FEW_PEAKS;
  const stampsOf = (): number[][] => peaks.map((peak) => stampOf(peak, coverage, few));
  const local = around && few ? stampsOf() : undefined;
  const base = (): FloatArray => remembered(owner, key, () => overPixels(table, fineness, merging));
  if (!peaks.length) return base();
  return remembered(owner, [key, local ?? "stamped"], () => {
    const [merged, stamps] = [base(), local ?? stampsOf()];
    const single = stamps.every(([left, right, low, high]) => (right - left) * (high - low) === 1);
    if (single && merged === table.values && !table.peaks) return merged;
    return withStamps({ values: merged.slice(), columns: table.columns }, peaks, stamps);
  });
}
