import type { Selection } from "../model/selection.ts";
import type { Entry, FileSummary, NodeInfo, ReadOptions, Source, Written } from "../model/source.ts";
import type { Values } from "../model/values.ts";

/** Two files as one tree. A node that both have is the first one's. */
export class MergedSource implements Source {
  readonly summary: FileSummary;

  constructor(private readonly pair: [a: Source, b: Source]) {
    this.summary = { ...pair[0].summary, damage: pair[0].summary.damage ?? pair[1].summary.damage };
  }

  get spent(): boolean {
    return this.pair.some(({ spent }) => spent);
  }

  children(path: string): string[] {
    return [
      ...new Set(this.pair.flatMap((source) => (source.entry(path)?.kind === "group" ? source.children(path) : []))),
    ];
  }

  entry(path: string): Entry | undefined {
    const entry = this.holder(path).entry(path);
    // The two files number their objects alike, which would make them look linked.
    return (
      entry && { ...entry, identity: entry.identity && `${this.pair.indexOf(this.holder(path))}${entry.identity}` }
    );
  }

  describe(path: string): NodeInfo {
    return this.holder(path).describe(path);
  }

  read(path: string, selection: Selection, options?: ReadOptions): Promise<Values> {
    return this.holder(path).read(path, selection, options);
  }

  async written(path: string, selection: Selection, signal?: AbortSignal): Promise<Written | undefined> {
    return this.holder(path).written?.(path, selection, signal);
  }

  close(): void {
    for (const source of this.pair) source.close();
  }

  private holder(path: string): Source {
    return this.pair[this.pair[0].entry(path) ? 0 : 1];
  }
}
