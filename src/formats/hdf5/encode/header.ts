// The header of an object: its messages, put in the place of those that the library gave it.
import { DataError } from "../../../model/errors.ts";
import { CHECKSUM_BYTES } from "../structures/fields.ts";
import { MESSAGE, ObjectHeader, SHARED } from "../structures/object-header.ts";
import { bytesOf, checksummed, field, joined, padded, signature } from "./bytes.ts";
import type { FileSpace } from "./file-space.ts";

export const MESSAGE_TYPE = { ...MESSAGE, nothing: 0, fillValue: 5, groupInfo: 10 };
export const MESSAGE_FLAG = { constant: 1, shared: SHARED, neverShared: 4 };
export const MAX_MESSAGE_BYTES = 2 ** 16 - 1;

const GROUP_MESSAGES: number[] = [MESSAGE_TYPE.linkInfo, MESSAGE_TYPE.groupInfo, MESSAGE_TYPE.link];
const HEADER_FLAG = { wideSize: 2, ordered: 4 | 8 };
const PREFIX_BYTES = 10;
const SHARED_AS_NAMED_TYPE = [2, 2];

export interface Message {
  type: number;
  body: Uint8Array;
  flags?: number;
  /** An attribute's place among its owner's. */
  order?: number;
}

export interface HeaderContent {
  messages: Message[];
  /** The order of its attributes is kept. */
  ordered: boolean;
  /** A group keeps the links that the library made. */
  isGroup?: boolean;
  /** How many datasets and attributes have this named type. */
  users?: number;
}

/** What stands for a type that has a name. */
export const namedTypeBytes = (space: FileSpace, address: number): Uint8Array =>
  joined(bytesOf(...SHARED_AS_NAMED_TYPE), space.address(address));

/** Without `limits`, no dimension can grow. */
export function dataspaceBytes(space: FileSpace, shape: number[] | null, limits: (number | undefined)[] = []): Buffer {
  const kind = shape ? Math.min(1, shape.length) : 2;
  const sizes = [...(shape ?? []), ...limits].map((size) => space.length(size));
  return joined(bytesOf(2, shape?.length ?? 0, Math.min(1, limits.length), kind), ...sizes);
}

function framed({ type, body, flags = 0, order = 0 }: Message, ordered: boolean): Buffer {
  if (body.length > MAX_MESSAGE_BYTES) throw new DataError("its type or its fill value takes more than 64 kB");
  return joined(bytesOf(type), field(body.length, 2), bytesOf(flags), field(order, ordered ? 2 : 0), body);
}

/** The first block has a given size. What it cannot take goes into a second, at the end of the file. */
function firstBlock(space: FileSpace, messages: Message[], ordered: boolean, room: number): Buffer {
  const frame = (type: number, body: Uint8Array): Buffer => framed({ type, body }, ordered);
  const continuation = (address: number, size: number): Buffer =>
    frame(MESSAGE_TYPE.continuation, joined(space.address(address), space.length(size)));
  const frameBytes = frame(MESSAGE_TYPE.nothing, bytesOf()).length;
  const frames = messages.map((message) => framed(message, ordered));
  let free = room - frameBytes - continuation(0, 0).length;
  if (free < 0) throw new Error("the HDF5 library wrote a header of an unexpected form");
  const firstLeftOver = frames.findIndex(({ length }) => {
    free -= length;
    return free < 0;
  });
  if (firstLeftOver >= 0) {
    const second = checksummed(signature("OCHK"), Buffer.concat(frames.splice(firstLeftOver)));
    frames.push(continuation(space.append(second), second.length));
  }
  const used = Buffer.concat(frames);
  return joined(used, frame(MESSAGE_TYPE.nothing, padded(bytesOf(), room - used.length - frameBytes)));
}

export function replaceHeader(space: FileSpace, address: number, content: HeaderContent): void {
  const { ordered, isGroup, users = 0 } = content;
  const made = new ObjectHeader(space.made, address);
  const count = made.linkCount + users;
  const counted = { type: MESSAGE_TYPE.linkCount, body: joined(bytesOf(0), field(count, 4)) };
  const messages = [
    ...made.messages.filter(({ type }) => isGroup && GROUP_MESSAGES.includes(type)),
    ...content.messages,
    ...(count > 1 ? [counted] : []),
  ];
  const room = made.messages[0].block.bytes.length - PREFIX_BYTES - CHECKSUM_BYTES;
  const flags = HEADER_FLAG.wideSize | (ordered ? HEADER_FLAG.ordered : 0);
  const block = firstBlock(space, messages, ordered, room);
  space.write(address, checksummed(signature("OHDR"), bytesOf(2, flags), field(room, 4), block));
}
