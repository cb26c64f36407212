// What a worker is asked to do. It is plain data, and both sides work out from it where each value belongs.

import { countsOf, product, type Selection, withinChunk } from "../../model/selection.ts";

export type Step = "gzip" | "shuffle" | "fletcher32";

/** How all chunks of a dataset are stored. */
export interface Packing {
  shape: number[];
  /** 1, 2, 4 or 8. */
  elementBytes: number;
  /** In the order in which the writer took them; none comes twice. */
  steps: Step[];
}

export interface StoredChunk {
  /** Counted in chunks. */
  place: number[];
  offset: number;
  bytes: number;
  /** Has a bit for each step that was left out for this chunk. */
  skipped: number;
}

/** Its result is the selected elements of each chunk in row-major order, one chunk after another. */
export interface Job {
  descriptor: number;
  packing: Packing;
  selection: Selection;
  chunks: StoredChunk[];
}

export const chunkBytesOf = ({ shape, elementBytes }: Packing): number => product(shape) * elementBytes;

/** The selected elements of one chunk, by their indices in the dataset. */
export const partOf = ({ packing, selection }: Job, { place }: StoredChunk): Selection =>
  selection.map((range, dim) => withinChunk(range, packing.shape[dim], place[dim]));

export const bytesOf = (part: Selection, { elementBytes }: Packing): number => product(countsOf(part)) * elementBytes;

/** Even an empty chunk costs as much as unpacking so many bytes. */
const CHUNK_OVERHEAD = 4096;

export const workPerChunk = (packing: Packing): number => chunkBytesOf(packing) + CHUNK_OVERHEAD;
export const workOf = ({ packing, chunks }: Job): number => chunks.length * workPerChunk(packing);
