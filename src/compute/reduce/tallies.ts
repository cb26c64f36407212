// What each statistic keeps of the samples that pass by, for many results at once.
import type { Reducer } from "../../model/recipe.ts";
import type { FloatArray } from "../../model/values.ts";

/** Where each sample of a row belongs in some array: at `base` plus its offset. */
export interface Places {
  base: number;
  offsets: Int32Array;
}

/** Samples that lie side by side, from `first` in `values`. */
export interface Row {
  values: FloatArray;
  first: number;
  /** Among the results. */
  to: Places;
  /** The offsets of `to` count up from 0. */
  inStep: boolean;
  /** Each sample's weight, or for a trend, its place on the axis. */
  beside?: Places & { values: Float64Array };
}

export interface Tally {
  add(row: Row): void;
  /** NaN where there was no sample. */
  finish(): Float64Array;
}

const arrays = (count: number, size: number): Float64Array[] =>
  Array.from({ length: count }, () => new Float64Array(size));

const besideAt = (beside: Row["beside"], i: number): number =>
  beside ? beside.values[beside.base + beside.offsets[i]] : 1;

/** A double has 29 bits to spare for a sum of singles, so this commonest case goes without compensation. */
function addSingles(values: Float32Array, sums: Float64Array, counts: Float64Array): void {
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) counts[i]--;
    else sums[i] += value;
  }
}

/** Knuth's two-sum keeps what each addition rounds away. */
function summing(size: number, resultOf: (sum: number, weight: number) => number): Tally {
  const [sums, lost, weights] = arrays(3, size);
  // `addSingles` counts only what is missing. Its rows are counted as wholes: up where they start, down after their end.
  const rowSteps = new Float64Array(size + 1);
  return {
    add({ values, first, to: { base, offsets }, inStep, beside }) {
      if (inStep && !beside && values instanceof Float32Array) {
        rowSteps[base]++;
        rowSteps[base + offsets.length]--;
        return addSingles(values.subarray(first, first + offsets.length), sums.subarray(base), weights.subarray(base));
      }
      for (let i = 0; i < offsets.length; i++) {
        const weight = besideAt(beside, i);
        const term = values[first + i] * weight;
        if (Number.isNaN(term) || !weight) continue;
        const at = base + offsets[i];
        const sum = sums[at] + term;
        const taken = sum - sums[at];
        lost[at] += sums[at] - (sum - taken) + (term - taken);
        sums[at] = sum;
        weights[at] += weight;
      }
    },
    finish() {
      for (let at = 0, rows = 0; at < size; at++) {
        rows += rowSteps[at];
        const weight = weights[at] + rows;
        sums[at] = weight ? resultOf(sums[at] + (lost[at] || 0), weight) : Number.NaN;
      }
      return sums;
    },
  };
}

function extreme(size: number, sign: 1 | -1): Tally {
  const best = new Float64Array(size).fill(Number.NaN);
  return {
    add({ values, first, to: { base, offsets } }) {
      for (let i = 0; i < offsets.length; i++) {
        const value = values[first + i];
        const at = base + offsets[i];
        if (value * sign > best[at] * sign || Number.isNaN(best[at])) best[at] = value;
      }
    },
    finish: () => best,
  };
}

/** Welford's running moments, with West's weights. */
function deviation(size: number): Tally {
  const [means, squares, weights] = arrays(3, size);
  return {
    add({ values, first, to: { base, offsets }, beside }) {
      for (let i = 0; i < offsets.length; i++) {
        const value = values[first + i];
        const weight = besideAt(beside, i);
        if (Number.isNaN(value) || !weight) continue;
        const at = base + offsets[i];
        const away = value - means[at];
        weights[at] += weight;
        means[at] += away * (weight / weights[at]);
        squares[at] += weight * away * (value - means[at]);
      }
    },
    finish: () => squares.map((square, at) => Math.sqrt(square / weights[at])),
  };
}

function slope(size: number): Tally {
  const [counts, meanX, meanY, squares, products] = arrays(5, size);
  return {
    add({ values, first, to: { base, offsets }, beside }) {
      for (let i = 0; i < offsets.length; i++) {
        const x = besideAt(beside, i);
        const y = values[first + i];
        if (Number.isNaN(x) || Number.isNaN(y)) continue;
        const at = base + offsets[i];
        const away = x - meanX[at];
        counts[at]++;
        meanX[at] += away / counts[at];
        meanY[at] += (y - meanY[at]) / counts[at];
        squares[at] += away * (x - meanX[at]);
        products[at] += away * (y - meanY[at]);
      }
    },
    finish: () => products.map((product, at) => product / squares[at]),
  };
}

function middleOf(values: Float64Array): number {
  const half = values.sort().length >> 1;
  return values.length % 2 ? values[half] : (values[half - 1] + values[half]) / 2;
}

/** The value with half of the weight on either side. With equal weights it is the plain median. */
function weightedMiddleOf(values: Float64Array, weights: Float64Array): number {
  const order = Uint32Array.from(values.keys()).sort((a, b) => values[a] - values[b]);
  const half = weights.reduce((sum, weight) => sum + weight, 0) / 2;
  const rounding = half * Number.EPSILON * (values.length + 16);
  let below = 0;
  for (let i = 0; i < order.length; i++) {
    below += weights[order[i]];
    if (below > half + rounding) return values[order[i]];
    if (below >= half - rounding) return (values[order[i]] + values[order[i + 1]]) / 2;
  }
  return Number.NaN;
}

function median(size: number, depth: number): Tally {
  const [held, counts] = [new Float64Array(size * depth), new Float64Array(size)];
  let weights: Float64Array | undefined;
  return {
    add({ values, first, to: { base, offsets }, beside }) {
      if (beside) weights ??= new Float64Array(held.length);
      for (let i = 0; i < offsets.length; i++) {
        const weight = besideAt(beside, i);
        if (Number.isNaN(values[first + i]) || !weight) continue;
        const at = base + offsets[i];
        const slot = at * depth + counts[at]++;
        held[slot] = values[first + i];
        if (weights) weights[slot] = weight;
      }
    },
    finish: () =>
      counts.map((count, at) => {
        const own = (all: Float64Array): Float64Array => all.subarray(at * depth, at * depth + count);
        return weights ? weightedMiddleOf(own(held), own(weights)) : middleOf(own(held));
      }),
  };
}

/** Each is for `size` results of at most `depth` samples. */
export const TALLIES: Record<Reducer, (size: number, depth: number) => Tally> = {
  mean: (size) => summing(size, (sum, weight) => sum / weight),
  sum: (size) => summing(size, (sum) => sum),
  count: (size) => summing(size, (_, count) => count),
  min: (size) => extreme(size, -1),
  max: (size) => extreme(size, 1),
  std: deviation,
  trend: slope,
  median,
};
