// What each bin shows of the values that fall in it.
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { goesRound, turnedInto } from "../../summary/summary.ts";
import { statisticsOf } from "../paint/statistics.ts";
import { type Bins, FRACTIONS } from "./cell-bins.ts";
import type { Merging } from "./merged.ts";

export interface Merged {
  /** NaN where there is none. */
  values: FloatArray;
  /** What lies between two bins' values has no meaning. */
  stepped: boolean;
}

type Pass = (first: number, end: number, columns: number) => void;

export function eachChart({ rasters, starts }: Bins, pass: Pass): void {
  for (const [chart, { columns }] of rasters.entries()) pass(starts[chart], starts[chart + 1], columns);
}

export const nearestBin = ({ places, fractions }: Bins, sample: number, columns: number): number =>
  places[sample] + ((fractions[sample] >> 7) & 1) + (fractions[sample] >> 15) * columns;

const emptyBins = ({ reached }: Bins, like: FloatArray): FloatArray =>
  (allocateLike(like, reached.length) as FloatArray).fill(Number.NaN);

let scratch = new WeakRef(new Float64Array(0));

/** Two numbers for each bin, until the next call. To touch fresh memory costs as much as a pass over the samples. */
export function pairsFor({ reached }: Bins): Float64Array {
  const known = scratch.deref();
  const pairs = known && known.length >= 2 * reached.length ? known : new Float64Array(2 * reached.length);
  scratch = new WeakRef(pairs);
  return pairs.subarray(0, 2 * reached.length);
}

/** Each sample is shared among its four bins, as one that went to the nearest alone would make stripes beat. */
function addUp(bins: Bins, values: FloatArray, sums: Float64Array, first: number, end: number, columns: number): void {
  const { sources, places, fractions } = bins;
  for (let i = first; i < end; i++) {
    const value = values[sources[i]];
    if (value - value !== 0) continue;
    const right = (fractions[i] & 255) + 0.5;
    const left = FRACTIONS - right;
    const upper = (fractions[i] >> 8) + 0.5;
    const lower = FRACTIONS - upper;
    const low = 2 * places[i];
    const high = low + 2 * columns;
    sums[low] += left * lower * value;
    sums[low + 1] += left * lower;
    sums[low + 2] += right * lower * value;
    sums[low + 3] += right * lower;
    sums[high] += left * upper * value;
    sums[high + 1] += left * upper;
    sums[high + 2] += right * upper * value;
    sums[high + 3] += right * upper;
  }
}

/** A bin that is not reached gets 0 over 0. */
function divide(sums: Float64Array, reached: Uint8Array, means: FloatArray): FloatArray {
  for (let bin = 0; bin < means.length; bin++)
    means[bin] = (reached[bin] * sums[2 * bin]) / (reached[bin] * sums[2 * bin + 1]);
  return means;
}

function meansOf(bins: Bins, values: FloatArray): FloatArray {
  const sums = pairsFor(bins).fill(0);
  eachChart(bins, (first, end, columns) => addUp(bins, values, sums, first, end, columns));
  return divide(sums, bins.reached, allocateLike(values, bins.reached.length) as FloatArray);
}

function meanAnglesOf(bins: Bins, values: FloatArray, period: number): FloatArray {
  const perRadian = period / (2 * Math.PI);
  const [cosines, sines] = [Math.cos, Math.sin].map((part) =>
    meansOf(
      bins,
      values.map((angle) => part(angle / perRadian)),
    ),
  );
  const extent = statisticsOf(values);
  return sines.map((sine, bin) => turnedInto(perRadian * Math.atan2(sine, cosines[bin]), extent, period));
}

/** A sample counts in all of its four bins, so that a pixel is sure to meet one. With a `sign` of 0, any sample will do. */
function extremesOf(bins: Bins, values: FloatArray, sign: number): FloatArray {
  const { sources, places, reached } = bins;
  const extremes = emptyBins(bins, values);
  eachChart(bins, (first, end, columns) => {
    for (let i = first; i < end; i++) {
      const value = values[sources[i]];
      if (value - value !== 0) continue;
      for (let corner = 0; corner < 4; corner++) {
        const bin = places[i] + (corner & 1) + (corner >> 1) * columns;
        if (reached[bin] && !(sign * extremes[bin] >= sign * value)) extremes[bin] = value;
      }
    }
  });
  return extremes;
}

function singlesOf(bins: Bins, values: FloatArray): FloatArray {
  const singles = extremesOf(bins, values, 0);
  eachChart(bins, (first, end, columns) => {
    for (let i = first; i < end; i++) singles[nearestBin(bins, i, columns)] = values[bins.sources[i]];
  });
  return singles;
}

/** Of equally common ones, the lowest. */
function commonestOf(bins: Bins, values: FloatArray): FloatArray {
  const { sources } = bins;
  const commonest = extremesOf(bins, values, 0);
  const heads = new Int32Array(commonest.length).fill(-1);
  const next = new Int32Array(sources.length);
  eachChart(bins, (first, end, columns) => {
    for (let i = first; i < end; i++) {
      if (!Number.isFinite(values[sources[i]])) continue;
      const bin = nearestBin(bins, i, columns);
      next[i] = heads[bin];
      heads[bin] = i;
    }
  });
  const counts = new Map<number, number>();
  for (let bin = 0; bin < heads.length; bin++) {
    let i = heads[bin];
    if (i < 0) continue;
    commonest[bin] = values[sources[i]];
    while (i >= 0 && values[sources[i]] === commonest[bin]) i = next[i];
    if (i < 0) continue;
    counts.clear();
    let most = 0;
    for (i = heads[bin]; i >= 0; i = next[i]) {
      const value = values[sources[i]];
      const count = (counts.get(value) ?? 0) + 1;
      counts.set(value, count);
      if (count < most || (count === most && value > commonest[bin])) continue;
      most = count;
      commonest[bin] = value;
    }
  }
  return commonest;
}

export const isCircular = (values: FloatArray, { rule: { period } }: Merging): boolean =>
  period !== undefined && goesRound(statisticsOf(values), period);

export function mergedInBins(bins: Bins, values: FloatArray, merging: Merging | undefined): Merged {
  if (!merging || merging.packed) return { values: singlesOf(bins, values), stepped: true };
  const { statistic, period = 0 } = merging.rule;
  if (statistic === "commonest") return { values: commonestOf(bins, values), stepped: true };
  if (statistic !== "mean") return { values: extremesOf(bins, values, statistic === "max" ? 1 : -1), stepped: true };
  if (isCircular(values, merging)) return { values: meanAnglesOf(bins, values, period), stepped: true };
  return { values: meansOf(bins, values), stepped: false };
}
