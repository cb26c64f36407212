import type { Source } from "./source.ts";

/** What a request works on: one file, or two that are compared. */
export interface Files {
  /** The file, or the merged tree of both. */
  source: Source;
  pair?: [a: Source, b: Source];
  /** Hears how far a long computation is. It may pause it, or stop it by rejecting. */
  progress?(fraction: number): Promise<void>;
}

/** The same files, each through a view such as `ignoring`. */
export function viewedThrough({ source, pair, progress }: Files, view: (source: Source) => Source): Files {
  return { source: view(source), pair: pair && [view(pair[0]), view(pair[1])], progress };
}
