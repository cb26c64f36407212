// h5wasm gives a dataset one filter. To get shuffle before gzip, the dataset is made with a gzip filter that has spare
// parameters, and before any chunk is written, that message in its header is replaced by one with both filters.
import { closeSync, openSync, writeSync } from "node:fs";
import { Cursor } from "../io/cursor.ts";
import { InputFile } from "../io/input-file.ts";
import { readSuperblock } from "./superblock.ts";

export const GZIP_LEVEL = 4;
export const ROOM_FOR_SHUFFLE = [GZIP_LEVEL, 0x46554853, 0x46554853, 0x46554853];

const FILTERS = { gzip: 1, shuffle: 2 };
const OPTIONAL = 1;
const HEADER_FLAGS = { sizeBits: 3, phases: 16, times: 32 };

/** Bob Jenkins's lookup3 hash, with which HDF5 checks its headers. */
function lookup3(bytes: Uint8Array): number {
  const words = new Uint32Array(3 * Math.ceil(bytes.length / 12));
  new Uint8Array(words.buffer).set(bytes);
  const state = new Uint32Array(3).fill(0xdeadbeef + bytes.length);
  const rotated = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));
  for (let at = 0; at < words.length; at += 3) {
    for (const k of [0, 1, 2]) state[k] += words[at + k];
    if (at + 3 === words.length) break;
    for (const [round, bits] of [4, 6, 8, 16, 19, 4].entries()) {
      const [target, next, other] = [round % 3, (round + 1) % 3, (round + 2) % 3];
      state[target] = (state[target] - state[other]) ^ rotated(state[other], bits);
      state[other] += state[next];
    }
  }
  for (const [round, bits] of [14, 11, 25, 16, 4, 14, 24].entries()) {
    const [target, other] = [(round + 2) % 3, (round + 1) % 3];
    state[target] = (state[target] ^ state[other]) - rotated(state[other], bits);
  }
  return state[2];
}

/** A filter pipeline message of version 2. */
function pipeline(...filters: [id: number, flags: number, parameters: number[]][]): Buffer {
  const parts = filters.flatMap(([id, flags, parameters]) => [
    Uint16Array.of(id, flags, parameters.length),
    Uint32Array.from(parameters),
  ]);
  return Buffer.concat([Uint8Array.of(2, filters.length), ...parts.map(({ buffer }) => new Uint8Array(buffer))]);
}

/** `datasets` has each one's address and the size of its elements. The library must have closed the file. */
export function addShuffle(path: string, datasets: [address: number, elementBytes: number][]): void {
  const input = new InputFile(path);
  const descriptor = openSync(path, "r+");
  try {
    const { base } = readSuperblock(input);
    const placeholder = pipeline([FILTERS.gzip, 0, ROOM_FOR_SHUFFLE]);
    for (const [address, elementBytes] of datasets) {
      const start = base + address;
      const cursor = new Cursor(input, start + 5, true);
      const flags = cursor.unsigned(1);
      cursor.skip((flags & HEADER_FLAGS.times ? 16 : 0) + (flags & HEADER_FLAGS.phases ? 4 : 0));
      const length = cursor.unsigned(1 << (flags & HEADER_FLAGS.sizeBits)) + cursor.position - start;
      const header = Buffer.from(input.read(start, length + 4));
      const at = header.indexOf(placeholder);
      if (at < 0 || header.readUInt32LE(length) !== lookup3(header.subarray(0, length)))
        throw new Error("the HDF5 library wrote a header of an unexpected form");
      header
        .fill(0, at, at + placeholder.length)
        .set(pipeline([FILTERS.shuffle, OPTIONAL, [elementBytes]], [FILTERS.gzip, OPTIONAL, [GZIP_LEVEL]]), at);
      header.writeUInt32LE(lookup3(header.subarray(0, length)), length);
      writeSync(descriptor, header, 0, header.length, start);
    }
  } finally {
    closeSync(descriptor);
    input.close();
  }
}
