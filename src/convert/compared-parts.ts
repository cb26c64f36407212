// How two datasets of one shape are gone through together.

import type { Variable } from "../conventions/variable/variable.ts";
import { cellsHolding } from "../model/cells.ts";
import { SLAB_ELEMENTS } from "../model/pieces.ts";
import { blocksOf, product, type Selection, slabsOf, slabsWithin, whole } from "../model/selection.ts";

const MAX_CELL_ELEMENTS = 2 ** 23;

export interface ComparedParts {
  parts: Iterable<Selection>;
  /** Of the elements in all parts. */
  count: number;
  /** The first of the other elements, which neither side has written. It stands for them all. */
  gap?: Selection;
}

/** Cells that are as large as the chunks of both, or else as those of one side. */
function commonCell([a, b]: Variable[], shape: number[]): number[] | undefined {
  const [first, second] = [a.chunks ?? b.chunks, b.chunks ?? a.chunks];
  if (!first || !second) return undefined;
  const cell = shape.map((size, dim) => Math.min(size, Math.max(first[dim], second[dim])));
  return [cell, first, second].find((sizes) => product(sizes) <= MAX_CELL_ELEMENTS) ?? first;
}

/** Parts that follow the chunks. With a `limit`, none has more elements, even if it must cut a chunk. */
export async function comparedParts(pair: Variable[], shape: number[], limit?: number): Promise<ComparedParts> {
  const all = shape.map(whole);
  const count = product(shape);
  const cell =
    count > (limit ?? SLAB_ELEMENTS) && !pair.some(({ quantity }) => quantity.spellsText)
      ? commonCell(pair, shape)
      : undefined;
  if (!cell) return { parts: slabsOf(shape, limit ?? SLAB_ELEMENTS), count };
  const [a, b] = await Promise.all(pair.map((side) => side.written(all)));
  const sparse = a && b && cellsHolding([...a.parts, ...b.parts], shape, cell);
  const found = sparse ?? { parts: blocksOf(all, cell, limit ?? SLAB_ELEMENTS), count };
  function* cut(parts: Iterable<Selection>): Generator<Selection> {
    for (const part of parts) yield* slabsWithin(part, limit ?? MAX_CELL_ELEMENTS);
  }
  return { ...found, parts: cut(found.parts) };
}
