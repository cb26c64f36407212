// Node has threads of its own for reading and for zlib. They also share the first touches of fresh memory, which cost
// more than the reading itself.

import type { InputFile } from "./input-file.ts";
import { type Pattern, payloadOf } from "./strided.ts";

/** As many as Node has such threads. */
const AT_ONCE = 4;
/** Less than this is read sooner than it is handed to a thread. */
export const WORTH_A_THREAD = 2 ** 17;
const SLICE_BYTES = 2 ** 21;

/** Runs a few steps at a time. After a fault it starts no more, and waits for those that run. */
export async function sideBySide<T>(items: Iterable<T>, step: (item: T) => Promise<void>): Promise<void> {
  const queue = items[Symbol.iterator]();
  const faults: unknown[] = [];
  const lane = async (): Promise<void> => {
    try {
      for (let next = queue.next(); !next.done && !faults.length; next = queue.next()) await step(next.value);
    } catch (error) {
      faults.push(error);
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, lane));
  if (faults.length) throw faults[0];
}

function* slicesOf({ offset, axes, run }: Pattern, target: Uint8Array): Generator<[Uint8Array, number]> {
  if (!axes.length) {
    for (let at = 0; at < run; at += SLICE_BYTES)
      yield [target.subarray(at, Math.min(run, at + SLICE_BYTES)), offset + at];
    return;
  }
  const [{ count, stride }, ...inner] = axes;
  const payload = payloadOf(inner, run);
  for (let i = 0; i < count; i++)
    yield* slicesOf({ offset: offset + i * stride, axes: inner, run }, target.subarray(i * payload));
}

/** As `readPattern`, for long runs. `check` throws once the file may no longer be used. */
export function readRuns(file: InputFile, pattern: Pattern, target: Uint8Array, check: () => void): Promise<void> {
  return sideBySide(slicesOf(pattern, target), ([slice, offset]) => file.readInThread(slice, offset, check));
}
