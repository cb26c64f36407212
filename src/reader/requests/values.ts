import { openNumbers } from "../../compute/open.ts";
import { openVariable } from "../../conventions/open.ts";
import { pickedData } from "../../conventions/variable/picked-data.ts";
import { pickRange } from "../../model/address.ts";
import type { Datum } from "../../model/datum.ts";
import { numberDatum } from "../../model/datum.ts";
import { DataError } from "../../model/errors.ts";
import { collected } from "../../model/in-turn.ts";
import { piecesOf } from "../../model/pieces.ts";
import { copyPart, countsOf, product, type Selection } from "../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

const MAX_NUMBERS = 2 ** 27;
/** Up to so many values that are stored plainly come in one read, which saves copying them. */
const MAX_SINGLE_READ = 2 ** 24;
const MAX_DATA = 2 ** 26;

function checkedCount(selection: Selection, limit: number): number {
  const total = product(countsOf(selection));
  if (total > limit) throw new DataError(`${total} values are too many to take at once; the limit is ${limit}`);
  return total;
}

export async function readNumbers({ address, raw, selection }: Slice, context: RequestContext): Promise<FloatArray> {
  const variable = await openNumbers(context, address, raw);
  const total = checkedCount(selection, MAX_NUMBERS);
  let result: FloatArray | undefined;
  let done = 0;
  for (const part of piecesOf(variable, selection, total <= MAX_SINGLE_READ && !address.recipe ? total : undefined)) {
    const piece = await variable.numbers(part);
    if (piece.length === total) return piece;
    result ??= allocateLike(piece, total) as FloatArray;
    copyPart(result, selection, part, piece);
    done += piece.length;
    await context.task.checkpoint(done / total);
  }
  return result ?? new Float64Array(0);
}

export async function readData({ address, raw, selection }: Slice, context: RequestContext): Promise<Datum[]> {
  checkedCount(selection, MAX_DATA);
  if (address.recipe) {
    const computed = await openNumbers(context, address, raw);
    return Array.from(await computed.numbers(selection), (value) => (Number.isNaN(value) ? null : numberDatum(value)));
  }
  const { slabs } = pickedData(await openVariable(context.source, address, raw), selection.map(pickRange));
  return (await collected(slabs)).flat();
}
