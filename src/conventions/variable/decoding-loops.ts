// The usual decodings, in place and with plain numbers only: every sample of a picture passes here.

import type { FloatArray } from "../../model/values.ts";

/** A search pays while it skips so many values at a time. */
const SKIPPED_BY_SEARCH = 32;
const FREE_SEARCHES = 64;

/** Finds a number from a position on. Float32 is searched for by its bits, which is twice as quick; zero has two forms. */
function searchFor(wanted: number, values: FloatArray): (from: number) => number {
  if (values instanceof Float64Array || wanted === 0 || Math.fround(wanted) !== wanted)
    return (from) => values.indexOf(wanted, from);
  const words = new Int32Array(values.buffer, values.byteOffset, values.length);
  const [bits] = new Int32Array(Float32Array.of(wanted).buffer);
  return (from) => words.indexOf(bits, from);
}

/** The built-in search is quicker than a loop over the stretches between fill values, if those are long. */
export function blankFill(values: FloatArray, fill: number): void {
  const { length } = values;
  const search = searchFor(fill, values);
  let at = search(0);
  for (let searches = 0; at >= 0 && searches < FREE_SEARCHES + at / SKIPPED_BY_SEARCH; searches++) {
    while (at < length && values[at] === fill) values[at++] = Number.NaN;
    at = search(at);
  }
  if (at >= 0) for (; at < length; at++) if (values[at] === fill) values[at] = Number.NaN;
}

export function blankOutside(values: FloatArray, low: number, high: number): void {
  const { length } = values;
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (value < low || value > high) values[i] = Number.NaN;
  }
}

/** Storing rounds the sum. */
export function unpackSingles(values: Float32Array, scale: number, offset: number): void {
  const { length } = values;
  for (let i = 0; i < length; i++) values[i] = Math.fround(values[i] * scale) + offset;
}

export function unpackDoubles(values: Float64Array, scale: number, offset: number): void {
  const { length } = values;
  for (let i = 0; i < length; i++) values[i] = values[i] * scale + offset;
}
