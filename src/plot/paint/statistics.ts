import { bisectRight, quantileSorted } from "d3-array";
import { along, type Interval, needsPositive, type Transform, transformOf } from "../../model/transform.ts";
import { type Extent, evenPick } from "../../summary/summary.ts";

export const SAMPLE_SIZE = 20_000;

/** Of the finite values only. */
export interface Statistics extends Extent {
  /** All values, or an even choice of them, in rising order. */
  sample: Float64Array;
  /** The share of the values, in percent, that may be outliers at each end. A formula's poles call for more than 1. */
  tail?: number;
}

const known = new WeakMap<object, Statistics>();

/** In a function of its own, the engine keeps this loop compiled from one frame to the next. */
function extremesOf(values: ArrayLike<number>): Extent {
  let missing = 0;
  let infinite = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  let minPositive = Number.POSITIVE_INFINITY;
  const { length } = values;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    // Nearly every value passes this test, whose outcome the processor can therefore foresee.
    if (value >= min && value <= max && (Number(value <= 0) | Number(value >= minPositive)) === 1) continue;
    if (Number.isFinite(value)) {
      min = Math.min(min, value);
      max = Math.max(max, value);
      if (value > 0) minPositive = Math.min(minPositive, value);
    } else {
      missing++;
      infinite += Number(!Number.isNaN(value));
    }
  }
  return { count: length - missing, min, max, minPositive, infinite: infinite > 0 };
}

function sampleOf(values: ArrayLike<number>, count: number): Float64Array {
  const picks = count && Math.min(values.length, Math.ceil((SAMPLE_SIZE * values.length) / count));
  const sample = new Float64Array(Math.min(picks, count, 2 * SAMPLE_SIZE));
  let found = 0;
  for (let i = 0; i < picks && found < sample.length; i++) {
    const value = values[picks === values.length ? i : evenPick(i, values.length)];
    if (Number.isFinite(value)) sample[found++] = value;
  }
  return sample.slice(0, found).sort();
}

function measure(values: ArrayLike<number>): Statistics {
  const extremes = extremesOf(values);
  let sample: Float64Array | undefined;
  return {
    ...extremes,
    // Sorting costs more than all the rest, and a played frame, whose colours are fixed, has no use for it.
    get sample() {
      sample ??= sampleOf(values, extremes.count);
      return sample;
    },
  };
}

/** Remembered for as long as the array lives, which must not change. */
export function statisticsOf(values: ArrayLike<number>): Statistics {
  const statistics = known.get(values) ?? measure(values);
  known.set(values, statistics);
  return statistics;
}

export function mergeStatistics(parts: Statistics[]): Statistics {
  if (parts.length === 1) return parts[0];
  return {
    tail: parts[0]?.tail,
    infinite: parts.some(({ infinite }) => infinite),
    count: parts.reduce((total, { count }) => total + count, 0),
    min: Math.min(...parts.map(({ min }) => min)),
    max: Math.max(...parts.map(({ max }) => max)),
    minPositive: Math.min(...parts.map(({ minPositive }) => minPositive)),
    sample: Float64Array.from(parts.flatMap(({ sample }) => [...sample])).sort(),
  };
}

/** From the lowest to the highest value that the scale can show; undefined where there is none. */
export function fullRange({ min, max, minPositive }: Statistics, transform: Transform): Interval | undefined {
  const low = needsPositive(transform) ? minPositive : min;
  return low <= max ? [low, max] : undefined;
}

export function percentile({ sample }: Statistics, percent: number, transform: Transform): number {
  const usable = needsPositive(transform) ? sample.subarray(bisectRight(sample, 0)) : sample;
  return quantileSorted(usable as unknown as number[], percent / 100) ?? Number.NaN;
}

/** The full range, except that an end is drawn in where it lies further from the bulk than twice the bulk's width. */
export function robustRange(statistics: Statistics, transform: Transform): Interval | undefined {
  const full = fullRange(statistics, transform);
  const { tail = 1 } = statistics;
  const bulk: Interval = [percentile(statistics, tail, transform), percentile(statistics, 100 - tail, transform)];
  if (!full || !(bulk[1] > bulk[0])) return full;
  const { forward } = transform;
  const width = forward(bulk[1]) - forward(bulk[0]);
  const low = forward(bulk[0]) - forward(full[0]) > 2 * width ? along(transform, bulk, -0.05) : full[0];
  const high = forward(full[1]) - forward(bulk[1]) > 2 * width ? along(transform, bulk, 1.05) : full[1];
  return [low, Number.isNaN(high) ? bulk[1] : high];
}

/** A power of ten below which few magnitudes lie, for a symmetric log scale to turn linear at. */
export function symlogThreshold({ sample }: Statistics): number {
  const magnitudes = sample
    .map(Math.abs)
    .filter((magnitude) => magnitude > 0)
    .sort();
  return magnitudes.length ? 10 ** Math.round(Math.log10(magnitudes[Math.floor(magnitudes.length / 10)])) : 1;
}

/** Counts and intensities that span decades, which a linear scale would show as one flat colour with a few bright spots. */
export function isHeavyTailed(statistics: Statistics): boolean {
  const [low, middle, high, top] = [5, 50, 90, 99].map((percent) =>
    percentile(statistics, percent, transformOf("log")),
  );
  // A tail that runs on down through the decades, as a Gaussian's does, is no floor to measure from.
  return statistics.min >= 0 && top > 30 * middle && high > 3 * middle && middle < 100 * low;
}
