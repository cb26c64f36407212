import { DataError, messageOf } from "../model/errors.ts";
import type { Files } from "../model/files.ts";
import type { FormatName, Source } from "../model/source.ts";
import { MergedSource } from "./merged-source.ts";
import { openSource } from "./open.ts";

/** A file that is opened on first use, and again after a fault has spent its source. */
export class OpenFile {
  private opening: Promise<Files> | undefined;

  constructor(
    readonly path: string,
    private readonly as?: FormatName,
    /** A second file, to compare the first with. */
    readonly other?: string,
  ) {}

  protected async open(): Promise<Files> {
    const first = await openSource(this.path, this.as);
    if (!this.other) return { source: first };
    try {
      const pair: Files["pair"] = [first, await openSource(this.other)];
      return { source: new MergedSource(pair), pair };
    } catch (error) {
      first.close();
      throw new DataError(`${this.other}: ${messageOf(error)}`);
    }
  }

  async source(): Promise<Source> {
    return (await this.files()).source;
  }

  async files(): Promise<Files> {
    this.opening ??= this.open();
    const { opening } = this;
    const files = await opening.catch((error: unknown) => {
      this.opening = undefined;
      throw error instanceof DataError ? error : new DataError(`it cannot be read: ${messageOf(error)}`);
    });
    if (!files.source.spent) return files;
    if (this.opening === opening) await this.close();
    return this.files();
  }

  async close(): Promise<void> {
    const { opening } = this;
    this.opening = undefined;
    (await opening?.catch(() => undefined))?.source.close();
  }
}
