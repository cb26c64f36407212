import { openNumbers } from "../../conventions/computed.ts";
import { pickedData } from "../../conventions/picked-data.ts";
import { Variable } from "../../conventions/variable.ts";
import { pickRange } from "../../model/address.ts";
import type { Datum } from "../../model/datum.ts";
import { numberDatum } from "../../model/datum.ts";
import { DataError } from "../../model/errors.ts";
import { countsOf, product, type Selection, slabsOf, subrange } from "../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "../task.ts";

const MAX_NUMBERS = 2 ** 27;
const MAX_DATA = 2 ** 26;
export const SLAB_ELEMENTS = 2 ** 21;

function checkedCount(selection: Selection, limit: number): number {
  const total = product(countsOf(selection));
  if (total > limit) throw new DataError(`${total} values are too many to take at once; the limit is ${limit}`);
  return total;
}

export async function readNumbers(
  { address, raw, selection }: Slice,
  { source, task }: RequestContext,
): Promise<FloatArray> {
  const variable = openNumbers(source, address, raw);
  const total = checkedCount(selection, MAX_NUMBERS);
  let result: FloatArray | undefined;
  let done = 0;
  for (const slab of slabsOf(countsOf(selection), SLAB_ELEMENTS)) {
    const piece = variable.numbers(slab.map((part, dim) => subrange(selection[dim], part)));
    if (piece.length === total) return piece;
    result ??= allocateLike(piece, total) as FloatArray;
    result.set(piece, done);
    done += piece.length;
    await task.checkpoint(done / total);
  }
  return result ?? new Float64Array(0);
}

export function readData({ address, raw, selection }: Slice, { source }: RequestContext): Datum[] {
  checkedCount(selection, MAX_DATA);
  if (address.recipe)
    return Array.from(openNumbers(source, address, raw).numbers(selection), (value) =>
      Number.isNaN(value) ? null : numberDatum(value),
    );
  return [...pickedData(new Variable(source, address, raw), selection.map(pickRange)).slabs].flat();
}
