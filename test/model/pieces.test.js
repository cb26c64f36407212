import { setImmediate } from "node:timers/promises";
import { expect, test } from "vitest";
import { readAhead, writtenPiecesOf } from "../../src/model/pieces.ts";
import { single, whole } from "../../src/model/selection.ts";

const parts = (count) => Array.from({ length: count }, (_, index) => [single(index)]);

/** Reads that finish out of order, and count how many are at work. */
function slowReader(failing = []) {
  const state = { running: 0, most: 0, buffers: new Set() };
  const read = async ([{ start }], scratch) => {
    state.most = Math.max(state.most, ++state.running);
    const values = scratch.array(Float64Array, 1).fill(start);
    state.buffers.add(values.buffer);
    for (let turn = 0; turn < 5 - (start % 5); turn++) await setImmediate();
    state.running--;
    if (failing.includes(start)) throw new Error(`fault ${start}`);
    return values;
  };
  return { state, read };
}

test("pieces come in order, from a bounded number of reads and buffers", async () => {
  const { state, read } = slowReader();
  const seen = [];
  for await (const { part, values } of readAhead(parts(40), read, 4)) {
    await setImmediate();
    seen.push([part[0].start, values[0]]);
  }
  expect(seen).toEqual(parts(40).map((_, index) => [index, index]));
  expect([state.most, state.buffers.size]).toEqual([4, 4]);
});

test("the first fault in order is thrown, with no read left running", async () => {
  const { state, read } = slowReader([6, 8]);
  const seen = [];
  const walk = async () => {
    for await (const { values } of readAhead(parts(40), read, 4)) seen.push(values[0]);
  };
  await expect(walk()).rejects.toThrow("fault 6");
  expect([seen.length, state.running]).toEqual([6, 0]);
});

test("leaving the loop leaves no read running", async () => {
  const { state, read } = slowReader([2]);
  for await (const _ of readAhead(parts(40), read)) break;
  expect(state.running).toBe(0);
});

test("what was never written is counted, and read only once", async () => {
  const source = {
    chunks: [10],
    numbers: async () => Float32Array.of(7),
    written: async () => ({ parts: [[{ start: 20, count: 10, step: 1 }]], gap: [single(0)] }),
  };
  const { parts, rest } = await writtenPiecesOf(source, [whole(1000)]);
  expect([[...parts], rest]).toMatchObject([[[{ start: 20, count: 10, step: 1 }]], { value: 7, count: 990 }]);
});
