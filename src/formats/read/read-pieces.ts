// A blocking read cannot be stopped, so a large one is made of several.

import type { ReadValues } from "../../model/read-picks.ts";
import {
  blocksOf,
  checkSelection,
  copyPart,
  countsOf,
  elementsTouched,
  product,
  type Selection,
  slabsWithin,
} from "../../model/selection.ts";
import { allocateLike, type Values } from "../../model/values.ts";
import { checkReadSize } from "../io/input-file.ts";

export const PIECE_ELEMENTS = 2 ** 22;
/** Without chunks there is nothing to unpack, and up to here a read is quicker than the copying of its pieces. */
export const MAX_PLAIN_ELEMENTS = 2 ** 24;

export interface Layout {
  shape: number[];
  chunks?: number[];
}

function piecesOf(selection: Selection, { shape, chunks }: Layout): Iterable<Selection> | undefined {
  checkSelection(selection, shape);
  const counts = countsOf(selection);
  if (chunks)
    return elementsTouched(selection, chunks) > PIECE_ELEMENTS
      ? blocksOf(selection, chunks, PIECE_ELEMENTS)
      : undefined;
  return product(counts) > MAX_PLAIN_ELEMENTS ? slabsWithin(selection, PIECE_ELEMENTS) : undefined;
}

export async function readInPieces(read: ReadValues, selection: Selection, layout: Layout): Promise<Values> {
  const total = product(countsOf(selection));
  let result: Values | undefined;
  for (const part of piecesOf(selection, layout) ?? [selection]) {
    const piece = await read(part);
    const count = product(countsOf(part));
    if (count === total) return piece;
    // A member of an array type has several values for each element.
    const length = (total * piece.length) / count;
    if (!result) checkReadSize(length * (Array.isArray(piece) ? 8 : piece.BYTES_PER_ELEMENT));
    result ??= allocateLike(piece, length);
    copyPart(result, selection, part, piece);
  }
  return result ?? read(selection);
}
