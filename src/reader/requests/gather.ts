import { openNumbers } from "../../compute/open.ts";
import { SLAB_ELEMENTS } from "../../model/pieces.ts";
import type { Range } from "../../model/selection.ts";
import type { FloatArray } from "../../model/values.ts";
import { allocateLike } from "../../model/values.ts";
import type { Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

/** Reading across a gap this short costs less than starting another read. */
const MAX_GAP = 2048;

/** The sorted indices from rank `first` up to `end`, which one read of `range` covers. */
interface Run {
  first: number;
  end: number;
  range: Range;
}

/** The values at scattered indices along one dimension of a slice. */
export async function gather({ slice, dim, indices }: Params<"gather">, context: RequestContext): Promise<FloatArray> {
  const variable = await openNumbers(context, slice.address, slice.raw);
  // Sorting plain numbers is many times faster than sorting with a comparison, so each carries its place in the answer.
  const { length } = indices;
  const keys = Float64Array.from(indices, (index, place) => index * length + place).sort();
  const indexAt = (rank: number): number => Math.floor(keys[rank] / length);
  const maxGap = Math.max(MAX_GAP, variable.chunks?.[dim] ?? 0);
  const nextRun = (first: number): Run => {
    const start = indexAt(first);
    let end = first + 1;
    while (end < length && indexAt(end) - indexAt(end - 1) < maxGap && indexAt(end) - start < SLAB_ELEMENTS) end++;
    return { first, end, range: { start, count: indexAt(end - 1) - start + 1, step: 1 } };
  };
  let result: FloatArray | undefined;
  const readRun = async ({ first, end, range }: Run): Promise<void> => {
    const values = await variable.numbers(slice.selection.with(dim, range));
    result ??= allocateLike(values, length) as FloatArray;
    for (let rank = first; rank < end; rank++)
      result[keys[rank] - indexAt(rank) * length] = values[indexAt(rank) - range.start];
  };
  for (let done = 0; done < length; ) {
    const runs: Run[] = [];
    for (let work = 0; work < SLAB_ELEMENTS && done < length; ) {
      const run = nextRun(done);
      runs.push(run);
      work += run.range.count + maxGap;
      done = run.end;
    }
    // A source serves reads that come together at less cost than one by one.
    await Promise.all(runs.map(readRun));
    await context.task.checkpoint(done / length);
  }
  return result ?? new Float64Array(0);
}
