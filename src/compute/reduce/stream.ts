// Takes a statistic of an input of any size, piece by piece.
import { DataError } from "../../model/errors.ts";
import type { Files } from "../../model/files.ts";
import type { Numbers } from "../../model/numbers.ts";
import { type Piece, piecesOf, readPieces } from "../../model/pieces.ts";
import type { Reducer } from "../../model/recipe.ts";
import {
  blocksOf,
  copyPart,
  countsOf,
  indicesOf,
  product,
  type Range,
  rowMajorStrides,
  type Selection,
  slabsWithin,
} from "../../model/selection.ts";
import { type Row, TALLIES, type Tally } from "./tallies.ts";

const RESULTS_AT_ONCE = 2 ** 22;
/** A median holds its samples, so it goes through the input once for each so many. */
const MEDIAN_SAMPLES = 2 ** 25;

/** A dimension whose samples are gathered. */
export interface Gathered {
  dim: number;
  /** With a positive step. */
  range: Range;
  /** Of the result. */
  size: number;
  /** For each index of the input, that of the result, or -1. Without it, all go to the one. */
  groups?: Int32Array;
}

/** Numbers over some of a field's dimensions, in row-major order. */
export interface Spread {
  dims: number[];
  values: Float64Array;
}

export interface Reduction {
  op: Reducer;
  input: Numbers;
  along: Gathered[];
  /** Weights, or for a trend, the axis. */
  beside?: Spread;
}

export const gatheredAt = (along: Gathered[], dim: number): Gathered | undefined =>
  along.find((one) => one.dim === dim);

/** Groups that lie in separate chunks cost no more one by one than together. */
export const groupsLieApart = ({ chunks }: Numbers, dim: number): boolean => (chunks?.[dim] ?? 1) === 1;

/** Blocks of the result of this shape share no chunk of the input. */
export function chunksOfResult({ input, along }: Reduction): number[] | undefined {
  return input.chunks?.map((chunk, dim) => (groupsLieApart(input, dim) ? 1 : (gatheredAt(along, dim)?.size ?? chunk)));
}

/** The most samples that one result has. */
function depthOf(along: Gathered[]): number {
  const largest = ({ range, size, groups }: Gathered): number => {
    if (!groups) return range.count;
    const counts = new Int32Array(size);
    for (const index of indicesOf(range)) if (groups[index] >= 0) counts[groups[index]]++;
    return counts.reduce((most, count) => Math.max(most, count), 0);
  };
  return product(along.map(largest));
}

/** An index's position in a range, or -1. */
export function placeIn({ start, count, step }: Range, index: number): number {
  const position = (index - start) / step;
  return Number.isInteger(position) && position >= 0 && position < count ? position : -1;
}

/** The stretches of a dimension whose samples belong to the `wanted` results. */
function runsOf({ range, groups }: Gathered, wanted: Range): Range[] {
  if (!groups) return [range];
  const runs: Range[] = [];
  let run: Range | undefined;
  for (const index of indicesOf(range))
    if (placeIn(wanted, groups[index]) < 0) run = undefined;
    else if (run) run.count++;
    else {
      run = { start: index, count: 1, step: range.step };
      runs.push(run);
    }
  return runs;
}

/** The selections of the input that a block of the result is made of. */
function inputsOf({ input, along }: Reduction, block: Selection): Selection[] {
  const all = block.map((range, dim) => gatheredAt(along, dim)?.range ?? range);
  const grouped = along.find(({ groups }) => groups);
  // The last dimension is read in rows, which must have no sample that belongs nowhere.
  if (!grouped || !(groupsLieApart(input, grouped.dim) || grouped.dim === block.length - 1)) return [all];
  return runsOf(grouped, block[grouped.dim]).map((run) => all.with(grouped.dim, run));
}

function addPiece(tally: Tally, { part, values }: Piece, block: Selection, { input, along, beside }: Reduction): void {
  const offsetsBy = (offsetOf: (index: number, dim: number) => number): Int32Array[] =>
    part.map(({ start, count, step }, dim) => new Int32Array(count).map((_, i) => offsetOf(start + i * step, dim)));
  const strides = rowMajorStrides(countsOf(block));
  const gathered = part.map((_, dim) => gatheredAt(along, dim));
  const to = offsetsBy(
    (index, dim) => placeIn(block[dim], gathered[dim] ? (gathered[dim].groups?.[index] ?? 0) : index) * strides[dim],
  );
  const besideStrides = rowMajorStrides(beside?.dims.map((dim) => input.shape[dim]) ?? []);
  const by = beside && offsetsBy((index, dim) => index * (besideStrides[beside.dims.indexOf(dim)] ?? 0));
  const [last, steps] = [part.length - 1, rowMajorStrides(countsOf(part))];
  const offsets = to[last].map((offset) => offset - (gathered[last] ? 0 : to[last][0]));
  const row: Row = {
    values,
    first: 0,
    to: { base: 0, offsets },
    inStep: !gathered[last],
    beside: beside && by && { values: beside.values, base: 0, offsets: by[last] },
  };
  const descend = (dim: number, first: number, base: number, besideBase: number): void => {
    if (dim < last) {
      for (let i = 0; i < part[dim].count; i++)
        if (to[dim][i] >= 0)
          descend(dim + 1, first + i * steps[dim], base + to[dim][i], besideBase + (by?.[dim][i] ?? 0));
      return;
    }
    row.first = first;
    row.to.base = base;
    if (row.beside) row.beside.base = besideBase;
    tally.add(row);
  };
  descend(0, 0, gathered[last] ? 0 : to[last][0], 0);
}

/** A selection of the result, with positive steps. */
export async function reduce(
  reduction: Reduction,
  selection: Selection,
  progress: Files["progress"],
): Promise<Float64Array> {
  const { op, input, along } = reduction;
  const depth = op === "median" ? depthOf(along) : 1;
  if (depth > MEDIAN_SAMPLES)
    throw new DataError(`a median of ${depth} values is too large to take; the limit is ${MEDIAN_SAMPLES}`);
  const limit = Math.min(RESULTS_AT_ONCE, Math.floor(MEDIAN_SAMPLES / depth));
  const chunks = chunksOfResult(reduction);
  const blocks = [...(chunks ? blocksOf(selection, chunks, limit) : [selection])]
    .flatMap((block) => [...slabsWithin(block, limit)])
    .map((block) => ({ block, inputs: inputsOf(reduction, block) }));
  const total = blocks.flatMap(({ inputs }) => inputs).reduce((sum, one) => sum + product(countsOf(one)), 0);
  function* partsOf(inputs: Selection[]): Generator<Selection> {
    for (const one of inputs) yield* piecesOf(input, one);
  }
  const result = new Float64Array(product(countsOf(selection)));
  let done = 0;
  for (const { block, inputs } of blocks) {
    const tally = TALLIES[op](product(countsOf(block)), depth);
    for await (const piece of readPieces(input, partsOf(inputs))) {
      addPiece(tally, piece, block, reduction);
      done += piece.values.length;
      await progress?.(done / total);
    }
    copyPart(result, selection, block, tally.finish());
  }
  return result;
}
