import { closeSync, constants, fstatSync, openSync, read, readSync, statSync } from "node:fs";
import { promisify } from "node:util";
import { DataError, damaged } from "../../model/errors.ts";
import type { Scratch } from "../../model/scratch.ts";

/** The most that one read may ask for. Callers cut larger work into slabs. */
export const MAX_READ_BYTES = 2 ** 30;

const readLater = promisify(read);

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EISDIR: "it is a folder, not a file",
  ELOOP: "its symbolic links form a loop",
};

export function checkReadSize(bytes: number): void {
  if (bytes > MAX_READ_BYTES) throw new DataError(`one read would take ${bytes} bytes; the limit is 1 GiB`);
}

/** Room for what one read gives. Its content is arbitrary. */
export function roomFor(bytes: number, scratch?: Scratch): Uint8Array {
  checkReadSize(bytes);
  return scratch?.array(Uint8Array, bytes) ?? new Uint8Array(bytes);
}

export function cutShort(needed: number, size: number): DataError {
  return new DataError(`the file is cut short: it has ${size} bytes, and ${needed} are needed`);
}

export function readFully(descriptor: number, target: Uint8Array, offset: number): void {
  for (let done = 0; done < target.length; ) {
    const got = readSync(descriptor, target, done, target.length - done, offset + done);
    if (got === 0) throw cutShort(offset + target.length, offset + done);
    done += got;
  }
}

/** Something whose bytes can be read at any offset. */
export interface ByteStore {
  readInto(target: Uint8Array, offset: number): void;
}

/** A file opened read-only, whose every read is checked against its size. */
export class InputFile implements ByteStore {
  size: number;
  readonly descriptor: number;

  constructor(readonly path: string) {
    try {
      // Without O_NONBLOCK, opening a named pipe would wait for a writer.
      this.descriptor = openSync(path, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    } catch (error) {
      const { code = "", message } = error as NodeJS.ErrnoException;
      throw new DataError(CAUSES[code] ?? message);
    }
    const stats = fstatSync(this.descriptor);
    this.size = stats.size;
    if (!stats.isFile()) {
      this.close();
      throw new DataError(stats.isDirectory() ? CAUSES.EISDIR : "it is a pipe or a device, not a file");
    }
  }

  /** For a file that another program is adding to. */
  refresh(): void {
    this.size = fstatSync(this.descriptor).size;
  }

  /** Whether the name leads to this very file. */
  isAt(path: string): boolean {
    const opened = fstatSync(this.descriptor, { bigint: true });
    return statSync(path, { bigint: true, throwIfNoEntry: false })?.ino === opened.ino;
  }

  check(offset: number, length: number): void {
    if (!Number.isSafeInteger(offset + length) || offset < 0 || length < 0)
      throw damaged("it holds an impossible offset or length");
    if (offset + length > this.size) throw cutShort(offset + length, this.size);
  }

  readInto(target: Uint8Array, offset: number): void {
    this.check(offset, target.length);
    readFully(this.descriptor, target, offset);
  }

  /** `check` throws once the file is closed, when its descriptor may have been another file's. */
  async readInThread(target: Uint8Array, offset: number, check: () => void): Promise<void> {
    this.check(offset, target.length);
    check();
    for (let done = 0; done < target.length; ) {
      const { bytesRead } = await readLater(this.descriptor, target, done, target.length - done, offset + done).finally(
        check,
      );
      if (bytesRead === 0) throw cutShort(offset + target.length, offset + done);
      done += bytesRead;
    }
  }

  read(offset: number, length: number): Uint8Array {
    this.check(offset, length);
    checkReadSize(length);
    const bytes = new Uint8Array(length);
    this.readInto(bytes, offset);
    return bytes;
  }

  /** Fewer bytes than `length` where the file ends sooner. */
  readUpTo(offset: number, length: number): Uint8Array {
    return this.read(offset, Math.max(0, Math.min(length, this.size - offset)));
  }

  close(): void {
    closeSync(this.descriptor);
  }
}
