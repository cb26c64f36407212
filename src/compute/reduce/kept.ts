// Recent results, so that what is read twice, or in other pieces, is computed once.
import { countsOf, lastIndex, product, type Range, rowMajorStrides, type Selection } from "../../model/selection.ts";
import { placeIn } from "./stream.ts";

const MAX_VALUES = 2 ** 25;
const MAX_BLOCKS = 4096;

interface Block {
  key: string;
  selection: Selection;
  values: Float64Array;
}

/** Of all files, from the least recently used. */
const blocks = new Set<Block>();
let held = 0;

function keep(block: Block): void {
  if (block.values.length > MAX_VALUES) return;
  blocks.add(block);
  held += block.values.length;
  for (const oldest of blocks) {
    if (held <= MAX_VALUES && blocks.size <= MAX_BLOCKS) break;
    blocks.delete(oldest);
    held -= oldest.values.length;
  }
}

export const forwards = ({ start, count, step }: Range): Range =>
  step > 0 ? { start, count, step } : { start: lastIndex({ start, count, step }), count, step: -step };

const overlap = (a: Range, b: Range): boolean => a.start <= lastIndex(b) && b.start <= lastIndex(a);

/** Undefined unless the blocks have all of the selection between them. */
function assembled(from: Block[], selection: Selection): Float64Array | undefined {
  const size = product(countsOf(selection));
  if (from.reduce((sum, { values }) => sum + values.length, 0) < size) return undefined;
  const [result, filled] = [new Float64Array(size), new Uint8Array(size)];
  const strides = rowMajorStrides(countsOf(selection));
  for (const { selection: own, values } of from) {
    const ownStrides = rowMajorStrides(countsOf(own));
    const places = selection.map(({ start, count, step }, dim) =>
      new Int32Array(count).map((_, i) => placeIn(own[dim], start + i * step)),
    );
    const copy = (dim: number, to: number, at: number): void => {
      const along = places[dim];
      for (let i = 0; i < along.length; i++) {
        if (along[i] < 0) continue;
        if (dim < places.length - 1) copy(dim + 1, to + i * strides[dim], at + along[i] * ownStrides[dim]);
        else {
          result[to + i] = values[at + along[i]];
          filled[to + i] = 1;
        }
      }
    };
    copy(0, 0, 0);
  }
  return filled.includes(0) ? undefined : result;
}

/**
 * Reads the values that `key` names, from memory where it can. It computes one selection at a time, which bounds memory.
 * Work in progress is not shared with other readers: they may be cancelled, or have to wait for this one.
 */
export function keptReader(
  key: string,
  compute: (selection: Selection) => Promise<Float64Array>,
): (selection: Selection) => Promise<Float64Array> {
  async function read(wanted: Selection): Promise<Float64Array> {
    if (wanted.some(({ count }) => !count)) return new Float64Array();
    const selection = wanted.map(forwards);
    const near = [...blocks].filter(
      (block) => block.key === key && block.selection.every((range, dim) => overlap(range, selection[dim])),
    );
    for (const block of near) if (blocks.delete(block)) blocks.add(block);
    const known = assembled(near, wanted);
    if (known) return known;
    const block = { key, selection, values: await compute(selection) };
    keep(block);
    return assembled([block], wanted) as Float64Array;
  }
  let queue: Promise<unknown> = Promise.resolve();
  return (selection) => {
    const values = queue.then(() => read(selection));
    queue = values.catch(() => undefined);
    return values;
  };
}
