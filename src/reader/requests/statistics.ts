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

  /** Each piece is summed about its own mean and then merged (Chan et al.), so a large offset costs no digits. */
  add(values: FloatArray, times = 1): void {
    const { healpix } = this;
    let { min, max, minPositive } = this;
    let [count, sum, squares] = [0, 0, 0];
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value) || (healpix && isUnseen(value))) continue;
      values[count++] = value;
      sum += value;
      if (value < min) min = value;
      if (value > max) max = value;
      if (value < minPositive && value > 0) minPositive = value;
    }
    if (!count) return;
    const mean = sum / count;
    for (let i = 0; i < count; i++) squares += (values[i] - mean) * (values[i] - mean);
    const [shift, share] = [mean - this.mean, (times * count) / (this.count + times * count)];
    this.squares += times * squares + shift * shift * this.count * share;
    this.mean += shift * share;
    Object.assign(this, { min, max, minPositive, count: this.count + times * count });
    this.bin(values.subarray(0, count), times);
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
    for (let i = 0; i < values.length; i++) {
      const bin = Math.floor(((forward(values[i]) - from) / (to - from)) * bins);
      if (!Number.isNaN(bin)) this.counts[bin < 0 ? 0 : bin < bins ? bin : bins - 1] += times;
    }
  }
}
