import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { DataError } from "../../model/errors.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "its folder does not exist",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "its disk is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be too large for its disk",
};

function explained(error: unknown, path: string): unknown {
  const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ""];
  return cause ? new DataError(`${path} cannot be written: ${cause}`) : error;
}

/** Throws before any work is done if `path` cannot be written, or is one of the inputs under any name. */
export function checkOutput(path: string, inputs: string[]): void {
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) throw new DataError(`${path} cannot be written: it is not a plain file`);
    const sameFile = (input: string): boolean => {
      const stats = statSync(input, { throwIfNoEntry: false });
      return stats !== undefined && stats.dev === existing?.dev && stats.ino === existing.ino;
    };
    if (inputs.some(sameFile)) throw new DataError(`${path} is the input file, which is never written to`);
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw explained(error, path);
  }
}

/** Has `write` fill a temporary file, then renames it, so that a failure leaves what was at `path`. */
export async function replaceFile(path: string, write: (temporary: string) => unknown): Promise<void> {
  const target = existsSync(path) ? realpathSync(path) : path;
  const temporary = join(dirname(target), `.${basename(target).slice(0, 200)}.${process.pid}.part`);
  try {
    await write(temporary);
    // Unless the content is on the disk first, a power cut could leave the name on an empty file.
    const descriptor = openSync(temporary, "r+");
    try {
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (existsSync(target)) chmodSync(temporary, statSync(target).mode);
    renameSync(temporary, target);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw explained(error, path);
  }
}

export async function writeOutput(path: string, content: Uint8Array | string, inputs: string[]): Promise<void> {
  checkOutput(path, inputs);
  await replaceFile(path, (temporary) => writeFileSync(temporary, content));
}
