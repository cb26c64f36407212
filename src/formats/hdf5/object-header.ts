// h5wasm does not tell how many of a number's bits are significant, or where they sit, so we read that from the header.
import { damaged } from "../../model/errors.ts";
import { latin1 } from "../../model/text.ts";
import { Cursor } from "../io/cursor.ts";
import type { InputFile } from "../io/input-file.ts";
import type { Superblock } from "./superblock.ts";

export const MESSAGE = { datatype: 3, externalFiles: 7, continuation: 16 } as const;
const SHARED_MESSAGE = 2;
const SHARED_IN_HEAP = 1;
const HEADER_FLAGS = { sizeWidth: 3, tracksAttributeOrder: 4, hasPhaseLimits: 16, hasTimes: 32 };
const MAX_BLOCKS = 100_000;

interface Message {
  type: number;
  shared: boolean;
  start: number;
  size: number;
}

export class ObjectHeader {
  readonly tracksAttributeOrder: boolean;
  private readonly modern: boolean;
  private readonly firstBlock: [start: number, end: number];

  constructor(
    private readonly file: InputFile,
    private readonly superblock: Superblock,
    address: number,
  ) {
    const cursor = new Cursor(file, superblock.base + address, true);
    this.modern = latin1(cursor.bytes(4)) === "OHDR";
    const flags = this.modern ? cursor.skip(1).unsigned(1) : 0;
    this.tracksAttributeOrder = Boolean(flags & HEADER_FLAGS.tracksAttributeOrder);
    cursor.skip((flags & HEADER_FLAGS.hasTimes ? 16 : 0) + (flags & HEADER_FLAGS.hasPhaseLimits ? 4 : 0));
    const size = this.modern ? cursor.unsigned(1 << (flags & HEADER_FLAGS.sizeWidth)) : cursor.skip(4).unsigned(4);
    const start = cursor.position + (this.modern ? 0 : 4);
    this.firstBlock = [start, start + size];
  }

  has(type: number): boolean {
    return this.find(type) !== undefined;
  }

  /** The body of the datatype message; undefined where it lies in the file's heap of shared messages. */
  datatype(followShared = true): Cursor | undefined {
    const message = this.find(MESSAGE.datatype);
    if (!message) return undefined;
    const cursor = new Cursor(this.file, message.start, true);
    cursor.end = message.start + message.size;
    if (!message.shared) return cursor;
    const version = cursor.unsigned(1);
    if (!followShared || (cursor.unsigned(1) === SHARED_IN_HEAP && version === 3)) return undefined;
    if (version === 1) cursor.skip(6 + this.superblock.lengthBytes);
    return new ObjectHeader(this.file, this.superblock, cursor.unsigned(this.superblock.offsetBytes)).datatype(false);
  }

  private find(type: number): Message | undefined {
    for (const message of this.messages()) if (message.type === type) return message;
    return undefined;
  }

  private *messages(): Generator<Message> {
    const { base, offsetBytes, lengthBytes } = this.superblock;
    const prefixBytes = this.modern ? 4 + (this.tracksAttributeOrder ? 2 : 0) : 8;
    // A continuation block of a modern header has a signature in front and a checksum behind.
    const frame = this.modern ? 4 : 0;
    const blocks = [this.firstBlock];
    const cursor = new Cursor(this.file, 0, true);
    for (const [from, to] of blocks) {
      if (blocks.length > MAX_BLOCKS) throw damaged("an object header's blocks form a loop");
      for (let at = from; at + prefixBytes <= to; ) {
        cursor.position = at;
        const type = cursor.unsigned(this.modern ? 1 : 2);
        const size = cursor.unsigned(2);
        const shared = Boolean(cursor.unsigned(1) & SHARED_MESSAGE);
        const start = at + prefixBytes;
        at = start + size;
        if (type === MESSAGE.continuation) {
          cursor.position = start;
          const next = base + cursor.unsigned(offsetBytes);
          blocks.push([next + frame, next + cursor.unsigned(lengthBytes) - frame]);
        } else yield { type, shared, start, size };
      }
    }
  }
}
