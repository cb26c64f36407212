// Going through a selection of any size, piece by piece.

import type { Numbers } from "./numbers.ts";
import { Scratch } from "./scratch.ts";
import { blocksOf, countsOf, MAX_DENSE_STEP, product, type Selection, slabsWithin } from "./selection.ts";
import type { FloatArray } from "./values.ts";

export const SLAB_ELEMENTS = 2 ** 20;
/** Enough to keep many cores at work. A piece that is larger than this is read alone. */
const MAX_ELEMENTS_AHEAD = 2 ** 23;
const MAX_READS_AHEAD = 16;

export interface Piece<T = FloatArray> {
  part: Selection;
  values: T;
}

const sizeOf = (part: Selection): number => product(countsOf(part));

/** A selection in pieces that are quick to read: of whole chunks, where there are any, so that none is unpacked twice. */
export function piecesOf(
  { chunks }: Pick<Numbers, "chunks">,
  selection: Selection,
  slab = SLAB_ELEMENTS,
): Iterable<Selection> {
  if (chunks && selection.every(({ step }) => step > 0)) return blocksOf(selection, chunks, SLAB_ELEMENTS);
  const skipped = Math.min(MAX_DENSE_STEP, Math.abs(selection.at(-1)?.step ?? 1));
  return slabsWithin(selection, Math.floor(skipped > 1 ? SLAB_ELEMENTS / skipped : slab));
}

/**
 * What `read` gives for each part, in order, while some of the next are being read. Values are good only until the
 * next are asked for. However the loop over them ends, no read is left running.
 */
export async function* readAhead<T>(
  parts: Iterable<Selection>,
  read: (part: Selection, scratch: Scratch) => Promise<T>,
  maxReads = MAX_READS_AHEAD,
): AsyncGenerator<Piece<T>> {
  const running: { part: Selection; scratch: Scratch; values: Promise<T> }[] = [];
  const spare: Scratch[] = [];
  let elements = 0;
  async function* oldest(): AsyncGenerator<Piece<T>> {
    const { part, scratch, values } = running[0];
    yield { part, values: await values };
    running.shift();
    elements -= sizeOf(part);
    spare.push(scratch.reclaim());
  }
  try {
    for (const part of parts) {
      const size = sizeOf(part);
      while (running.length && (running.length >= maxReads || elements + size > MAX_ELEMENTS_AHEAD)) yield* oldest();
      const scratch = spare.pop() ?? Scratch.take();
      const values = read(part, scratch);
      // Its fault is thrown when its turn comes.
      values.catch(() => undefined);
      running.push({ part, scratch, values });
      elements += size;
    }
    while (running.length) yield* oldest();
  } finally {
    for (const scratch of spare) scratch.release();
    await Promise.allSettled(running.map(({ values }) => values));
  }
}

/** The values of each part, on the terms of `readAhead`. The caller may overwrite them. */
export function readPieces(source: Numbers, parts: Iterable<Selection>, maxReads?: number): AsyncGenerator<Piece> {
  return readAhead(parts, (part, scratch) => source.numbers(part, scratch), maxReads);
}

export interface WrittenPieces {
  parts: Iterable<Selection>;
  /** Of the elements in all parts. */
  count: number;
  /** The elements that lie in no part, which all have one value. `values` is what was read `at` one of them. */
  rest?: { value: number; count: number; at: Selection; values: FloatArray };
}

/** As `piecesOf`, but without the chunks that were never written, where there are many. */
export async function writtenPiecesOf(source: Numbers, selection: Selection): Promise<WrittenPieces> {
  const sparse = await source.written?.(selection);
  if (!sparse) return { parts: piecesOf(source, selection), count: sizeOf(selection) };
  function* parts(written: Selection[]): Generator<Selection> {
    for (const part of written) yield* piecesOf(source, part);
  }
  const count = sparse.parts.reduce((sum, part) => sum + sizeOf(part), 0);
  const values = await source.numbers(sparse.gap);
  return {
    parts: parts(sparse.parts),
    count,
    rest: { value: values[0], count: sizeOf(selection) - count, at: sparse.gap, values },
  };
}
