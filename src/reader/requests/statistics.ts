import { openNumbers } from "../../compute/open.ts";
import { readPieces, writtenPiecesOf } from "../../model/pieces.ts";
import { countsOf, product } from "../../model/selection.ts";
import { transformOf } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import { withoutUnseen } from "../../sphere/healpix.ts";
import type { ExactStatistics, Params } from "../protocol.ts";
import { MOMENTS_BLOCK, momentsOf } from "./moments.ts";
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

  /** Each value counts `times` times. They may be overwritten. */
  add(values: FloatArray, times = 1): void {
    if (this.healpix) withoutUnseen(values);
    for (let start = 0; start < values.length; start += MOMENTS_BLOCK)
      this.merge(values.subarray(start, start + MOMENTS_BLOCK), times);
    this.bin(values, times);
  }

  /** Each block is summed about its own mean and then merged (Chan et al.), so a large offset costs no digits. */
  private merge(block: FloatArray, times: number): void {
    const moments = momentsOf(block);
    if (!moments.count) return;
    const count = times * moments.count;
    const [shift, share] = [moments.sum / moments.count - this.mean, count / (this.count + count)];
    this.squares += times * moments.squares + shift * shift * this.count * share;
    this.mean += shift * share;
    this.count += count;
    this.min = Math.min(this.min, moments.min);
    this.max = Math.max(this.max, moments.max);
    this.minPositive = Math.min(this.minPositive, moments.minPositive);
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
      if (!Number.isFinite(values[i])) continue;
      const bin = Math.floor(((forward(values[i]) - from) / (to - from)) * bins);
      if (!Number.isNaN(bin)) counts[bin < 0 ? 0 : bin < bins ? bin : bins - 1] += times;
    }
  }
}
