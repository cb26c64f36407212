import { createWriteStream, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { DataError, damaged, messageOf } from "../../model/errors.ts";
import { InputFile } from "../io/input-file.ts";
import { type Compression, expandStream } from "./compression/methods.ts";
import type { RecordFile } from "./records.ts";
import { readCompression } from "./records.ts";

export interface ExpandedFile {
  file: InputFile;
  compression: Compression;
  /** Where the compressed file's records end, and its checksum starts. */
  end: number;
  close(): void;
}

const CHUNK = 2 ** 18;
const UNCOMPRESSED_MARK = Uint8Array.of(0, 0, 0xff, 0xff);

/** Streams a CDF that is compressed as a whole into a temporary file, where it can be read in slices. */
export async function expandFile(records: RecordFile): Promise<ExpandedFile> {
  const ccr = records.open(8, "CCR");
  const compressionOffset = ccr.offset();
  const declared = ccr.offset();
  const start = ccr.skip(4).position;
  const compression = readCompression(records, compressionOffset);
  const end = Math.max(ccr.end, records.open(compressionOffset, "CPR").end);
  records.file.check(start, ccr.end - start);

  function* compressed(): Generator<Uint8Array> {
    for (let at = start; at < ccr.end; at += CHUNK) yield records.file.read(at, Math.min(CHUNK, ccr.end - at));
  }
  async function* content(): AsyncGenerator<Uint8Array> {
    yield records.file.read(0, 4);
    yield UNCOMPRESSED_MARK;
    let total = 0;
    for await (const chunk of expandStream(compression, compressed())) {
      total += chunk.length;
      if (total > declared) throw damaged(`it expands past its declared ${declared} bytes`);
      yield chunk;
    }
    if (total < declared) throw damaged(`it expands to ${total} of its declared ${declared} bytes`);
  }

  let folder: string | undefined;
  const remove = (): void => void (folder && rmSync(folder, { recursive: true, force: true }));
  try {
    folder = mkdtempSync(join(tmpdir(), "isopleth-"));
    const path = join(folder, "expanded.cdf");
    await pipeline(content, createWriteStream(path));
    const file = new InputFile(path);
    // Where an open file can be unlinked, not even a killed process leaves it behind.
    if (process.platform !== "win32") remove();
    const close = (): void => {
      file.close();
      remove();
    };
    return { file, compression, end, close };
  } catch (error) {
    remove();
    if (error instanceof DataError) throw error;
    throw new DataError(`it could not be expanded into ${tmpdir()}: ${messageOf(error)}`);
  }
}
