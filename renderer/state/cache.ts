import { Cache } from "../../src/plot/data/cache/cache.ts";
import type { ViewFiles } from "../../src/plot/data/cache/context.ts";
import type { Reader } from "../../src/reader/protocol.ts";
import { type CallOptions, readerClient } from "../host/reader-client.ts";
import { getState, revisionOf } from "./store.ts";

export const CACHE_BYTES = 128 * 2 ** 20;

/** What has been read, for all files. A key starts with its file's number. */
export const cache = new Cache(CACHE_BYTES);

/** A reader whose answers are kept. One that is on its way is not shared, as each caller may cancel its own. */
export function keepingReader(file: number, options: CallOptions): Reader {
  const reader = readerClient.forFile(file, options);
  const revision = revisionOf(getState(), file);
  return async (method, params) => {
    const key = [file, revision, method, params];
    if (cache.has(key)) return cache.get(key, () => reader(method, params));
    const answer = await reader(method, params);
    return cache.get(key, async () => answer);
  };
}

/** The open files, for loading a view. */
export const openFilesWith = (options: CallOptions): ViewFiles => ({
  readerOf: (file) => readerClient.forFile(file, options),
  nameOf: (file) => getState().files.find(({ id }) => id === file)?.name ?? "",
});
