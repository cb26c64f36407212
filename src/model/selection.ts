import { DataError } from "./errors.ts";
import type { FloatArray, Value, Values } from "./values.ts";
import { allocateLike } from "./values.ts";

export interface Range {
  start: number;
  count: number;
  step: number;
}

/** A range for each dimension. A `Source` takes positive steps only. */
export type Selection = readonly Range[];

export const whole = (size: number): Range => ({ start: 0, count: size, step: 1 });
export const single = (index: number): Range => ({ start: index, count: 1, step: 1 });
export const lastIndex = ({ start, count, step }: Range): number => start + (count - 1) * step;

export const positionIn = ({ start, step }: Range, index: number): number => Math.round((index - start) / step);

export function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

export function countsOf(selection: Selection): number[] {
  return selection.map(({ count }) => count);
}

/** The part of `outer` that `inner` picks by position. */
export function subrange(outer: Range, inner: Range): Range {
  return { start: outer.start + inner.start * outer.step, count: inner.count, step: outer.step * inner.step };
}

export function rowMajorStrides(shape: readonly number[], unit = 1): number[] {
  return shape.map((_, dim) => unit * product(shape.slice(dim + 1)));
}

/** The indices of the element at a position of a row-major array. */
export const indicesAt = (shape: readonly number[], position: number): number[] =>
  rowMajorStrides(shape).map((stride, dim) => Math.floor(position / stride) % shape[dim]);

/** In row-major order, over the dimensions of `a`. */
export function compareIndices(a: readonly number[], b: readonly number[]): number {
  for (let dim = 0; dim < a.length; dim++) if (a[dim] !== b[dim]) return a[dim] - b[dim];
  return 0;
}

export function checkSelection(selection: Selection, shape: readonly number[]): void {
  const fits = (range: Range, dim: number): boolean =>
    range.count === 0 || (range.start >= 0 && range.step > 0 && lastIndex(range) < shape[dim]);
  if (selection.length !== shape.length || !selection.every(fits))
    throw new DataError(`the selection does not fit the shape [${shape.join(", ")}]`);
}

/** The flat positions of the selected elements in a row-major array of `shape`. Steps may be negative. */
export function forEachPosition(
  selection: Selection,
  shape: readonly number[],
  visit: (position: number, ordinal: number) => void,
): void {
  const strides = rowMajorStrides(shape);
  let ordinal = 0;
  const descend = (dim: number, base: number): void => {
    const { start, count, step } = selection[dim];
    const innermost = dim === shape.length - 1;
    for (let i = 0, at = base + start * strides[dim]; i < count; i++, at += step * strides[dim]) {
      if (innermost) visit(at, ordinal++);
      else descend(dim + 1, at);
    }
  };
  if (shape.length) descend(0, 0);
  else visit(0, 0);
}

/** Writes `piece` into the selected elements of `target`. */
export function scatter(target: Values, shape: readonly number[], selection: Selection, piece: Values): void {
  forEachPosition(selection, shape, (position, ordinal) => {
    (target as Value[])[position] = piece[ordinal];
  });
}

/** Cuts an array into blocks of at most `limit` elements that follow one another in row-major order. */
export function* slabsOf(shape: readonly number[], limit: number): Generator<Selection> {
  if (shape.includes(0)) return;
  if (product(shape) <= limit) {
    yield shape.map(whole);
    return;
  }
  const [rows, ...rest] = shape;
  const rowsPerSlab = Math.max(1, Math.floor(limit / product(rest)));
  for (let start = 0; start < rows; start += rowsPerSlab) {
    const range = { start, count: Math.min(rowsPerSlab, rows - start), step: 1 };
    for (const inner of slabsOf(rest, limit)) yield [range, ...inner];
  }
}

/** An array over some of a block's dimensions, in any order, repeated along the others. */
export function broadcast(values: FloatArray, dims: number[], counts: number[]): FloatArray {
  if (values.length === product(counts) && dims.every((dim, i) => i === 0 || dim > dims[i - 1])) return values;
  const strides = rowMajorStrides(dims.map((dim) => counts[dim]));
  const steps = counts.map((count, dim) => ({ start: 0, count, step: strides[dims.indexOf(dim)] ?? 0 }));
  const result = allocateLike(values, product(counts)) as FloatArray;
  forEachPosition(
    steps,
    counts.map(() => 1),
    (position, ordinal) => {
      result[ordinal] = values[position];
    },
  );
  return result;
}

/** The part of a range that lies in chunk number `index` of a dimension. Its count is below 1 if there is none. */
export function withinChunk({ start, count, step }: Range, chunk: number, index: number): Range {
  const first = Math.max(0, Math.ceil((index * chunk - start) / step));
  const end = Math.min(count, Math.ceil(((index + 1) * chunk - start) / step));
  return { start: start + first * step, count: end - first, step };
}

/** The chunks that a range touches: how many, the number of each, and whether a chunk is among them. */
export function chunksAlong(
  range: Range,
  chunk: number,
): { count: number; at(ordinal: number): number; has(index: number): boolean } {
  const { start, count, step } = range;
  const [first, last] = [Math.floor(start / chunk), Math.floor(lastIndex(range) / chunk)];
  if (step <= chunk)
    return {
      count: last - first + 1,
      at: (ordinal) => first + ordinal,
      has: (index) => index >= first && index <= last,
    };
  return {
    count,
    at: (ordinal) => Math.floor((start + ordinal * step) / chunk),
    has: (index) => withinChunk(range, chunk, index).count > 0,
  };
}

/** Cuts a selection into blocks of whole chunks, of about `limit` stored elements each, so that no chunk is met twice. */
export function* blocksOf(selection: Selection, chunks: readonly number[], limit: number): Generator<Selection> {
  if (selection.some(({ count }) => count === 0)) return;
  const along = selection.map((range, dim) => chunksAlong(range, chunks[dim]));
  for (const slab of slabsOf(
    along.map(({ count }) => count),
    Math.max(1, Math.floor(limit / product(chunks))),
  ))
    yield slab.map(({ start, count }, dim) => {
      const [first, last] = [start, start + count - 1].map((i) =>
        withinChunk(selection[dim], chunks[dim], along[dim].at(i)),
      );
      return { ...first, count: positionIn(first, last.start) + last.count };
    });
}

/** Up to this step along the last dimension, it is quicker to read every element and then pick. */
export const MAX_DENSE_STEP = 64;

/** How many stored elements must be unpacked to read a selection. */
export function elementsTouched(selection: Selection, chunks: readonly number[] | undefined): number {
  return product(
    selection.map((range, dim) => {
      const chunk = chunks?.[dim] ?? 1;
      const spanned = Math.abs(Math.floor(lastIndex(range) / chunk) - Math.floor(range.start / chunk)) + 1;
      return chunk * Math.min(range.count, spanned);
    }),
  );
}

/** Every `stride`th of a range. */
export const strided = (range: Range, stride: number): Range =>
  subrange(range, { start: 0, count: Math.ceil(range.count / stride), step: stride });

export function indicesOf({ start, count, step }: Range): Float64Array {
  return Float64Array.from({ length: count }, (_, i) => start + i * step);
}

/** Cuts a selection into parts of at most `limit` elements that follow one another in row-major order. */
export function* slabsWithin(selection: Selection, limit: number): Generator<Selection> {
  for (const slab of slabsOf(countsOf(selection), limit)) yield slab.map((part, dim) => subrange(selection[dim], part));
}

/** Puts the values of `part` in their places among those of `selection`. An element may have several values. */
export function copyPart(target: Values, selection: Selection, part: Selection, values: Values): void {
  const width = values.length / product(countsOf(part));
  const places = part.map(({ start, count }, dim) => ({ start: positionIn(selection[dim], start), count, step: 1 }));
  const last = places.pop();
  const rowLength = (last?.count ?? 1) * width;
  forEachPosition(last ? [...places, single(last.start)] : [], countsOf(selection), (position, row) => {
    const [from, to] = [row * rowLength, position * width];
    if (Array.isArray(values)) for (let i = 0; i < rowLength; i++) target[to + i] = values[from + i];
    else (target as FloatArray).set((values as FloatArray).subarray(from, from + rowLength), to);
  });
}
