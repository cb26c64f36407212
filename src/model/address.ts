import { DataError } from "./errors.ts";
import { lastIndex, type Range, single, whole } from "./selection.ts";

/** What is taken from one dimension: `count` blocks, `step` apart (backwards if negative). */
export interface Pick extends Range {
  block: number;
  /** Picked by a plain index, so the result lacks this dimension. */
  dropped: boolean;
}

export interface Address {
  path: string;
  /** The text between the brackets. */
  index?: string;
}

/** What an index by value stands for. */
export interface Choice {
  /** The same samples by position. */
  index: string;
  /** For each name in it, the values of those samples in words. */
  chosen: Record<string, string>;
}

export const choiceText = ({ index, chosen }: Choice): string =>
  `[${index}], ${Object.entries(chosen)
    .map((pair) => pair.join(" = "))
    .join(", ")}`;

export interface Hyperslab {
  offset?: number[];
  count?: number[];
  stride?: number[];
  block?: number[];
}

export const pickRange = (range: Range): Pick => ({ ...range, block: 1, dropped: false });

export function pickedShape(picks: readonly Pick[]): number[] {
  return picks.filter(({ dropped }) => !dropped).map(({ count, block }) => count * block);
}

function parseInteger(text: string): number | undefined {
  if (!text.trim()) return undefined;
  if (!/^\s*[+-]?\d+\s*$/.test(text)) throw new DataError(`"${text.trim()}" in the index is not a whole number`);
  return Number(text);
}

function parseSlice(term: string, size: number): Range {
  const parts = term.split(":");
  if (parts.length > 3) throw new DataError(`"${term}" in the index is not start:stop:step`);
  const [from, to, step = 1] = parts.map(parseInteger);
  if (step === 0) throw new DataError("the step of a range cannot be 0");
  const [low, high] = step > 0 ? [0, size] : [-1, size - 1];
  const clamp = (bound: number): number => Math.min(high, Math.max(low, bound < 0 ? bound + size : bound));
  const start = clamp(from ?? (step > 0 ? 0 : size));
  const stop = clamp(to ?? (step > 0 ? size : -size - 1));
  return { start, count: Math.max(0, Math.ceil((stop - start) / step)), step };
}

function parseTerm(term: string, size: number, dim: number): Pick {
  if (term.includes(":")) return pickRange(parseSlice(term, size));
  const index = parseInteger(term);
  if (index === undefined) throw new DataError("the index has an empty place; write : for a whole dimension");
  if (index < -size || index >= size)
    throw new DataError(`index ${index} is outside dimension ${dim}, of size ${size}`);
  return { ...single(index < 0 ? index + size : index), block: 1, dropped: true };
}

/** NumPy's basic indexing: integers, `start:stop:step` and one `...`. */
export function parseIndex(index: string | undefined, shape: readonly number[]): Pick[] {
  const terms = index?.trim() ? index.replace(/,\s*$/, "").split(",") : [];
  const ellipsis = terms.findIndex((term) => term.trim() === "...");
  if (ellipsis >= 0) terms.splice(ellipsis, 1, ...Array(Math.max(0, shape.length - terms.length + 1)).fill(":"));
  if (terms.length > shape.length)
    throw new DataError(`the index has ${terms.length} places, but the shape is [${shape.join(", ")}]`);
  return shape.map((size, dim) => (dim < terms.length ? parseTerm(terms[dim], size, dim) : pickRange(whole(size))));
}

/** HDF5's way to select. Without a count, as many blocks as fit. */
export function hyperslabPicks(slab: Hyperslab, shape: readonly number[]): Pick[] {
  for (const [name, list] of Object.entries(slab))
    if (list && list.length !== shape.length)
      throw new DataError(`the ${name} has ${list.length} numbers, but the shape is [${shape.join(", ")}]`);
  return shape.map((size, dim) => {
    const start = slab.offset?.[dim] ?? 0;
    const block = slab.block?.[dim] ?? 1;
    const step = slab.stride?.[dim] ?? block;
    if (block < 1 || step < 1) throw new DataError("a stride and a block must be at least 1");
    const count = slab.count?.[dim] ?? (size ? Math.max(1, Math.floor((size - start - block) / step) + 1) : 0);
    if (count > 1 && step < block) throw new DataError(`blocks of ${block} overlap at a stride of ${step}`);
    const end = lastIndex({ start, count, step }) + block;
    if (count && end > size) throw new DataError(`the selection ends at ${end} in dimension ${dim}, of size ${size}`);
    return { start, count, step, block, dropped: false };
  });
}

function formatPick({ start, count, step, dropped }: Pick, size: number): string {
  if (dropped) return String(start);
  if (step === 1 && count === size) return ":";
  const stop = lastIndex({ start, count, step }) + Math.sign(step);
  return `${start}:${stop < 0 ? "" : stop}${step === 1 ? "" : `:${step}`}`;
}

/** The inverse of `parseIndex`. */
export function formatIndex(picks: readonly Pick[], shape: readonly number[]): string {
  return picks.map((pick, dim) => formatPick(pick, shape[dim])).join(",");
}

export function formatAddress({ path, index }: Address): string {
  return index ? `${path}[${index}]` : path;
}
