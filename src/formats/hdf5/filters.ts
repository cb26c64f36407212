import { DataError, messageOf } from "../../model/errors.ts";
import type { Filter } from "./h5wasm.ts";
import { shownName } from "./names.ts";
import { CHUNK_FAULT } from "./trace.ts";

const READABLE: Record<number, string> = {
  1: "gzip",
  2: "shuffle",
  3: "Fletcher32",
  4: "SZIP",
  5: "n-bit",
  6: "scale-offset",
  307: "bzip2",
  32000: "LZF",
  32001: "blosc",
  32004: "LZ4",
  32008: "bitshuffle",
  32013: "ZFP",
  32015: "zstd",
  32019: "JPEG",
  32022: "BitGroom",
  32023: "BitRound",
  32026: "blosc2",
};

const FLETCHER32 = 3;

export function filterName({ id, name }: Filter): string {
  return READABLE[id] ?? (name ? `filter ${id} (${shownName(name)})` : `filter ${id}`);
}

/** The library does not say which filter failed, but the dataset's list of them narrows it down. */
export function explainWithFilters(error: unknown, filters: Filter[]): unknown {
  const lacking = filters.find(({ id }) => !(id in READABLE));
  if (lacking) return new DataError(`it needs ${filterName(lacking)}, which Isopleth does not have`);
  const checked = messageOf(error) === CHUNK_FAULT && filters.some(({ id }) => id === FLETCHER32);
  return checked ? new DataError("a chunk is damaged: its Fletcher32 checksum does not match") : error;
}
