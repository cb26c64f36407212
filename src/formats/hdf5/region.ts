import { damaged, unsupported } from "../../model/errors.ts";
import type { Region } from "../../model/reference.ts";
import { product } from "../../model/selection.ts";
import type { Fields } from "./structures/fields.ts";

const KINDS = ["none", "points", "blocks", "all"] as const;
const REGULAR = 1;
const MAX_BLOCKS = 2 ** 20;

/** The blocks of a selection that is given by start, stride, count and block size in each dimension. */
function regularBlocks(axes: number[][]): number[][] {
  if (!(product(axes.map(([, , count]) => count)) <= MAX_BLOCKS) || !axes.flat().every(Number.isFinite))
    throw unsupported(`a region of more than ${MAX_BLOCKS} blocks`);
  let firsts: number[][] = [[]];
  for (const [start, stride, count] of axes)
    firsts = firsts.flatMap((outer) => Array.from({ length: count }, (_, i) => [...outer, start + i * stride]));
  return firsts.map((first) => [...first, ...first.map((index, dim) => index + axes[dim][3] - 1)]);
}

function readPlaces(fields: Fields, kind: "points" | "blocks"): number[][] {
  const version = fields.unsigned(4);
  const latest = kind === "points" ? 2 : 3;
  if (version > latest) throw unsupported(`a region of version ${version}`);
  const flags = fields.unsigned(kind === "blocks" && version > 1 ? 1 : 0);
  // Only the latest versions state how wide their numbers are. The others have a length here.
  const width = version === latest ? fields.unsigned(1) : 4 * version;
  if (version < latest) fields.skip(version === 1 ? 8 : 4);
  const rank = fields.unsigned(4);
  if (!rank || !width) throw damaged("a region has no dimensions");
  if (flags & REGULAR) return regularBlocks(fields.list(rank, () => fields.list(4, () => fields.bounded(width))));
  const numbers = kind === "points" ? rank : 2 * rank;
  return fields.list(fields.unsigned(width), () => fields.list(numbers, () => fields.unsigned(width)));
}

function blockSize(corners: number[]): number {
  const lasts = corners.slice(corners.length / 2);
  return product(lasts.map((last, dim) => last - corners[dim] + 1));
}

/** `size` counts the elements of the dataset at `target`. */
export function readRegion(fields: Fields, target: string, size: () => number): Region {
  const kind = KINDS[fields.unsigned(4)];
  if (!kind) throw damaged("a region is of no known kind");
  if (kind === "all" || kind === "none") return { target, kind, count: kind === "all" ? size() : 0, places: [] };
  const places = readPlaces(fields, kind);
  const count = kind === "points" ? places.length : places.reduce((total, block) => total + blockSize(block), 0);
  return { target, kind, count, places };
}
