import { openNumbers } from "../../compute/open.ts";
import { readPieces, writtenPiecesOf } from "../../model/pieces.ts";
import { countsOf, product } from "../../model/selection.ts";
import { transformOf } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import { isUnseen } from "../../sphere/healpix.ts";
import type { ExactStatistics, Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

/** Reads a slice piece by piece, so its size does not matter. */
export async function readStatistics(
  { slice: { address, raw, selection }, healpix = false, histogram }: Params<"statistics">,
  context: RequestContext,
): Promise<ExactStatistics> {
  const variable = await openNumbers(context, address, raw);
  const total = product(countsOf(selection));
  const tally = new Tally(healpix, histogram);
  const { parts, count, rest } = await writtenPiecesOf(variable, selection);
  let done = 0;
  for await (const { values } of readPieces(variable, parts)) {
    tally.add(values);
    done += values.length;
    await context.task.checkpoint(done / count);
  }
  if (rest) tally.add(rest.values, rest.count);
  return { total, ...tally.result() };
}

/** So many values stay in the processor's cache from one pass over them to the next. */
const BLOCK = 2 ** 13;

interface Sums {
  sum: number;
  min: number;
  max: number;
}

function sumsOf(values: FloatArray): Sums {
  let sum = 0;
  let min = Number.POSITIVE_INFINITY;
  let max = Number.NEGATIVE_INFINITY;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    sum += value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { sum, min, max };
}

/** Moves the values that count to the front. */
function counted(values: FloatArray, healpix: boolean): FloatArray {
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isFinite(value) && !(healpix && isUnseen(value))) values[count++] = value;
  }
  return values.subarray(0, count);
}

function squaresAbout(values: FloatArray, mean: number): number {
  let even = 0;
  let odd = values.length % 2 ? (values[values.length - 1] - mean) ** 2 : 0;
  for (let i = 1; i < values.length; i += 2) {
    const a = values[i - 1] - mean;
    const b = values[i] - mean;
    even += a * a;
    odd += b * b;
  }
  return even + odd;
}

function leastPositive(values: FloatArray, soFar: number): number {
  let least = soFar;
  // The size is asked first, since the sign cannot be foreseen.
  for (let i = 0; i < values.length; i++) if (Math.abs(values[i]) < least && values[i] > 0) least = values[i];
  return least;
}

class Tally {
  private count = 0;
  private min = Number.POSITIVE_INFINITY;
  private max = Number.NEGATIVE_INFINITY;
  private minPositive = Number.POSITIVE_INFINITY;
  private mean = 0;
  private squares = 0;
  private readonly counts: Float64Array;

  constructor(
    private readonly healpix: boolean,
    private readonly histogram: Params<"statistics">["histogram"],
  ) {
    this.counts = new Float64Array(histogram?.bins ?? 0);
  }

  /** Each value counts `times` times. They may be overwritten. */
  add(values: FloatArray, times = 1): void {
    for (let start = 0; start < values.length; start += BLOCK)
      this.addBlock(values.subarray(start, start + BLOCK), times);
  }

  /** Each block is summed about its own mean and then merged (Chan et al.), so a large offset costs no digits. */
  private addBlock(block: FloatArray, times: number): void {
    let values = block;
    let sums = sumsOf(values);
    if (!Number.isFinite(sums.sum) || (this.healpix && sums.min < 0)) {
      values = counted(block, this.healpix);
      sums = sumsOf(values);
    }
    if (!values.length) return;
    const { sum, min, max } = sums;
    const [mean, count] = [sum / values.length, times * values.length];
    const [shift, share] = [mean - this.mean, count / (this.count + count)];
    this.squares += times * squaresAbout(values, mean) + shift * shift * this.count * share;
    this.mean += shift * share;
    this.count += count;
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    if (max > 0) this.minPositive = min > 0 ? Math.min(this.minPositive, min) : leastPositive(values, this.minPositive);
    this.bin(values, times);
  }

  result(): Omit<ExactStatistics, "total"> {
    const { count, min, max, minPositive, mean } = this;
    const deviation = min === max ? 0 : Math.sqrt(this.squares / count);
    return { count, min, max, minPositive, mean, deviation, counts: this.histogram && [...this.counts] };
  }

  private bin(values: FloatArray, times: number): void {
    if (!this.histogram) return;
    const { kind, threshold, range, bins } = this.histogram;
    const { forward } = transformOf(kind, threshold);
    const [from, to] = range.map(forward);
    const { counts } = this;
    for (let i = 0; i < values.length; i++) {
      const bin = Math.floor(((forward(values[i]) - from) / (to - from)) * bins);
      if (!Number.isNaN(bin)) counts[bin < 0 ? 0 : bin < bins ? bin : bins - 1] += times;
    }
  }
}
