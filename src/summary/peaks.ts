// Finds the lone extremes of a grid, which a mean would hide, and leaves alone those that noise brings by itself.
//
// A cell is measured against the ring of 16 cells at a distance of two, since a small feature may spill into the next.
// A quarter of the ring may be as extreme as the cell, so a thin line counts too, but the edge of a region does not.

import { cross, quantile, range } from "d3-array";
import type { FloatArray } from "../model/values.ts";
import { evenPick, type Peak } from "./summary.ts";

const DISTANCE = 2;
const ringAt = (distance: number): [number, number][] =>
  cross(range(-distance, distance + 1), range(-distance, distance + 1)).filter(
    ([across, down]) => Math.max(Math.abs(across), Math.abs(down)) === distance,
  );
const RING = ringAt(DISTANCE);
const WIDE_RING = [...RING, ...ringAt(2 * DISTANCE)];
const SURVEYED_CELLS = 2048;
/** Noise of which one cell in 200 rises so far has next to none that rise 3.2 times as far: about 7σ, if it is Gaussian. */
const TAIL = 0.995;
const TAIL_FACTOR = 3.2;
/** Where the extremes themselves make up that tail, they still stand out from ground that is this much calmer. */
const CALM_FACTOR = 8;
/** Ground that is this much rougher than nine tenths of the field has a noise of its own. */
const ROUGH_FACTOR = 1.5;
/** There a peak rises by so many times the band that holds three quarters of the cells around it: about 9σ. */
const LOCAL_FACTOR = 4;
/** A smaller share of the field's range would hardly change a colour. */
const MIN_SHARE_OF_RANGE = 0.05;
/** Extremes in more of the cells than this are the field's texture. */
const MAX_SHARE_OF_CELLS = 0.01;
const MIN_ALLOWED = 16;

interface Cells {
  lows: FloatArray;
  highs: FloatArray;
  columns: number;
}

/** The band that holds most of a cell's ring. */
interface Ground {
  low: number;
  high: number;
}

const ringLows = new Float64Array(WIDE_RING.length);
const ringHighs = new Float64Array(WIDE_RING.length);

function insertSorted(sorted: Float64Array, length: number, value: number): void {
  let at = length;
  for (; at > 0 && sorted[at - 1] > value; at--) sorted[at] = sorted[at - 1];
  sorted[at] = value;
}

function groundAround({ lows, highs, columns }: Cells, cell: number, ring = RING): Ground | undefined {
  const column = cell % columns;
  let count = 0;
  for (const offset of ring) {
    const at = cell + offset[1] * columns + offset[0];
    const inside = column + offset[0] >= 0 && column + offset[0] < columns && at >= 0 && at < lows.length;
    if (!inside || !Number.isFinite(lows[at])) continue;
    insertSorted(ringLows, count, lows[at]);
    insertSorted(ringHighs, count++, highs[at]);
  }
  const spared = Math.min(count >> 2, WIDE_RING.length / 8);
  return count > 1 ? { low: ringLows[spared], high: ringHighs[count - 1 - spared] } : undefined;
}

interface Thresholds {
  /** How far a peak must stand out: at the least, and where there would be too many. */
  least: number;
  strict: number;
  /** These say nothing of ground whose band is wider than this. */
  rough: number;
}

/** For an even choice of cells: the two ends of the ground, its width, and the cell's rise above and below it. */
function survey(cells: Cells): Record<"bottoms" | "tops" | "bands" | "ups" | "downs", Float64Array> {
  const { lows, highs } = cells;
  const count = Math.min(lows.length, SURVEYED_CELLS);
  // Quantiles leave NaN out.
  const [bottoms, tops, bands, ups, downs] = range(5).map(() => new Float64Array(count).fill(Number.NaN));
  for (let i = 0; i < count; i++) {
    const cell = count === lows.length ? i : evenPick(i, lows.length);
    const ground = Number.isFinite(lows[cell]) && groundAround(cells, cell);
    if (!ground) continue;
    bottoms[i] = ground.low;
    tops[i] = ground.high;
    bands[i] = ground.high - ground.low;
    ups[i] = highs[cell] - ground.high;
    downs[i] = ground.low - lows[cell];
  }
  return { bottoms, tops, bands, ups, downs };
}

/** Upwards and downwards. */
function thresholdsOf(cells: Cells): Thresholds[] {
  const { bottoms, tops, bands, ups, downs } = survey(cells);
  const share = (of: number, values: Float64Array): number => quantile(values, of) ?? 0;
  const floor = MIN_SHARE_OF_RANGE * (share(0.99, tops) - share(0.01, bottoms));
  const band = share(0.9, bands);
  return [ups, downs].map((rises) => {
    const tail = TAIL_FACTOR * share(TAIL, rises);
    return {
      least: Math.max(floor, Math.min(tail, CALM_FACTOR * band)),
      strict: Math.max(floor, tail),
      rough: ROUGH_FACTOR * band,
    };
  });
}

/** The first cell from `from` that stands out from the one two before it, or from the one at `above`; else `to`. */
function nextRise(
  values: FloatArray,
  from: number,
  to: number,
  above: number,
  sign: number,
  threshold: number,
): number {
  let cell = from;
  while (
    cell < to &&
    sign * (values[cell] - values[cell - DISTANCE]) <= threshold &&
    sign * (values[cell] - values[cell + above]) <= threshold
  )
    cell++;
  return cell;
}

/** From a row's cells to those that they are measured against: two rows before them, or at the top two after. */
const aboveFrom = (start: number, columns: number): number =>
  (start < DISTANCE * columns ? 1 : -1) * DISTANCE * columns;

/** As `nextRise`, upwards and downwards at once. */
function nextStep(values: FloatArray, from: number, to: number, above: number, threshold: number): number {
  let cell = from;
  while (
    cell < to &&
    Math.abs(values[cell] - values[cell - DISTANCE]) <= threshold &&
    Math.abs(values[cell] - values[cell + above]) <= threshold
  )
    cell++;
  return cell;
}

/** For each row, the column up to which no peak of either kind need be looked for. Most rows are calm to their end. */
function calmColumns({ lows, highs, columns }: Cells, threshold: number): Int32Array {
  const calm = new Int32Array(Math.ceil(lows.length / columns) || 0);
  if (lows !== highs) return calm;
  for (let row = 0, start = 0; row < calm.length; row++, start += columns) {
    const above = aboveFrom(start, columns);
    if (start + above < lows.length)
      calm[row] = nextStep(lows, start + DISTANCE, start + columns - 1, above, threshold) - start;
  }
  return calm;
}

function localThreshold(values: FloatArray, columns: number, cell: number): number {
  const { low, high } = groundAround({ lows: values, highs: values, columns }, cell, WIDE_RING) as Ground;
  return LOCAL_FACTOR * (high - low);
}

/** Undefined if there are more than `limit`. */
function peaksBeyond(
  cells: Cells,
  calm: Int32Array,
  high: boolean,
  threshold: number,
  rough: number,
  limit: number,
): Peak[] | undefined {
  const { columns } = cells;
  const [values, sign] = high ? [cells.highs, 1] : [cells.lows, -1];
  const peaks: Peak[] = [];
  for (let start = 0; start < values.length; start += columns) {
    const above = aboveFrom(start, columns);
    const calmTo = calm[start / columns];
    const hasAbove = start + above < values.length;
    for (let column = 0; column < columns; column++) {
      if (hasAbove && column >= DISTANCE)
        column =
          nextRise(values, start + Math.max(column, calmTo), start + columns - 1, above, sign, threshold) - start;
      const cell = start + column;
      const value = values[cell];
      // No line runs through both of these, so a peak stands out from one.
      const beside = column < DISTANCE ? Math.min(DISTANCE, columns - 1 - column) : -DISTANCE;
      const level = sign * (value - values[cell + beside]) <= threshold;
      if ((level && (!hasAbove || sign * (value - values[cell + above]) <= threshold)) || !Number.isFinite(value))
        continue;
      const ground = groundAround(cells, cell);
      if (!ground) continue;
      const rise = high ? value - ground.high : ground.low - value;
      if (!(rise > threshold && rise > ground.high - ground.low)) continue;
      if (ground.high - ground.low > rough && rise <= localThreshold(values, columns, cell)) continue;
      if (peaks.push({ column, row: start / columns, value, high }) > limit) return undefined;
    }
  }
  return peaks;
}

/** `lows` and `highs` are the same array where each cell is one sample. */
export function findPeaks(lows: FloatArray, highs: FloatArray, columns: number): Peak[] {
  const cells = { lows, highs, columns };
  const limit = Math.max(MIN_ALLOWED, MAX_SHARE_OF_CELLS * lows.length);
  const thresholds = thresholdsOf(cells);
  const calm = calmColumns(cells, Math.min(...thresholds.map(({ least }) => least)));
  return thresholds.flatMap(({ least, strict, rough }, side) => {
    const high = side === 0;
    return (
      peaksBeyond(cells, calm, high, least, rough, limit) ?? peaksBeyond(cells, calm, high, strict, rough, limit) ?? []
    );
  });
}
