// What the six kinds of chunk index have in common. Each reads only the nodes that a question leads to.

import { type DataError, damaged } from "../../../model/errors.ts";
import { compareIndices } from "../../../model/selection.ts";
import type { Addressed, Fields } from "../structures/fields.ts";

/** Of the index's nodes, which bounds its memory. */
const MAX_KEPT_NODES = 256;
const MASK_BYTES = 4;

/** Where a chunk lies in its dataset, counted in chunks. */
export type Place = number[];

export interface Location {
  address: number;
  bytes: number;
  /** Has a bit for each filter that was left out. */
  skipped: number;
}

/** Returns false to stop. */
export type Visitor = (place: Place, location: Location) => boolean;

/**
 * Visits each written chunk in the box from `low` to `high` once, and may visit others that the index holds between
 * those two. Returns false if it was stopped.
 */
export type ChunkIndex = (low: Place, high: Place, visit: Visitor) => boolean;

/** What a dataset's header says of its index. */
export interface IndexPointer {
  /** 0 for a B-tree of version 1; the others have the number that the message gives. */
  kind: number;
  /** Infinity where no chunk was written. */
  address: number;
  elementBytes: number;
  /** Chunks that reach past the dataset's edge have passed no filter. */
  bareEdges?: boolean;
  /** Of a single chunk that is filtered. */
  only?: { bytes: number; skipped: number };
}

/** What an index is an index of. */
export interface Indexed {
  file: Addressed;
  address: number;
  chunks: number[];
  /** Of a chunk before any filter. */
  chunkBytes: number;
  filtered: boolean;
  /** How many chunks each dimension can ever have, which may be Infinity. */
  limits: number[];
}

export const badIndex = (what: string): DataError => damaged(`the index of a dataset's chunks ${what}`);
export const impossibleForm = (): DataError => badIndex("has an impossible form");

/** How many of the places, which rise, come before `place`. */
export function countBefore(places: Place[], place: Place): number {
  let [low, high] = [0, places.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (compareIndices(place, places[middle]) > 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function checkRising(places: Place[]): void {
  for (let i = 1; i < places.length; i++)
    if (!(compareIndices(places[i - 1], places[i]) < 0)) throw badIndex("is out of order");
}

/** Gives a function that remembers what `read` made of the nodes at recent addresses. */
export function nodeCache<Node>(): (address: number, read: () => Node) => Node {
  const nodes = new Map<number, Node>();
  return (address, read) => {
    let node = nodes.get(address);
    if (node) return node;
    node = read();
    if (nodes.size >= MAX_KEPT_NODES) nodes.delete(nodes.keys().next().value as number);
    nodes.set(address, node);
    return node;
  };
}

/** Reads the entries of the newer indexes. That of a filtered chunk has a size, in the bytes that are left over. */
export function locationReader(indexed: Indexed, entryBytes: number): (fields: Fields) => Location {
  const { file, filtered, chunkBytes } = indexed;
  const sizeBytes = entryBytes - file.superblock.offsetBytes - (filtered ? MASK_BYTES : 0);
  if (filtered ? sizeBytes < 1 || sizeBytes > 8 : sizeBytes !== 0) throw impossibleForm();
  return (fields) => ({
    address: fields.address(),
    bytes: filtered ? fields.unsigned(sizeBytes) : chunkBytes,
    skipped: filtered ? fields.unsigned(MASK_BYTES) : 0,
  });
}
