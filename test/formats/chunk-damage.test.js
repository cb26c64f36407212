// A damaged chunk index gives an error or the true values, and never hangs.
import { closeSync, copyFileSync, openSync, readFileSync, writeSync } from "node:fs";
import fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { StoredValues } from "../../src/formats/hdf5/stored-values.ts";
import { lookup3 } from "../../src/formats/hdf5/structures/lookup3.ts";
import { DataError, unlessFaulty } from "../../src/model/errors.ts";
import { product, whole } from "../../src/model/selection.ts";
import { chunkFixture, NEVER_STOPPED, openHdf5, trueValues, writtenCorners } from "../support/chunks.js";
import { scratch } from "../support/files.js";

const RUNS = 150 * Number(process.env.FUZZ_RUNS ?? 1);
const closers = [];
afterAll(() => {
  for (const close of closers) close();
});

/** A dataset in a copy of its file, with the stretches of it that its index takes up. */
async function victim(fileName, name) {
  const { path, source: original, datasets } = await chunkFixture(fileName);
  original.close();
  const dataset = datasets.find((one) => one.name === name);
  const copy = scratch(`${closers.length}.h5`);
  copyFileSync(path, copy);
  const [source, descriptor, bytes] = [await openHdf5(copy), openSync(copy, "r+"), readFileSync(path)];
  closers.push(() => [source.close(), closeSync(descriptor)]);
  const { file, address } = source.place(dataset.path);
  const stored = file.dataset(address, dataset.path);
  const selections =
    product(dataset.shape) < 2 ** 15
      ? [dataset.shape.map(whole)]
      : writtenCorners(dataset).map((corner) =>
          corner.map((start, dim) => ({ start, count: dataset.chunks[dim], step: 1 })),
        );

  /** Each with an index that has remembered nothing. */
  const read = async () => {
    const values = new StoredValues(file.input, file.objects, stored);
    const parts = await Promise.all(selections.map((selection) => values.read(selection, NEVER_STOPPED)));
    await values.written(dataset.shape.map(whole));
    return parts.map((part) => part.join()).join();
  };
  const nodes = new Map();
  const { read: readBytes } = file.input;
  file.input.read = (start, length) => {
    nodes.set(start, length);
    return readBytes.call(file.input, start, length);
  };
  const truth = selections.map((selection) => trueValues(dataset, selection).join()).join();
  expect(await read()).toBe(truth);
  file.input.read = readBytes;

  async function readWith(start, changed) {
    writeSync(descriptor, changed, 0, changed.length, start);
    try {
      return await read();
    } finally {
      writeSync(descriptor, bytes, start, changed.length, start);
    }
  }
  const copies = [...nodes].map(([start, length]) => ({
    start,
    copy: () => Buffer.from(bytes.subarray(start, start + length)),
  }));
  return { truth, nodes: copies, readWith, base: file.superblock.base };
}

const byte = fc.oneof(fc.constantFrom(0, 1, 0x7f, 0x80, 0xff), fc.nat(255));
const edits = (most) => fc.array(fc.tuple(fc.noBias(fc.nat(2 ** 20)), byte), { minLength: 1, maxLength: most });
const anyOf = (nodes) => fc.noBias(fc.nat(nodes.length - 1)).map((i) => nodes[i]);

/** Where the checksum of a node lies. A node may have been read with more than belongs to it. */
function checksumAt(bytes) {
  if (lookup3(bytes.subarray(0, -4)) === bytes.readUInt32LE(bytes.length - 4)) return bytes.length - 4;
  for (let end = 6; ; end++) if (lookup3(bytes.subarray(0, end)) === bytes.readUInt32LE(end)) return end;
}

const CHECKED = [
  ["newer", "fixed masked"],
  ["newer", "extensible middle"],
  ["newer", "extensible last"],
  ["newer", "tree2 masked"],
  ["large-indexes", "fixed paged"],
  ["large-indexes", "extensible paged"],
  ["large-indexes", "tree2 deep"],
  ["large-indexes", "tree2 deeper"],
];

test.each(CHECKED)(
  "in %s, any damage to the index of %s is found; with a forged checksum, it ends cleanly",
  async (...names) => {
    const { truth, nodes, readWith } = await victim(...names);
    const sized = nodes.map((node) => ({ ...node, end: checksumAt(node.copy()) }));
    const property = fc.asyncProperty(anyOf(sized), edits(4), async ({ start, copy, end }, changes) => {
      const bytes = copy();
      // Counts and pointers come first.
      for (const [at, value] of changes) bytes[(at >> 1) % (at % 2 ? end : Math.min(end, 48))] = value;
      if (bytes.equals(copy())) expect(await readWith(start, bytes)).toBe(truth);
      else await expect(readWith(start, bytes)).rejects.toThrow(DataError);
      bytes.writeUInt32LE(lookup3(bytes.subarray(0, end)), end);
      await unlessFaulty(() => readWith(start, bytes));
    });
    await fc.assert(property, { numRuns: RUNS / 3, endOnFailure: true });
  },
);

/** The oldest index has no checksum. Its nodes have a head, and entries of a size, a mask, a key and an address. */
const HEAD_BYTES = 24;
const entryBytes = (rank) => 8 + 8 * (rank + 1) + 8;

test.each([
  ["tree1 <i2 gzip", 2],
  ["tree1 deep", 3],
  ["tree1 shrunk", 2],
])("a changed byte in the unchecked index of %s gives an error or the true values", async (name, rank) => {
  const { truth, nodes, readWith } = await victim("older", name);
  const property = fc.asyncProperty(anyOf(nodes), edits(1), async ({ start, copy }, [[seed, value]]) => {
    const bytes = copy();
    const at = (seed >> 2) % (seed % 4 ? bytes.length : 8);
    bytes[at] = value;
    const values = await unlessFaulty(() => readWith(start, bytes));
    // Nothing tells raw values from other bytes, so a chunk without a filter can be pointed elsewhere.
    const isAddress =
      bytes[5] === 0 && at >= HEAD_BYTES && (at - HEAD_BYTES) % entryBytes(rank) >= entryBytes(rank) - 8;
    if (name.includes("gzip") || !isAddress) expect(values ?? truth).toBe(truth);
  });
  await fc.assert(property, { numRuns: RUNS, endOnFailure: true });
});

test("a node that is its own child is an error", async () => {
  const { nodes, readWith, base } = await victim("older", "tree1 deep");
  const [{ start, copy }] = nodes;
  const root = copy();
  root.writeBigUInt64LE(BigInt(start - base), HEAD_BYTES + entryBytes(3) - 8);
  await expect(readWith(start, root)).rejects.toThrow(/nodes that do not fit together/);
});

test("a root that has lost its level, or its last child, is an error", async () => {
  const { nodes, readWith } = await victim("older", "tree1 deep");
  const [{ start, copy }] = nodes;
  await expect(readWith(start, copy().fill(0, 5, 6))).rejects.toThrow(DataError);
  await expect(readWith(start, copy().fill(copy()[6] - 1, 6, 7))).rejects.toThrow(DataError);
});

test("a chunk that claims 4 GB is refused before anything is set aside for it", async () => {
  const { nodes, readWith } = await victim("older", "tree1 <i2 gzip");
  const [{ start, copy }] = nodes;
  const root = copy();
  root.writeUInt32LE(2 ** 32 - 1, HEAD_BYTES + 8 * entryBytes(2));
  await expect(readWith(start, root)).rejects.toThrow(/impossible size/);
});
