import { unlessFaulty } from "../../model/errors.ts";
import type { Addressed, Piece } from "./structures/fields.ts";
import { MESSAGE, type Message, ObjectHeader } from "./structures/object-header.ts";

export interface CacheImage {
  /** By rising address. */
  pieces: Piece[];
  /** The message that announces it. */
  message?: Message;
}

/** A writer may leave its cache in the file as one block. What then lies in the places of its structures is out of date. */
export function readCacheImage(file: Addressed): CacheImage {
  const { version, extension, offsetBytes, lengthBytes } = file.superblock;
  if (version < 2 || extension >= 256 ** offsetBytes - 1) return { pieces: [] };
  const message = unlessFaulty(() => new ObjectHeader(file, extension))?.find(MESSAGE.cacheImage);
  if (!message) return { pieces: [] };
  const place = file.over(message.body).skip(1);
  const image = file.at(place.address(), place.length()).expect("MDCI");
  const pieces = image.list(image.skip(2 + lengthBytes).unsigned(4), () => {
    const parents = image.skip(8).unsigned(2);
    const [address, length] = [image.skip(4).address(), image.length()];
    return { address, bytes: image.skip(parents * offsetBytes).bytes(length) };
  });
  return { pieces: pieces.sort((a, b) => a.address - b.address), message };
}
