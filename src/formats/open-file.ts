import { DataError, messageOf } from "../model/errors.ts";
import type { FormatName, Source } from "../model/source.ts";
import { openSource } from "./open.ts";
import { PairedSource } from "./paired-source.ts";

/** A file that is opened on first use, and again after a fault has spent its source. */
export class OpenFile {
  private opening: Promise<Source> | undefined;

  constructor(
    readonly path: string,
    private readonly as?: FormatName,
    /** A second file, to compare the first with. */
    readonly other?: string,
  ) {}

  private async open(): Promise<Source> {
    const first = await openSource(this.path, this.as);
    try {
      return this.other ? new PairedSource([first, await openSource(this.other)]) : first;
    } catch (error) {
      first.close();
      throw new DataError(`${this.other}: ${messageOf(error)}`);
    }
  }

  async source(): Promise<Source> {
    this.opening ??= this.open();
    const { opening } = this;
    const source = await opening.catch((error: unknown) => {
      this.opening = undefined;
      throw error instanceof DataError ? error : new DataError(`it cannot be read: ${messageOf(error)}`);
    });
    if (!source.spent) return source;
    if (this.opening === opening) await this.close();
    return this.source();
  }

  async close(): Promise<void> {
    const { opening } = this;
    this.opening = undefined;
    (await opening?.catch(() => undefined))?.close();
  }
}
