import { Cache } from "../../src/plot/data/cache/cache.ts";

const CACHE_BYTES = 128 * 2 ** 20;

/** What has been read, for all files. A key starts with its file's number. */
export const cache = new Cache(CACHE_BYTES);
