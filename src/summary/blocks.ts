// The lowest, mean and highest value of many blocks of samples, which may arrive in any order and in any parts.

import { allocateLike, type FloatArray } from "../model/values.ts";
import { findPeaks } from "./peaks.ts";
import { type Extent, goesRound, type Peak, type Rule, type Summary, turnedInto } from "./summary.ts";
import { Votes } from "./votes.ts";

/** Rows of samples within an array, all of one block. */
export interface Patch {
  values: FloatArray;
  start: number;
  width: number;
  height: number;
  /** From one row to the next, in `values`. */
  pitch: number;
  /** A number for the first sample, by which a peak is found again. It rises by 1 along a row, and by `labelPitch` to the next. */
  label: number;
  labelPitch: number;
}

export interface PatchSink {
  add(block: number, patch: Patch): void;
  /** Of `available` whole blocks that lie side by side and have the size of the first's patch, it takes some, and counts them. */
  addWhole?(first: number, available: number, patch: Patch): number;
}

type WholeBlocks = Record<"counts" | "means" | "lows" | "highs" | "lowLabels" | "highLabels", ArrayLike<number>>;

/** Of a patch's finite samples, one after another: their count, their sum, the lowest, its label, the highest, its label. */
export type Totals = Float64Array;

export interface BlockLayout {
  columns: number;
  rows: number;
  /** How many samples a block has, missing ones included. */
  sizeOf(block: number): number;
  /** No count and no label is higher. */
  largest: number;
}

type Counts = Uint32Array | Float64Array;

const UNLABELLED = 2 ** 32 - 1;

function meanAngle({ values, start, width, height, pitch }: Patch, period: number): number {
  const radians = (2 * Math.PI) / period;
  let [east, north] = [0, 0];
  for (let row = 0; row < height; row++)
    for (let at = start + row * pitch, end = at + width; at < end; at++) {
      if (!Number.isFinite(values[at])) continue;
      east += Math.cos(values[at] * radians);
      north += Math.sin(values[at] * radians);
    }
  return Math.atan2(north, east) / radians;
}

export class Blocks implements PatchSink {
  private readonly counts: Counts;
  private readonly means: FloatArray;
  /** The means round the circle. Only the last sample tells whether they or the plain ones count. */
  private readonly angles: FloatArray | undefined;
  private readonly lows: FloatArray;
  private readonly highs: FloatArray;
  private readonly lowLabels: Counts;
  private readonly highLabels: Counts;
  private readonly votes: Votes | undefined;
  private readonly period: number;
  private minPositive = Number.POSITIVE_INFINITY;
  private infinite = false;
  private readonly totals: Totals = new Float64Array(6);

  /** The results have the precision of `model`. */
  constructor(
    private readonly layout: BlockLayout,
    private readonly rule: Rule,
    model: FloatArray,
  ) {
    const length = layout.columns * layout.rows;
    [this.means, this.lows, this.highs] = [0, 1, 2].map(() => allocateLike(model, length) as FloatArray);
    this.angles = rule.period ? this.means.slice() : undefined;
    const Kind = layout.largest < UNLABELLED ? Uint32Array : Float64Array;
    [this.counts, this.lowLabels, this.highLabels] = [0, 1, 2].map(() => new Kind(length));
    this.votes = rule.statistic === "commonest" ? new Votes(this.means, layout.sizeOf) : undefined;
    this.period = rule.period ?? Number.POSITIVE_INFINITY;
  }

  /** A patch's totals are not enough. */
  get needsSamples(): boolean {
    return Boolean(this.votes || this.rule.period);
  }

  add(block: number, patch: Patch): void {
    const { values, start, width, height, pitch } = patch;
    let { minPositive } = this;
    let low = Number.POSITIVE_INFINITY;
    let high = Number.NEGATIVE_INFINITY;
    let lowAt = 0;
    let highAt = 0;
    let sum = 0;
    let count = width * height;
    for (let row = 0; row < height; row++)
      for (let at = start + row * pitch, end = at + width; at < end; at++) {
        const value = values[at];
        const size = Math.abs(value);
        if (!(size < Number.POSITIVE_INFINITY)) {
          if (size > 0) this.infinite = true;
          count--;
          continue;
        }
        sum += value;
        if (value < low) {
          low = value;
          lowAt = at;
        }
        if (value > high) {
          high = value;
          highAt = at;
        }
        // Asked in this order, the answer is nearly always no, which the processor foresees.
        if (size < minPositive && value > 0) minPositive = value;
      }
    this.minPositive = minPositive;
    this.votes?.add(block, patch, low === high ? { value: low, count } : undefined);
    const angle = high - low > this.period / 2 ? meanAngle(patch, this.period) : undefined;
    const { totals } = this;
    totals[0] = count;
    totals[1] = sum;
    totals[2] = low;
    totals[3] = labelAt(patch, lowAt);
    totals[4] = high;
    totals[5] = labelAt(patch, highAt);
    this.addTotals(block, totals, 0, angle);
  }

  /** Those at `at`. `angle` is their mean round the circle, where that is not their plain mean. */
  addTotals(block: number, totals: Totals, at: number, angle?: number): void {
    const count = totals[at];
    if (!count) return;
    const low = totals[at + 2];
    const high = totals[at + 4];
    const first = !this.counts[block];
    if (first || low < this.lows[block]) {
      this.lows[block] = low;
      this.lowLabels[block] = totals[at + 3];
    }
    if (first || high > this.highs[block]) {
      this.highs[block] = high;
      this.highLabels[block] = totals[at + 5];
    }
    // Rounding must not move a plateau off its value.
    this.addMean(block, clamped(totals[at + 1] / count, low, high), count, angle);
  }

  /** For blocks that follow one another, and get nothing else. */
  setWhole(first: number, whole: WholeBlocks): void {
    for (const list of Object.keys(whole) as (keyof WholeBlocks)[]) this[list].set(whole[list], first);
  }

  /** What totals leave out. */
  addOddities(minPositive: number, infinite: boolean): void {
    this.minPositive = Math.min(this.minPositive, minPositive);
    this.infinite ||= infinite;
  }

  /** `count` samples of one value, which are not stored anywhere. */
  addRepeated(block: number, value: number, count: number): void {
    const { totals } = this;
    this.votes?.addRepeated(block, value, count);
    this.addOddities(value > 0 ? value : Number.POSITIVE_INFINITY, Math.abs(value) === Number.POSITIVE_INFINITY);
    totals[0] = Number.isFinite(value) ? count : 0;
    totals[1] = totals[2] = totals[4] = value;
    totals[3] = totals[5] = UNLABELLED;
    this.addTotals(block, totals, 0);
  }

  /** `indexOf` gives a sample's place in the dataset from its block and its label; without it, no peaks are looked for. */
  finish(indexOf?: (block: number, label: number) => number[]): Omit<Summary, "statistics"> & { extent: Extent } {
    const { means, angles, lows, highs, rule, period } = this;
    const extent = this.close();
    const { statistic } = rule;
    const round = angles && goesRound(extent, period);
    if (round)
      for (let block = 0; block < means.length; block++)
        if (this.counts[block]) means[block] = turnedInto(angles[block], extent, period);
    const values = statistic === "min" ? lows : statistic === "max" ? highs : means;
    if (!indexOf || !(extent.max > extent.min)) return { values, peaks: [], ends: [], extent };
    const { columns } = this.layout;
    const ends = [lows.indexOf(extent.min), highs.indexOf(extent.max)].map((block, end) => ({
      column: block % columns,
      row: Math.floor(block / columns),
      value: end ? extent.max : extent.min,
      high: end === 1,
    }));
    const peaks = round || statistic === "commonest" ? [] : findPeaks(lows, highs, columns);
    return { values, peaks: this.indexed(peaks, indexOf), ends: this.indexed(ends, indexOf, true), extent };
  }

  private addMean(block: number, mean: number, count: number, angle = mean): void {
    const before = this.counts[block];
    this.counts[block] = before + count;
    if (this.votes) return;
    const { means, angles, period } = this;
    const share = count / (before + count);
    means[block] += (mean - means[block]) * share;
    if (!angles) return;
    const turn = angle - angles[block];
    angles[block] += (before ? turn - period * Math.round(turn / period) : turn) * share;
  }

  /** Marks the blocks that have no value. */
  private close(): Extent {
    const { counts, means, lows, highs, minPositive, infinite } = this;
    let count = 0;
    let min = Number.POSITIVE_INFINITY;
    let max = Number.NEGATIVE_INFINITY;
    for (let block = 0; block < counts.length; block++) {
      if (!counts[block]) means[block] = lows[block] = highs[block] = Number.NaN;
      count += counts[block];
      if (lows[block] < min) min = lows[block];
      if (highs[block] > max) max = highs[block];
    }
    return { count, min, max, minPositive, infinite };
  }

  private indexed(peaks: Peak[], indexOf: (block: number, label: number) => number[], keepAll = false): Peak[] {
    const { columns } = this.layout;
    return peaks.flatMap((peak) => {
      const block = peak.row * columns + peak.column;
      const label = (peak.high ? this.highLabels : this.lowLabels)[block];
      if (label === UNLABELLED) return keepAll ? [peak] : [];
      return [{ ...peak, index: indexOf(block, label) }];
    });
  }
}

const clamped = (value: number, low: number, high: number): number => (value < low ? low : value > high ? high : value);

function labelAt({ start, pitch, label, labelPitch }: Patch, at: number): number {
  const row = ((at - start) / pitch) | 0;
  return label + row * labelPitch + (at - start - row * pitch);
}
