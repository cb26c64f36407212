import type { Filter } from "./h5wasm.ts";
import { shownName } from "./names.ts";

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

export const isReadable = ({ id }: Filter): boolean => id in READABLE;

export function filterName({ id, name }: Filter): string {
  return READABLE[id] ?? (name ? `filter ${id} (${shownName(name)})` : `filter ${id}`);
}
