import { openNumbers } from "../../compute/computed.ts";
import { batched } from "../../model/source.ts";
import type { FloatArray } from "../../model/values.ts";
import { allocateLike } from "../../model/values.ts";
import type { Params } from "../protocol.ts";
import type { RequestContext } from "../task.ts";
import { SLAB_ELEMENTS } from "./values.ts";

/** Reading across a gap this short costs less than starting another read. */
const MAX_GAP = 2048;

/** The values at scattered indices along one dimension of a slice. */
export async function gather(
  { slice, dim, indices }: Params<"gather">,
  { source, task }: RequestContext,
): Promise<FloatArray> {
  const variable = openNumbers(source, slice.address, slice.raw);
  // Sorting plain numbers is many times faster than sorting with a comparison, so each carries its place in the answer.
  const { length } = indices;
  const keys = Float64Array.from(indices, (index, place) => index * length + place).sort();
  const indexAt = (rank: number): number => Math.floor(keys[rank] / length);
  const maxGap = Math.max(MAX_GAP, variable.chunks?.[dim] ?? 0);
  let result: FloatArray | undefined;
  let end = 0;
  const readRun = (): number => {
    const first = end++;
    const start = indexAt(first);
    while (end < length && indexAt(end) - indexAt(end - 1) < maxGap && indexAt(end) - start < SLAB_ELEMENTS) end++;
    const run = variable.numbers(slice.selection.with(dim, { start, count: indexAt(end - 1) - start + 1, step: 1 }));
    result ??= allocateLike(run, length) as FloatArray;
    for (let rank = first; rank < end; rank++) result[keys[rank] - indexAt(rank) * length] = run[indexAt(rank) - start];
    return run.length + maxGap;
  };
  while (end < length) {
    batched(source, () => {
      for (let work = 0; work < SLAB_ELEMENTS && end < length; ) work += readRun();
    });
    await task.checkpoint(end / length);
  }
  return result ?? new Float64Array(0);
}
