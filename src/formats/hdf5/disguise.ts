// The HDF5 library converts what it reads, and fails on types and heaps that are sound. Shown a header in which the
// type is a plain string of the same size, it only finds and unpacks the bytes, and leaves their meaning to us.

import type { CacheImage } from "./cache-image.ts";
import { PADDING } from "./datatype.ts";
import { CLASS } from "./structures/bit-layout.ts";
import { CHECKSUM_BYTES, type Piece } from "./structures/fields.ts";
import { lookup3 } from "./structures/lookup3.ts";
import { MESSAGE, type Message, type ObjectHeader } from "./structures/object-header.ts";

const STRING_MESSAGE_BYTES = 8;
const VERSION_1 = 1 << 4;
const CONSTANT = 1;
const UNKNOWN_MESSAGE = 255;

/** A copy of the block that holds a message, after `change` and with its checksum renewed. */
function changedBlock({ block }: Message, change: (bytes: Buffer) => void): Piece {
  const bytes = Buffer.from(block.bytes);
  change(bytes);
  const end = bytes.length - CHECKSUM_BYTES;
  if (block.checked) bytes.writeUInt32LE(lookup3(bytes.subarray(0, end)), end);
  return { address: block.address, bytes };
}

/** Undefined where the header has no room for it. */
export function disguiseType(header: ObjectHeader, elementBytes: number): Piece | undefined {
  const message = header.find(MESSAGE.datatype);
  if (!message || message.body.length < STRING_MESSAGE_BYTES) return undefined;
  const start = message.body.byteOffset - message.block.bytes.byteOffset;
  return changedBlock(message, (bytes) => {
    bytes[message.flagsAt] = CONSTANT;
    bytes.set([VERSION_1 | CLASS.string, PADDING.nuls, 0, 0], start);
    bytes.writeUInt32LE(elementBytes, start + 4);
  });
}

/** The library fails on some cache images, so it is shown a file without one, with each structure in its place. */
export function dissolveImage({ pieces, message }: CacheImage): Piece[] {
  if (!message) return [];
  const { flagsAt, block } = message;
  const typeAt = flagsAt - (block.checked ? 3 : 4);
  return [
    ...pieces,
    changedBlock(message, (bytes) => bytes.fill(UNKNOWN_MESSAGE, typeAt, typeAt + 1).fill(0, flagsAt, flagsAt + 1)),
  ];
}
