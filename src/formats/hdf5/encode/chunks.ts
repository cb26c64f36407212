// How a dataset is cut into chunks, and how those are compressed.
import { promisify } from "node:util";
import { deflate, deflateSync } from "node:zlib";
import type { Selection } from "../../../model/selection.ts";
import { countsOf, forEachPosition, product, rowMajorStrides, whole } from "../../../model/selection.ts";
import { copyPattern, patternOf } from "../../io/strided.ts";
import { bytesOf, field, joined } from "./bytes.ts";

const CHUNK_BYTES = 2 ** 20;
const GZIP_LEVEL = 4;
const WORTH_A_THREAD = 2 ** 15;
const FILTERS = { gzip: 1, shuffle: 2 };
const OPTIONAL = 1;

/** Of about a megabyte: squarish in the last two dimensions, so that a picture's tiles are cheap to read. */
export function automaticChunks(shape: number[], elementBytes: number): number[] {
  const chunks = shape.map((size) => Math.max(1, size));
  while (product(chunks) * elementBytes > CHUNK_BYTES && product(chunks) > 1) {
    const leading = chunks.findIndex((size, dim) => size > 1 && dim < chunks.length - 2);
    const dim = leading >= 0 ? leading : chunks.indexOf(Math.max(...chunks));
    chunks[dim] = 2 ** (Math.ceil(Math.log2(chunks[dim])) - 1);
  }
  return chunks;
}

/** A chunk at the edge is stored whole, with `fill` beyond the dataset. */
function filledUp(part: Uint8Array, counts: number[], chunks: number[], fill: Uint8Array): Uint8Array {
  const chunk = Buffer.alloc(product(chunks) * fill.length, fill);
  const rowBytes = counts[counts.length - 1] * fill.length;
  forEachPosition(counts.with(-1, 1).map(whole), chunks, (position, row) =>
    chunk.set(part.subarray(row * rowBytes, (row + 1) * rowBytes), position * fill.length),
  );
  return chunk;
}

/** The chunks of a block, in row-major order. `fill` is one element. */
export function* chunksIn(
  block: Selection,
  bytes: Uint8Array,
  chunks: number[],
  fill: Uint8Array,
): Generator<[corner: number[], bytes: Uint8Array]> {
  const strides = rowMajorStrides(countsOf(block), fill.length);
  const grid = block.map(({ count }, dim) => Math.ceil(count / chunks[dim]));
  const gridStrides = rowMajorStrides(grid);
  for (let ordinal = 0; ordinal < product(grid); ordinal++) {
    const within = block.map(({ count }, dim) => {
      const start = (Math.floor(ordinal / gridStrides[dim]) % grid[dim]) * chunks[dim];
      return { start, count: Math.min(chunks[dim], count - start), step: 1 };
    });
    const counts = countsOf(within);
    const part = Buffer.allocUnsafe(product(counts) * fill.length);
    copyPattern(bytes, patternOf(0, within, strides, fill.length), part);
    const corner = within.map(({ start }, dim) => block[dim].start + start);
    yield [corner, product(counts) < product(chunks) ? filledUp(part, counts, chunks, fill) : part];
  }
}

/** Shuffle, then gzip. Large chunks are compressed on Node's own threads, several at once. */
export async function compressed(chunk: Uint8Array, elementBytes: number): Promise<Uint8Array> {
  const shuffled = Buffer.allocUnsafe(chunk.length);
  for (let byte = 0, to = 0; byte < elementBytes; byte++)
    for (let from = byte; from < chunk.length; from += elementBytes) shuffled[to++] = chunk[from];
  if (chunk.length < WORTH_A_THREAD) return deflateSync(shuffled, { level: GZIP_LEVEL });
  return promisify(deflate)(shuffled, { level: GZIP_LEVEL, chunkSize: Math.min(chunk.length, CHUNK_BYTES) });
}

/** The message that says what `compressed` does. */
export function filterPipeline(elementBytes: number): Uint8Array {
  const filter = (id: number, parameter: number): Uint8Array =>
    joined(field(id, 2), field(OPTIONAL, 2), field(1, 2), field(parameter, 4));
  return joined(bytesOf(2, 2), filter(FILTERS.shuffle, elementBytes), filter(FILTERS.gzip, GZIP_LEVEL));
}
