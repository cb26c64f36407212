import { createHash } from "node:crypto";
import type { InputFile } from "../io/input-file.ts";

export const CHECKSUM_BYTES = 16;
/** The checksum covers the whole file, so above this size checking it would hold up every opening. */
export const MAX_CHECKED_BYTES = 2 ** 27;
const CHUNK = 2 ** 20;

/** Whether the MD5 digest at `end` matches all that comes before it. */
export function checksumMatches(file: InputFile, end: number): boolean {
  const hash = createHash("md5");
  for (let at = 0; at < end; at += CHUNK) hash.update(file.read(at, Math.min(CHUNK, end - at)));
  return hash.digest().equals(file.read(end, CHECKSUM_BYTES));
}
