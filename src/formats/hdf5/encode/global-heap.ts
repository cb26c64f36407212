import { toEight } from "../structures/fields.ts";
import { bytesOf, joined, signature } from "./bytes.ts";
import type { FileSpace } from "./file-space.ts";

const SMALLEST = 4096;
/** Too small for more objects than their 16-bit index can count. */
const LARGEST = 2 ** 18;
/** Of a collection, and of each object in it. */
const PREFIX_BYTES = 16;

interface Collection {
  address: number;
  bytes: Buffer;
  used: number;
  count: number;
}

/** Where sequences, strings of any length and regions lie. Only the collection that is being filled is in memory. */
export class GlobalHeap {
  private collection: Collection | undefined;
  private nextSize = SMALLEST;

  constructor(private readonly space: FileSpace) {}

  /** Stores `object`, and puts its identifier into `target`. */
  put(object: Uint8Array, target: Buffer, at: number): void {
    const needed = PREFIX_BYTES + toEight(object.length);
    const collection = this.withRoomFor(needed);
    const { bytes, used, address } = collection;
    const index = ++collection.count;
    bytes.writeUInt16LE(index, used);
    bytes.writeUInt32LE(object.length, used + 8);
    bytes.set(object, used + PREFIX_BYTES);
    collection.used += needed;
    const { offsetBytes } = this.space.superblock;
    target.writeUIntLE(address, at, Math.min(6, offsetBytes));
    target.writeUInt32LE(index, at + offsetBytes);
  }

  flush(): void {
    if (!this.collection) return;
    const { address, bytes, used } = this.collection;
    // What is left is stated as the object with the index 0.
    if (bytes.length - used >= PREFIX_BYTES) bytes.writeUInt32LE(bytes.length - used, used + 8);
    this.space.write(address, bytes);
    this.collection = undefined;
  }

  private withRoomFor(needed: number): Collection {
    if (this.collection && this.collection.used + needed <= this.collection.bytes.length) return this.collection;
    this.flush();
    // Large objects get a collection each, so that none leaves much of one unused.
    const size = Math.max(needed > this.nextSize / 4 ? SMALLEST : this.nextSize, PREFIX_BYTES + needed);
    this.nextSize = Math.min(LARGEST, 2 * this.nextSize);
    const bytes = Buffer.alloc(size);
    bytes.set(joined(signature("GCOL"), bytesOf(1, 0, 0, 0), this.space.length(size)));
    this.collection = { address: this.space.reserve(size), bytes, used: PREFIX_BYTES, count: 0 };
    return this.collection;
  }
}
