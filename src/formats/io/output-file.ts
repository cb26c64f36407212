import { closeSync, ftruncateSync, openSync, writeSync } from "node:fs";

/** A new file, written at its end or at an offset. */
export class OutputFile {
  size = 0;

  private constructor(private readonly descriptor: number) {}

  static async filling(path: string, fill: (file: OutputFile) => Promise<void>): Promise<void> {
    const descriptor = openSync(path, "w");
    try {
      await fill(new OutputFile(descriptor));
    } finally {
      closeSync(descriptor);
    }
  }

  /** Returns where the bytes start. */
  write(bytes: Uint8Array, offset = this.size): number {
    for (let done = 0; done < bytes.length; )
      done += writeSync(this.descriptor, bytes, done, bytes.length - done, offset + done);
    this.size = Math.max(this.size, offset + bytes.length);
    return offset;
  }

  extendTo(size: number): void {
    ftruncateSync(this.descriptor, size);
    this.size = size;
  }
}
