import { pipeline, Readable } from "node:stream";
import { promisify } from "node:util";
import { constants, createGunzip, gunzip, gunzipSync, type ZlibOptions } from "node:zlib";
import { DataError, damaged, messageOf } from "../../../model/errors.ts";
import { adaptiveHuffman } from "./adaptive-huffman.ts";
import { BitReader, type Decompressor, END } from "./bit-reader.ts";
import { huffman } from "./huffman.ts";
import { rle } from "./rle.ts";

export interface Compression {
  name: string;
  code: number;
}

const GZIP = 5;
const NAMES: Record<number, string> = { 1: "RLE", 2: "Huffman", 3: "adaptive Huffman", [GZIP]: "gzip" };
const DECOMPRESSORS: Record<number, Decompressor> = { 1: rle, 2: huffman, 3: adaptiveHuffman };
const CHUNK = 2 ** 16;
const MAX_GZIP_PIECE = 2 ** 24;

export function compressionOf(code: number): Compression {
  return { code, name: NAMES[code] ?? `compression ${code}` };
}

function* expandBytewise({ code, name }: Compression, input: Iterable<Uint8Array>): Generator<Uint8Array> {
  if (!DECOMPRESSORS[code]) throw new DataError(`${name} is not a CDF compression method`);
  const next = DECOMPRESSORS[code](new BitReader(input));
  for (let length = CHUNK; length === CHUNK; ) {
    const chunk = new Uint8Array(CHUNK);
    for (length = 0; length < CHUNK; length++) {
      const byte = next();
      if (byte === END) break;
      chunk[length] = byte;
    }
    yield chunk.subarray(0, length);
  }
}

const overrun = (limit: number): DataError => damaged(`a block expands past its declared ${limit} bytes`);
const badGzip = (error: unknown): DataError => damaged(`its gzip data is corrupt (${messageOf(error)})`);
const gzipFault = (error: unknown, limit: number): DataError =>
  error instanceof RangeError ? overrun(limit) : badGzip(error);

/** In one piece where that is of a sane size, which saves joining many. The spare byte shows that no more follows. */
const gzipOptions = (limit: number): ZlibOptions => ({
  maxOutputLength: limit,
  chunkSize: Math.max(constants.Z_MIN_CHUNK, Math.min(limit + 1, MAX_GZIP_PIECE)),
});

export const isGzip = (compression: Compression | undefined): boolean => compression?.code === GZIP;

/** As `expandBlock`, for gzip. */
export function expandInThread(input: Uint8Array, limit: number): Promise<Uint8Array> {
  return promisify(gunzip)(input, gzipOptions(limit)).catch((error: unknown) => {
    throw gzipFault(error, limit);
  });
}

/** Expands one block in memory, and stops as soon as it passes `limit` bytes. */
export function expandBlock(compression: Compression, input: Uint8Array, limit: number): Uint8Array {
  if (compression.code === GZIP) {
    try {
      return gunzipSync(input, gzipOptions(limit));
    } catch (error) {
      throw gzipFault(error, limit);
    }
  }
  const chunks: Uint8Array[] = [];
  let total = 0;
  for (const chunk of expandBytewise(compression, [input])) {
    total += chunk.length;
    if (total > limit) throw overrun(limit);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export async function* expandStream(compression: Compression, input: Iterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  if (compression.code !== GZIP) {
    yield* expandBytewise(compression, input);
    return;
  }
  try {
    // The pipeline's faults reach us through the stream that it returns.
    yield* pipeline(Readable.from(input), createGunzip({ chunkSize: CHUNK }), () => undefined);
  } catch (error) {
    throw error instanceof DataError ? error : badGzip(error);
  }
}
