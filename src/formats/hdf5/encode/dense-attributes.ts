// Attributes outside their owner's header: a fractal heap that has each as a "huge" object, and B-trees to find them.
import { lookup3 } from "../structures/lookup3.ts";
import { bytesOf, checksummed, field, joined, padded, roundedUp, signature } from "./bytes.ts";
import type { FileSpace } from "./file-space.ts";

const TREE = { hugeObjects: 1, names: 8, creationOrder: 9 };
/** These are the library's own settings, with which it can add attributes later. */
const NODE = { bytes: 512, splitPercent: 100, mergePercent: 40 };
const HEAP = { idBytes: 8, maxManaged: 4096, width: 4, firstBlock: 1024, maxBlock: 65536, addressBits: 40 };
const CHECKSUMMED_BLOCKS = 2;
const HUGE_ID = 0x10;

/** A B-tree of version 2, whose root is made large enough to be its only node. */
function writeTree(space: FileSpace, type: number, records: Uint8Array[]): number {
  const leaf = checksummed(signature("BTLF"), bytesOf(0, type), Buffer.concat(records));
  const nodeBytes = roundedUp(leaf.length, NODE.bytes);
  const header = checksummed(
    signature("BTHD"),
    bytesOf(0, type),
    field(nodeBytes, 4),
    field(records[0].length, 2),
    field(0, 2),
    bytesOf(NODE.splitPercent, NODE.mergePercent),
    space.address(space.append(padded(leaf, nodeBytes))),
    field(records.length, 2),
    space.length(records.length),
  );
  return space.append(header);
}

/** The objects are numbered from 1. */
function writeHeap(space: FileSpace, objects: Uint8Array[]): number {
  const lengths = (...values: number[]): Buffer => joined(...values.map((value) => space.length(value)));
  const records = objects.map((object, i) =>
    joined(space.address(space.append(object)), lengths(object.length, i + 1)),
  );
  const totalBytes = objects.reduce((total, { length }) => total + length, 0);
  const noManagedObjects = joined(lengths(0), space.address(undefined), lengths(0, 0, 0, 0));
  const noTinyObjects = lengths(0, 0);
  const noRootBlock = joined(field(1, 2), space.address(undefined), field(0, 2));
  const header = checksummed(
    signature("FRHP"),
    bytesOf(0, HEAP.idBytes, 0, 0, 0, CHECKSUMMED_BLOCKS),
    field(HEAP.maxManaged, 4),
    lengths(objects.length),
    space.address(writeTree(space, TREE.hugeObjects, records)),
    noManagedObjects,
    lengths(totalBytes, objects.length),
    noTinyObjects,
    field(HEAP.width, 2),
    lengths(HEAP.firstBlock, HEAP.maxBlock),
    field(HEAP.addressBits, 2),
    noRootBlock,
  );
  return space.append(header);
}

/** Returns the addresses of the heap, of the index by name and, if `ordered`, of that by creation order. */
export function writeDenseAttributes(
  space: FileSpace,
  attributes: { name: string; body: Uint8Array }[],
  ordered: boolean,
): number[] {
  const entries = attributes.map(({ name }, order) => ({
    name: Buffer.from(name),
    hash: lookup3(Buffer.from(name)) >>> 0,
    record: joined(bytesOf(HUGE_ID), field(order + 1, HEAP.idBytes - 1), bytesOf(0), field(order, 4)),
  }));
  const byName = entries
    .toSorted((a, b) => a.hash - b.hash || a.name.compare(b.name))
    .map(({ record, hash }) => joined(record, field(hash, 4)));
  const inOrder = entries.map(({ record }) => record);
  const bodies = attributes.map(({ body }) => body);
  const addresses = [writeHeap(space, bodies), writeTree(space, TREE.names, byName)];
  return ordered ? [...addresses, writeTree(space, TREE.creationOrder, inOrder)] : addresses;
}
