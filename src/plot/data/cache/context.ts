import { type Reader, readerIgnoring } from "../../../reader/protocol.ts";
import type { LayerView, View } from "../../document/view.ts";
import type { Canvas } from "../../drawing/marks.ts";
import type { Cache } from "./cache.ts";

/** One way to make a result. It reads through the reader that it is given, and caches nothing. */
export type Stage<T> = (reader: Reader) => Promise<T>;

/** The files that a view's layers name by number. */
export interface ViewFiles {
  readerOf(file: number): Reader;
  nameOf(file: number): string;
}

/** For loading a whole view. */
export interface ViewContext {
  view: View;
  canvas: Canvas;
  files: ViewFiles;
  cache: Cache;
  /** Call between reads: it reports how far a long load is, and throws if the user has moved on. */
  checkpoint(fraction: number): void;
  /** The result of one of ever slower and better stages. The last one's is remembered under `key`. */
  runStages<T>(layer: LoadContext, key: unknown, stages: Stage<T>[]): Promise<T>;
}

/** For loading one layer, from its own file. */
export interface LoadContext extends Pick<ViewContext, "canvas" | "checkpoint"> {
  view: LayerView;
  /** Each call reaches the file. */
  reader: Reader;
  /** Answers that were given before come from the cache. */
  cached: Reader;
  /** Caches something that was made from the file's data. The key must hold all that it depends on. */
  remember<T>(key: unknown, compute: () => Promise<T>): Promise<T>;
  /** As `remember`, for a mesh, which may be larger than the whole cache and serves many slices. */
  rememberMesh<T extends object>(key: unknown, compute: () => Promise<T>): Promise<T>;
  remembers(key: unknown): boolean;
  /** As `remember`, for the last of some stages. The window is given the best so far. */
  inStages<T>(key: unknown, stages: Stage<T>[]): Promise<T>;
}

export function loadContext(
  view: View,
  canvas: Canvas,
  files: ViewFiles,
  cache: Cache,
  checkpoint: ViewContext["checkpoint"] = () => undefined,
): ViewContext {
  return {
    view,
    canvas,
    files,
    cache,
    checkpoint,
    runStages: ({ remember, reader }, key, stages) => remember(key, () => stages[stages.length - 1](reader)),
  };
}

export function layerContext(whole: ViewContext, view: LayerView): LoadContext {
  const { canvas, cache, files, checkpoint } = whole;
  const reader = readerIgnoring(files.readerOf(view.file), view.ignore);
  const cacheKey = (key: unknown): unknown => [view.file, view.ignore, key];
  const context: LoadContext = {
    view,
    canvas,
    checkpoint,
    reader,
    cached: (method, params) => context.remember([method, params], () => reader(method, params)),
    remember: (key, compute) => cache.get(cacheKey(key), compute),
    rememberMesh: (key, compute) => cache.getLasting(cacheKey(key), compute),
    remembers: (key) => cache.has(cacheKey(key)),
    inStages: (key, stages) => whole.runStages(context, key, stages),
  };
  return context;
}
