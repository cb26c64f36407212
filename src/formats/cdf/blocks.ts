import { DataError, damaged } from "../../model/errors.ts";
import { type ByteStore, checkReadSize } from "../io/input-file.ts";
import { expandBlock } from "./compression/methods.ts";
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

/** Finds and opens the blocks of a file's variables, and keeps the most recently expanded ones. */
export class BlockReader {
  private readonly indexes = new Map<CdfVariable, Block[]>();
  private readonly expanded = new Map<Block, Uint8Array>();
  private expandedBytes = 0;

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

  /** The block's bytes, with its first record at offset 0. */
  open(variable: CdfVariable, block: Block, recordBytes: number): ByteStore {
    const record = this.records.open(block.offset, "VVR", "CVVR");
    const { file } = this.records;
    const sizeOfRecordsTo = (last: number): number => (last - block.first + 1) * recordBytes;
    // A block may have room for records that were never written.
    const needed = sizeOfRecordsTo(Math.min(block.last, variable.records - 1));
    const tooShort = (): DataError => damaged(`records ${block.first} to ${block.last} are shorter than declared`);
    if (record.type === RECORD.VVR) {
      if (record.position + needed > record.end) throw tooShort();
      return { readInto: (target, offset) => file.readInto(target, record.position + offset) };
    }
    const bytes = this.expanded.get(block) ?? this.expand(variable, record, sizeOfRecordsTo(block.last));
    if (bytes.length < needed) throw tooShort();
    this.remember(block, bytes);
    return { readInto: (target, offset) => target.set(bytes.subarray(offset, offset + target.length)) };
  }

  private expand({ compression }: CdfVariable, record: RecordCursor, limit: number): Uint8Array {
    if (!compression) throw damaged("a variable without compression has a compressed block");
    checkReadSize(limit);
    const length = record.skip(4).offset();
    return expandBlock(compression, record.bytes(length), limit);
  }

  private remember(block: Block, bytes: Uint8Array): void {
    if (!this.expanded.delete(block)) this.expandedBytes += bytes.length;
    for (const [oldest, { length }] of this.expanded) {
      if (this.expandedBytes <= CACHE_BYTES) break;
      this.expanded.delete(oldest);
      this.expandedBytes -= length;
    }
    this.expanded.set(block, bytes);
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
