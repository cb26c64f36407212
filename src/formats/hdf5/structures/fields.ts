import { damaged } from "../../../model/errors.ts";
import { latin1 } from "../../../model/text.ts";
import type { InputFile } from "../../io/input-file.ts";
import { lookup3 } from "./lookup3.ts";
import type { Superblock } from "./superblock.ts";

export const CHECKSUM_BYTES = 4;

/** The bytes that it takes to store numbers up to `largest`. */
export const bytesFor = (largest: number): number => Math.floor(Math.log2(Math.max(1, largest)) / 8) + 1;
export const toEight = (bytes: number): number => Math.ceil(bytes / 8) * 8;

/** Reads the fields of one of HDF5's structures, one after another. */
export class Fields {
  position = 0;

  constructor(
    readonly data: Uint8Array,
    readonly sizes: Superblock,
  ) {}

  get left(): number {
    return this.data.length - this.position;
  }

  skip(length: number): this {
    if (!(length <= this.left)) throw damaged("a field overruns its record");
    this.position += length;
    return this;
  }

  bytes(length: number): Uint8Array {
    return this.skip(length).data.subarray(this.position - length, this.position);
  }

  part(length: number): Fields {
    return new Fields(this.bytes(length), this.sizes);
  }

  /** Exact up to 2^53, which no real offset or count exceeds. */
  unsigned(size: number): number {
    this.skip(size);
    let value = 0;
    for (let i = 1; i <= size; i++) value = value * 256 + this.data[this.position - i];
    return value;
  }

  /** Infinity where all its bits are set, which stands for "none" or "unlimited". */
  bounded(size: number): number {
    const value = this.unsigned(size);
    return value >= 256 ** size - 1 ? Number.POSITIVE_INFINITY : value;
  }

  address(): number {
    return this.bounded(this.sizes.offsetBytes);
  }

  length(): number {
    return this.unsigned(this.sizes.lengthBytes);
  }

  /** The bytes before the next NUL, which is passed too. */
  terminated(padToEight = false): Uint8Array {
    const length = this.data.indexOf(0, this.position) - this.position;
    if (length < 0) throw damaged("a name has no end");
    return this.bytes(padToEight ? toEight(length + 1) : length + 1).subarray(0, length);
  }

  /** `count` items of at least a byte each; the count is checked before any is read. */
  list<T>(count: number, readItem: (index: number) => T): T[] {
    if (count > this.left) throw damaged("a list overruns its record");
    const items: T[] = [];
    for (let index = 0; index < count; index++) items.push(readItem(index));
    return items;
  }

  expect(signature: string): this {
    if (latin1(this.bytes(signature.length)) !== signature) throw damaged(`a structure lacks its mark, ${signature}`);
    return this;
  }

  /** Checks `covered`, by default all that was read so far, against the checksum that comes next. */
  verify(covered = this.data.subarray(0, this.position)): void {
    if (lookup3(covered) !== this.unsigned(CHECKSUM_BYTES)) throw damaged("a checksum of its structure does not match");
  }
}

export interface Piece {
  address: number;
  bytes: Uint8Array;
}

/** A file, by HDF5's addresses. */
export class Addressed {
  constructor(
    private readonly input: InputFile,
    readonly superblock: Superblock,
    /** What stands in for parts of the file, by rising address. */
    private readonly pieces: Piece[] = [],
  ) {}

  at(address: number, length: number): Fields {
    const piece = this.pieceFrom(address);
    if (piece) return this.over(piece).part(length);
    return this.over(this.input.read(this.superblock.base + address, length));
  }

  /** For a structure of unknown length, which is at most `most`. */
  from(address: number, most: number): Fields {
    const piece = this.pieceFrom(address);
    if (piece) return this.over(piece);
    this.input.check(this.superblock.base + address, 1);
    return this.over(this.input.readUpTo(this.superblock.base + address, most));
  }

  over(bytes: Uint8Array): Fields {
    return new Fields(bytes, this.superblock);
  }

  private pieceFrom(address: number): Uint8Array | undefined {
    for (let low = 0, high = this.pieces.length; low < high; ) {
      const middle = (low + high) >> 1;
      const offset = address - this.pieces[middle].address;
      if (offset < 0) high = middle;
      else if (offset >= this.pieces[middle].bytes.length) low = middle + 1;
      else return this.pieces[middle].bytes.subarray(offset);
    }
    return undefined;
  }
}

/** Gives a function that throws when it meets an address for the second time. */
export function loopGuard(what: string): (address: number) => void {
  const seen = new Set<number>();
  return (address) => {
    if (seen.has(address)) throw damaged(`${what} form a loop`);
    seen.add(address);
  };
}
