import { DataError, messageOf } from "../../model/errors.ts";
import { decodeText } from "../../model/text.ts";
import { CHECKSUM_FAULT, CHUNK_FAULT } from "../unpack/faults.ts";
import type { Filter } from "./h5wasm.ts";
import type { Fields } from "./structures/fields.ts";

const READABLE: Record<number, string> = {
  1: "gzip",
  2: "shuffle",
  3: "Fletcher32",
  4: "SZIP",
  5: "n-bit",
  6: "scale-offset",
  305: "LZO",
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

export const FILTER = { gzip: 1, shuffle: 2, fletcher32: 3, lzo: 305 };
/** Filters with codecs or versions that their plugins may lack. */
const WITH_VARIANTS = [32001, 32008, 32013, 32019, 32026];
const FIRST_UNRESERVED = 256;

export interface StoredFilter extends Filter {
  parameters: number[];
}

export function readFilters(fields: Fields): StoredFilter[] {
  const [version, count] = fields.bytes(2);
  return fields.skip(version === 1 ? 6 : 0).list(count, () => {
    const id = fields.unsigned(2);
    const nameBytes = fields.unsigned(version === 1 || id >= FIRST_UNRESERVED ? 2 : 0);
    const parameterCount = fields.skip(2).unsigned(2);
    const name = decodeText(fields.bytes(nameBytes));
    const parameters = fields.list(parameterCount, () => fields.unsigned(4));
    fields.skip(version === 1 ? 4 * (parameterCount % 2) : 0);
    return { id, name, parameters };
  });
}

/** Whether LZO is given each chunk at no less than its full size. */
export function packsWholeByLzo(filters: Filter[]): boolean {
  return filters.find(({ id }) => id !== FILTER.shuffle && id !== FILTER.fletcher32)?.id === FILTER.lzo;
}

export function filterName({ id, name }: Filter): string {
  return READABLE[id] ?? (name ? `filter ${id} (${name})` : `filter ${id}`);
}

/** The library does not say which filter failed, but the dataset's list of them narrows it down. */
export function explainWithFilters(error: unknown, filters: Filter[]): unknown {
  const lacking = filters.find(({ id }) => !(id in READABLE));
  if (lacking) return new DataError(`it needs ${filterName(lacking)}, which Isopleth does not have`);
  if (messageOf(error) !== CHUNK_FAULT) return error;
  const varied = filters.find(({ id }) => WITH_VARIANTS.includes(id));
  if (varied)
    return new DataError(
      `a chunk cannot be expanded: it is corrupt, or its kind of ${filterName(varied)} is not supported`,
    );
  const checked = filters.some(({ id }) => id === FILTER.fletcher32);
  return checked ? new DataError(CHECKSUM_FAULT) : error;
}
