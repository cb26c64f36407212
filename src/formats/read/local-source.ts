import { countsOf, product, type Selection } from "../../model/selection.ts";
import type { Entry, FileSummary, NodeInfo, ReadOptions, Source, Written } from "../../model/source.ts";
import { findDataset } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import type { LocalFile } from "./local-file.ts";
import { type Layout, PIECE_ELEMENTS, readInPieces } from "./read-pieces.ts";
import { ReadQueue } from "./read-queue.ts";

/** So few cannot lie in many chunks, so they are not worth a look at the layout. */
const FEW_ELEMENTS = 16;

/**
 * The `Source` of a local file. A read may still wait when the file is closed, or spent by another. It then fails with
 * no `DataError`, which would be passed over as a fault of that one dataset.
 */
export class LocalSource implements Source {
  readonly summary: FileSummary;
  private readonly queue = new ReadQueue((calls) => this.batch(calls));
  private readonly layouts = new Map<string, Layout | undefined>();
  private closed = false;
  /** Tells the request that spent the file from those that were only waiting. */
  private lastReader: AbortSignal | undefined;

  constructor(private readonly file: LocalFile) {
    this.summary = file.summary;
  }

  get spent(): boolean | undefined {
    return this.file.spent;
  }

  children(path: string): string[] {
    return this.whileOpen().children(path);
  }

  entry(path: string): Entry | undefined {
    return this.whileOpen().entry(path);
  }

  describe(path: string): NodeInfo {
    return this.whileOpen().describe(path);
  }

  async read(path: string, selection: Selection, options: ReadOptions = {}): Promise<Values> {
    const { member, texts, signal, scratch } = options;
    const check = (): void => {
      signal?.throwIfAborted();
      this.whileOpen();
    };
    check();
    const direct = member || this.spent ? undefined : this.file.readDirectly?.(path, selection, { check, scratch });
    if (direct) return direct;
    const readAtOnce = (part: Selection): Values => {
      signal?.throwIfAborted();
      if (this.spent && signal !== this.lastReader)
        throw new Error("a fault in another part of the file stopped the reading; try again");
      this.lastReader = signal;
      return this.whileOpen().read(path, part, member, texts, part === selection ? scratch : undefined);
    };
    const read = (part: Selection): Promise<Values> => this.queue.add(() => readAtOnce(part));
    const layout = product(countsOf(selection)) > FEW_ELEMENTS ? this.layoutIfLarge(path) : undefined;
    return layout ? readInPieces(read, selection, layout) : read(selection);
  }

  async written(path: string, selection: Selection, signal?: AbortSignal): Promise<Written | undefined> {
    signal?.throwIfAborted();
    return this.whileOpen().written?.(path, selection);
  }

  batch<T>(calls: () => T): T {
    return this.file.batch ? this.file.batch(calls) : calls();
  }

  close(): void {
    if (this.closed) return;
    this.closed = true;
    this.file.close();
  }

  /** A closed file's descriptor may be another file's by now. */
  private whileOpen(): LocalFile {
    if (this.closed) throw new Error("the file was closed");
    return this.file;
  }

  private layoutIfLarge(path: string): Layout | undefined {
    if (this.layouts.has(path)) return this.layouts.get(path);
    const entry = this.entry(path);
    const shape = entry?.kind === "dataset" ? entry.shape : undefined;
    const layout =
      shape && product(shape) > PIECE_ELEMENTS ? { shape, chunks: findDataset(this, path)?.chunks } : undefined;
    this.layouts.set(path, layout);
    return layout;
  }
}
