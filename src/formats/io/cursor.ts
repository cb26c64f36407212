import { damaged } from "../../model/errors.ts";
import type { InputFile } from "./input-file.ts";

const READ_AHEAD = 2048;

/** Reads the fields of a header one after another, up to the offset `end`. */
export class Cursor {
  private buffer: Uint8Array = new Uint8Array(0);
  private bufferStart = 0;
  end = Number.POSITIVE_INFINITY;

  constructor(
    private readonly file: InputFile,
    public position: number,
    private readonly littleEndian = false,
  ) {}

  bytes(length: number): Uint8Array {
    this.file.check(this.position, length);
    if (this.position + length > this.end) throw damaged(`a field at byte ${this.position} overruns its record`);
    if (this.position < this.bufferStart || this.position + length > this.bufferStart + this.buffer.length) {
      this.buffer = this.file.readUpTo(this.position, Math.max(length, READ_AHEAD));
      this.bufferStart = this.position;
    }
    const start = this.position - this.bufferStart;
    this.position += length;
    return this.buffer.subarray(start, start + length);
  }

  skip(length: number): this {
    this.position += length;
    return this;
  }

  /** Exact up to 2^53, which no real offset or count exceeds. */
  unsigned(size: number): number {
    const bytes = this.bytes(size);
    let value = 0;
    for (let i = 0; i < size; i++) value = value * 256 + bytes[this.littleEndian ? size - 1 - i : i];
    return value;
  }

  int32(): number {
    return this.unsigned(4) | 0;
  }

  /** `count` items of at least `itemBytes` each; the count is checked before any is read. */
  list<T>(count: number, itemBytes: number, readItem: (index: number) => T): T[] {
    this.file.check(this.position, count * itemBytes);
    const items: T[] = [];
    for (let index = 0; index < count; index++) items.push(readItem(index));
    return items;
  }
}
