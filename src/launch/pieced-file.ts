import { rmSync } from "node:fs";
import { InputFile } from "../formats/io/input-file.ts";
import { notAsSent, OutputFile } from "../formats/io/output-file.ts";
import { checkOutput, replaceFile } from "../formats/io/replace-file.ts";

function checkPiece(path: string, bytes: Uint8Array, at: number): void {
  const file = new InputFile(path);
  try {
    if (Buffer.compare(file.readUpTo(at, bytes.length), bytes)) throw notAsSent("the new file", "its bytes differ");
  } finally {
    file.close();
  }
}

/** An output that arrives piece by piece. It has a temporary name until `finish`, so it appears whole or not at all. */
export class PiecedFile {
  private readonly replaced: Promise<void>;
  private open: { file: OutputFile; temporary: string; resolve(): void; reject(error: unknown): void } | undefined;

  constructor(path: string, inputs: string[]) {
    checkOutput(path, inputs);
    this.replaced = replaceFile(path, (temporary) =>
      OutputFile.assembling(
        temporary,
        (file) =>
          new Promise((resolve, reject) => {
            this.open = { file, temporary, resolve, reject };
          }),
      ),
    );
    // `write` and `finish` report a fault.
    this.replaced.catch(() => undefined);
  }

  async write(bytes: Uint8Array, at: number): Promise<void> {
    if (!this.open) return this.replaced;
    try {
      this.open.file.write(bytes, at);
      checkPiece(this.open.temporary, bytes, at);
    } catch (error) {
      this.end()?.reject(error);
      return this.replaced;
    }
  }

  finish(): Promise<void> {
    this.end()?.resolve();
    return this.replaced;
  }

  /** The temporary file is gone on return, as the process may be about to end. */
  discard(): void {
    const open = this.end();
    open?.reject(new Error("the file was dropped"));
    if (open) rmSync(open.temporary, { force: true });
  }

  private end(): PiecedFile["open"] {
    const { open } = this;
    this.open = undefined;
    return open;
  }
}
