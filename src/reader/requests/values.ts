import { openNumbers } from "../../compute/open.ts";
import { openVariable } from "../../conventions/open.ts";
import { pickedData } from "../../conventions/variable/picked-data.ts";
import { pickRange } from "../../model/address.ts";
import type { Datum } from "../../model/datum.ts";
import { numberDatum } from "../../model/datum.ts";
import { DataError } from "../../model/errors.ts";
import { collected } from "../../model/in-turn.ts";
import { readPieces, writtenPiecesOf } from "../../model/pieces.ts";
import { copyPart, countsOf, elementsTouched, product, type Selection } from "../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { formatStoredTime } from "../../time/encoding.ts";
import type { Slice } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

const MAX_NUMBERS = 2 ** 27;
/** Stored values that touch no more elements than this come in one read, which saves copying them. */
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
  if (!total) return new Float64Array(0);
  const { parts, rest, count } = await writtenPiecesOf(variable, selection);
  if (!rest && !address.recipe && elementsTouched(selection, variable.chunks) <= MAX_SINGLE_READ)
    return variable.numbers(selection);
  let result = rest && (allocateLike(rest.values, total) as FloatArray).fill(rest.value);
  let done = 0;
  for await (const { part, values } of readPieces(variable, parts)) {
    result ??= allocateLike(values, total) as FloatArray;
    copyPart(result, selection, part, values);
    done += values.length;
    await context.task.checkpoint(done / count);
  }
  return result as FloatArray;
}

export async function readData({ address, raw, selection }: Slice, context: RequestContext): Promise<Datum[]> {
  checkedCount(selection, MAX_DATA);
  if (address.recipe) {
    const computed = await openNumbers(context, address, raw);
    const values = await computed.numbers(selection);
    // A ragged array's values are only moved, so they read as the stored ones do.
    const isMoved = address.recipe.by === "ragged";
    const dates = isMoved || ["scan-times", "listed"].includes(address.recipe.by) ? computed.time : undefined;
    const single = isMoved && values instanceof Float32Array;
    return Array.from(values, (value) => {
      if (Number.isNaN(value)) return null;
      return dates ? formatStoredTime(dates, value, single) : numberDatum(value, single);
    });
  }
  const { slabs } = pickedData(await openVariable(context.source, address, raw), selection.map(pickRange));
  return (await collected(slabs)).flat();
}
