import { type Reader, readerIgnoring } from "../../../reader/protocol.ts";
import type { View } from "../../document/settings.ts";
import type { Canvas } from "../../figure/figure.ts";
import type { Cache } from "./cache.ts";

/** One way to make a result. */
export type Stage<T> = (context: LoadContext) => Promise<T>;

export interface LoadContext {
  view: View;
  canvas: Canvas;
  /** Each call reaches the file. */
  reader: Reader;
  /** Answers that were given before come from the cache. */
  cached: Reader;
  /** Caches something that was made from the file's data. */
  remember<T>(key: unknown, compute: () => Promise<T>): Promise<T>;
  remembers(key: unknown): boolean;
  /** As `remember`, for the last of ever slower and better stages. The window is given the best so far. */
  inStages<T>(key: unknown, stages: Stage<T>[]): Promise<T>;
  /** Call between reads: it reports how far a long load is, and throws if the user has moved on. */
  checkpoint(fraction: number): void;
}

/** `file` tells one file's entries in the cache from another's. */
export function loadContext(
  view: View,
  canvas: Canvas,
  fileReader: Reader,
  cache: Cache,
  file: unknown,
  checkpoint: LoadContext["checkpoint"] = () => undefined,
): LoadContext {
  const reader = readerIgnoring(fileReader, view.ignore);
  const remember: LoadContext["remember"] = (key, compute) => cache.get([file, view.ignore, key], compute);
  return {
    view,
    canvas,
    reader,
    remember,
    checkpoint,
    remembers: (key) => cache.has([file, view.ignore, key]),
    cached: (method, params) => remember([method, params], () => reader(method, params)),
    inStages(key, stages) {
      return remember(key, () => stages[stages.length - 1](this));
    },
  };
}
