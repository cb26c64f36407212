import { DataError, damaged } from "../../model/errors.ts";
import { product } from "../../model/selection.ts";
import { checkReadSize } from "../io/input-file.ts";
import { readRuns, WORTH_A_THREAD } from "../io/side-by-side.ts";
import { copyPattern, type Pattern, readPattern } from "../io/strided.ts";
import { giveWay } from "../read/give-way.ts";
import { type Compression, expandBlock, expandInThread, isGzip } from "./compression/methods.ts";
import type { CdfVariable } from "./header.ts";
import { RECORD, type RecordCursor, type RecordFile } from "./records.ts";

/** A stretch of a variable's records that is stored in one place. */
export interface Block {
  first: number;
  last: number;
  offset: number;
}

const MAX_INDEX_DEPTH = 32;
const CACHE_BYTES = 2 ** 27;
const MAX_EXPANDING_BYTES = 2 ** 26;
const WORTH_UNPACKING_ASIDE = 2 ** 15;

const inRecord = (pattern: Pattern, { position }: RecordCursor): Pattern => ({
  ...pattern,
  offset: position + pattern.offset,
});

/** Of a block's records, from its first to `last`. */
function bytesUpTo(last: number, { dimensions, element }: CdfVariable, block: Block): number {
  return (last - block.first + 1) * product(dimensions.map(({ size }) => size)) * element.bytes;
}

/** A block may have room for records that were never written. */
function checkLength(length: number, variable: CdfVariable, block: Block): void {
  if (length < bytesUpTo(Math.min(block.last, variable.records - 1), variable, block))
    throw damaged(`records ${block.first} to ${block.last} are shorter than declared`);
}

function packedIn(
  record: RecordCursor,
  variable: CdfVariable,
  block: Block,
): [Compression, packed: Uint8Array, limit: number] {
  if (!variable.compression) throw damaged("a variable without compression has a compressed block");
  const limit = bytesUpTo(block.last, variable, block);
  checkReadSize(limit);
  return [variable.compression, record.bytes(record.skip(4).offset()), limit];
}

/** Finds and opens the blocks of a file's variables, and keeps the most recently expanded ones. */
export class BlockReader {
  private readonly indexes = new Map<CdfVariable, Block[]>();
  private readonly expanded = new Map<Block, Uint8Array>();
  private readonly expanding = new Map<Block, Promise<Uint8Array>>();
  private expandedBytes = 0;
  private expandingBytes = 0;

  constructor(private readonly records: RecordFile) {}

  /** In record order. */
  blocksOf(variable: CdfVariable): Block[] {
    let blocks = this.indexes.get(variable);
    if (!blocks) {
      blocks = variable.records ? [...this.readIndex(variable.indexHead, new Set(), 0)] : [];
      blocks.sort((a, b) => a.first - b.first);
      this.indexes.set(variable, blocks);
    }
    return blocks;
  }

  /** `pattern` counts from the block's first record. */
  read(variable: CdfVariable, block: Block, pattern: Pattern, target: Uint8Array): void {
    this.readFrom(this.open(variable, block), variable, block, pattern, target);
  }

  /** As `read`, with other threads doing what is worth their while. `check` throws once the read is to stop. */
  async readAside(
    variable: CdfVariable,
    block: Block,
    pattern: Pattern,
    target: Uint8Array,
    check: () => void,
  ): Promise<void> {
    const record = await giveWay(() => {
      check();
      return this.open(variable, block);
    });
    check();
    if (record.type === RECORD.VVR && pattern.run >= WORTH_A_THREAD)
      return readRuns(this.records.file, inRecord(pattern, record), target, check);
    if (record.type === RECORD.VVR || !this.expandsAside(variable, block))
      return this.readFrom(record, variable, block, pattern, target);
    const bytes = await this.expandOnce(record, variable, block).finally(check);
    copyPattern(this.remember(variable, block, bytes), pattern, target);
  }

  private open(variable: CdfVariable, block: Block): RecordCursor {
    const record = this.records.open(block.offset, "VVR", "CVVR");
    if (record.type === RECORD.VVR) checkLength(record.end - record.position, variable, block);
    return record;
  }

  private readFrom(
    record: RecordCursor,
    variable: CdfVariable,
    block: Block,
    pattern: Pattern,
    target: Uint8Array,
  ): void {
    if (record.type === RECORD.VVR) {
      readPattern(this.records.file, inRecord(pattern, record), target);
      return;
    }
    const bytes = this.expanded.get(block) ?? expandBlock(...packedIn(record, variable, block));
    copyPattern(this.remember(variable, block, bytes), pattern, target);
  }

  private expandsAside(variable: CdfVariable, block: Block): boolean {
    if (this.expanding.has(block)) return true;
    if (this.expanded.has(block) || !isGzip(variable.compression)) return false;
    const bytes = bytesUpTo(block.last, variable, block);
    return bytes >= WORTH_UNPACKING_ASIDE && this.expandingBytes + bytes <= MAX_EXPANDING_BYTES;
  }

  /** Reads that run ahead of each other often want the same block. */
  private expandOnce(record: RecordCursor, variable: CdfVariable, block: Block): Promise<Uint8Array> {
    let running = this.expanding.get(block);
    if (!running) {
      const [, packed, limit] = packedIn(record, variable, block);
      this.expandingBytes += limit;
      running = expandInThread(packed, limit).finally(() => {
        this.expanding.delete(block);
        this.expandingBytes -= limit;
      });
      this.expanding.set(block, running);
    }
    return running;
  }

  private remember(variable: CdfVariable, block: Block, bytes: Uint8Array): Uint8Array {
    checkLength(bytes.length, variable, block);
    if (!this.expanded.delete(block)) this.expandedBytes += bytes.buffer.byteLength;
    for (const [oldest, { buffer }] of this.expanded) {
      if (this.expandedBytes <= CACHE_BYTES) break;
      this.expanded.delete(oldest);
      this.expandedBytes -= buffer.byteLength;
    }
    this.expanded.set(block, bytes);
    return bytes;
  }

  private *readIndex(head: number, seen: Set<number>, depth: number): Generator<Block> {
    if (depth > MAX_INDEX_DEPTH) throw damaged("a variable's index is nested too deeply");
    for (const record of this.records.chain(head, "VXR", seen)) {
      const [slots, used] = record.int32s(2);
      if (used < 0 || used > slots) throw damaged("a variable's index has more entries than room");
      const firsts = record.int32s(slots);
      const lasts = record.int32s(slots);
      for (const [i, offset] of record.list(used, 4, () => record.offset()).entries()) {
        if (firsts[i] < 0 || lasts[i] < firsts[i]) throw damaged("a variable's index has an impossible record range");
        if (this.isIndex(offset)) yield* this.readIndex(offset, seen, depth + 1);
        else yield { first: firsts[i], last: lasts[i], offset };
      }
    }
  }

  /** An entry that cannot be opened counts as a block, so that only reads of its own records fail. */
  private isIndex(offset: number): boolean {
    try {
      return this.records.open(offset, "VXR", "VVR", "CVVR").type === RECORD.VXR;
    } catch (error) {
      if (error instanceof DataError) return false;
      throw error;
    }
  }
}
