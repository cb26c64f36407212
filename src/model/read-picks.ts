import type { Pick } from "./address.ts";
import { collected } from "./in-turn.ts";
import {
  countsOf,
  lastIndex,
  product,
  type Range,
  type Selection,
  scatter,
  slabsOf,
  subrange,
  whole,
} from "./selection.ts";
import { allocateLike, type Values } from "./values.ts";

/** Stored elements with a positive step, and the places in the result where they go. */
interface Run {
  from: Range;
  to: Range;
}

function forwardRun(from: Range, to: Range): Run {
  if (from.step > 0) return { from, to };
  const reverse = (range: Range): Range => ({ start: lastIndex(range), count: range.count, step: -range.step });
  return { from: reverse(from), to: reverse(to) };
}

/** The runs that make up the positions `wanted` of a pick's result: one per block, or one per place in a block. */
function runsOf(pick: Pick, wanted: Range): Run[] {
  const { block } = pick;
  if (block === 1) return [forwardRun(subrange(pick, wanted), { start: 0, count: wanted.count, step: 1 })];
  const stored = (position: number): number =>
    pick.start + Math.floor(position / block) * pick.step + (position % block);
  const runs: Run[] = [];
  const acrossBlocks = block * block < wanted.count;
  for (let at = 0; at < (acrossBlocks ? block : wanted.count); ) {
    const position = wanted.start + at;
    const left = wanted.count - at;
    const count = acrossBlocks ? Math.ceil(left / block) : Math.min(left, block - (position % block));
    runs.push({
      from: { start: stored(position), count, step: acrossBlocks ? pick.step : 1 },
      to: { start: at, count, step: acrossBlocks ? block : 1 },
    });
    at += acrossBlocks ? 1 : count;
  }
  return runs;
}

export const arePlain = (picks: readonly Pick[]): boolean => picks.every(({ block, step }) => block === 1 && step > 0);

function combinations<T>(choices: T[][]): T[][] {
  return choices.reduce<T[][]>((heads, options) => heads.flatMap((head) => options.map((o) => [...head, o])), [[]]);
}

const pickedSizes = (picks: readonly Pick[]): number[] => picks.map(({ count, block }) => count * block);

/** The reads that make up a slab of the result, each with a run for every dimension. */
const readsOf = (picks: readonly Pick[], slab: Selection): Run[][] =>
  combinations(slab.map((wanted, dim) => runsOf(picks[dim], wanted)));

/** Selections of at most `limit` elements that have each picked element between them, in no useful order. */
export function* pickedSelections(picks: readonly Pick[], limit: number): Generator<Selection> {
  for (const slab of slabsOf(pickedSizes(picks), limit))
    for (const runs of readsOf(picks, slab)) yield runs.map(({ from }) => from);
}

export type ReadValues = (selection: Selection) => Promise<Values>;

/** The picked elements in row-major order, at most `limit` at a time. */
export async function* readPickedSlabs(
  read: ReadValues,
  picks: readonly Pick[],
  limit: number,
): AsyncGenerator<Values> {
  const plain = arePlain(picks);
  for (const slab of slabsOf(pickedSizes(picks), limit)) {
    if (plain) {
      yield read(slab.map((wanted, dim) => subrange(picks[dim], wanted)));
      continue;
    }
    const shape = countsOf(slab);
    let result: Values | undefined;
    for (const runs of readsOf(picks, slab)) {
      const piece = await read(runs.map(({ from }) => from));
      const places = runs.map(({ to }) => to);
      result ??= allocateLike(piece, product(shape));
      scatter(result, shape, places, piece);
    }
    if (result) yield result;
  }
}

/** All of the picked elements. Undefined where there are none. */
export async function readPicked(read: ReadValues, picks: readonly Pick[]): Promise<Values | undefined> {
  if (arePlain(picks))
    return picks.some(({ count }) => !count) ? undefined : read(picks.map((pick) => subrange(pick, whole(pick.count))));
  const [values] = await collected(readPickedSlabs(read, picks, Number.POSITIVE_INFINITY));
  return values;
}

/** Reads a selection of what `picks` take from an array. */
export function pickedReader(read: ReadValues, picks: readonly Pick[]): ReadValues {
  return async (selection) => {
    let dim = 0;
    const absolute = picks.map((pick) => (pick.dropped ? pick : { ...pick, ...subrange(pick, selection[dim++]) }));
    return (await readPicked(read, absolute)) ?? new Float64Array();
  };
}
