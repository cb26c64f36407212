// Reading a mesh's arrays piece by piece, so that only the result is large.

import { DataError } from "../../model/errors.ts";
import { readAhead, SLAB_ELEMENTS } from "../../model/pieces.ts";
import { product, type Selection, whole } from "../../model/selection.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Variable } from "../variable/variable.ts";

/** In one array of a mesh: 26 million cells of ten corners, or 89 million triangles. */
const MAX_ENTRIES = 2 ** 28;

export function checkEntries(path: string, entries: number): void {
  if (entries <= MAX_ENTRIES) return;
  const [has, most] = [entries, MAX_ENTRIES].map((count) => count.toLocaleString("en-US"));
  throw new DataError(`${path} has ${has} entries, and an array of a mesh may have ${most}`);
}

/** Cuts an array along `dim` alone, where its chunks end. */
export function* runsAlong(shape: number[], chunks: number[] | undefined, dim: number): Generator<Selection> {
  const unit = chunks?.[dim] ?? 1;
  const across = product(shape) / shape[dim];
  const length = unit * Math.max(1, Math.floor(SLAB_ELEMENTS / (unit * across)));
  for (let start = 0; start < shape[dim]; start += length)
    yield shape.map(whole).with(dim, { start, count: Math.min(length, shape[dim] - start), step: 1 });
}

function scale(values: FloatArray, factor: number): void {
  for (let i = 0; i < values.length; i++) values[i] *= factor;
}

/** All of a variable's values times `factor`, in an array of the caller's own. */
export async function readFloats(variable: Variable, factor = 1): Promise<FloatArray> {
  const { path, shape, type } = variable.quantity;
  checkEntries(path, product(shape));
  const isSingle = type.class === "float" && type.bytes <= 4;
  const all = new (isSingle ? Float32Array : Float64Array)(product(shape));
  const runs = all.length ? runsAlong(shape, variable.chunks, 0) : [];
  let at = 0;
  for await (const { values } of readAhead(runs, (run, scratch) => variable.numbers(run, scratch))) {
    all.set(values, at);
    if (factor !== 1) scale(all.subarray(at, at + values.length), factor);
    at += values.length;
  }
  return all;
}
