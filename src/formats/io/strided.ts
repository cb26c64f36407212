import type { Selection } from "../../model/selection.ts";
import type { ByteStore } from "./input-file.ts";

/** Skipping fewer bytes than this costs more, in system calls, than reading them. */
const WORTHWHILE_GAP = 4096;
const BATCH_BYTES = 2 ** 20;
/** Up to here a loop is quicker than a call to copy. */
const SHORT_RUN = 64;

/** `count` items that start `stride` bytes apart. */
interface Axis {
  count: number;
  stride: number;
}

/** Runs of `run` bytes, laid out along `axes` (outermost first) from `offset`. */
export interface Pattern {
  offset: number;
  axes: Axis[];
  run: number;
}

export function patternOf(offset: number, selection: Selection, strides: readonly number[], size: number): Pattern {
  const axes = selection
    .map(({ count, step }, dim) => ({ count, stride: step * strides[dim] }))
    .filter(({ count }) => count !== 1);
  let run = size;
  while (axes.at(-1)?.stride === run) run *= axes.pop()?.count ?? 1;
  return { offset: selection.reduce((at, { start }, dim) => at + start * strides[dim], offset), axes, run };
}

/** The bytes from a pattern's first to its last. */
export function spanOf(axes: readonly Axis[], run: number): number {
  return axes.reduce((span, { count, stride }) => span + (count - 1) * stride, run);
}

export const payloadOf = (axes: readonly Axis[], run: number): number => axes.reduce((n, { count }) => n * count, run);

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView => new DataView(buffer, byteOffset, length);

/** Packs a pattern of bytes in memory into `target`, and returns how many that was. */
export function copyPattern(source: Uint8Array, { offset, axes, run }: Pattern, target: Uint8Array): number {
  const [words, targetWords] = [viewOf(source), viewOf(target)];
  const { count, stride } = axes.at(-1) ?? { count: 1, stride: 0 };
  const copyRow = (start: number, to: number): void => {
    for (let from = start, at = to, end = to + count * run; at < end; from += stride, at += run)
      if (run > SHORT_RUN) target.set(source.subarray(from, from + run), at);
      else if (run & 3) for (let i = 0; i < run; i++) target[at + i] = source[from + i];
      else for (let i = 0; i < run; i += 4) targetWords.setInt32(at + i, words.getInt32(from + i, true), true);
  };
  let written = 0;
  const descend = (depth: number, base: number): void => {
    if (depth < axes.length - 1)
      for (let i = 0; i < axes[depth].count; i++) descend(depth + 1, base + i * axes[depth].stride);
    else {
      copyRow(base, written);
      written += count * run;
    }
  };
  descend(0, offset);
  return written;
}

/** Packs a pattern of stored bytes into `target`, with one read for runs that lie close together. */
export function readPattern(store: ByteStore, { offset, axes, run }: Pattern, target: Uint8Array): void {
  if (!axes.length) {
    store.readInto(target.subarray(0, run), offset);
    return;
  }
  const [{ count, stride }, ...inner] = axes;
  const payload = payloadOf(inner, run);
  if (stride - payload > WORTHWHILE_GAP || stride > BATCH_BYTES) {
    for (let i = 0; i < count; i++)
      readPattern(store, { offset: offset + i * stride, axes: inner, run }, target.subarray(i * payload));
    return;
  }
  const perBatch = Math.min(count, Math.floor(BATCH_BYTES / stride));
  const buffer = new Uint8Array(spanOf([{ count: perBatch, stride }, ...inner], run));
  for (let first = 0; first < count; first += perBatch) {
    const batch = [{ count: Math.min(perBatch, count - first), stride }, ...inner];
    store.readInto(buffer.subarray(0, spanOf(batch, run)), offset + first * stride);
    copyPattern(buffer, { offset: 0, axes: batch, run }, target.subarray(first * payload));
  }
}
