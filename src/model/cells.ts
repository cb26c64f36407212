import { blocksOf, countsOf, product, type Selection, whole, withinChunk } from "./selection.ts";

const MAX_CELLS = 2 ** 20;

export interface Cells {
  /** In row-major order. */
  parts: Selection[];
  /** Of the elements in all parts. */
  count: number;
  /** The first element that lies in none. */
  gap: Selection;
}

/** Those cells of a grid over an array that hold some of `written`. Undefined where that is all of them, or very many. */
export function cellsHolding(written: Selection[], shape: number[], cell: number[]): Cells | undefined {
  const all = shape.map(whole);
  const keyOf = (around: Selection): string => around.map(({ start }) => start).join();
  const cells = new Map<string, Selection>();
  for (const part of written)
    for (const block of blocksOf(part, cell, 1)) {
      const around = block.map(({ start }, dim) => withinChunk(all[dim], cell[dim], Math.floor(start / cell[dim])));
      if (cells.set(keyOf(around), around).size > MAX_CELLS) return undefined;
    }
  const parts = [...cells.values()].sort((a, b) => a.map(({ start }, dim) => start - b[dim].start).find(Boolean) ?? 0);
  const count = parts.reduce((sum, part) => sum + product(countsOf(part)), 0);
  for (const around of blocksOf(all, cell, 1))
    if (!cells.has(keyOf(around))) return { parts, count, gap: around.map((range) => ({ ...range, count: 1 })) };
  return undefined;
}
