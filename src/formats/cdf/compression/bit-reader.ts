import { damaged } from "../../../model/errors.ts";

export const END = -1;

/** Reads a sequence of chunks by the byte or, most significant first, by the bit. */
export class BitReader {
  private readonly chunks: Iterator<Uint8Array>;
  private chunk: Uint8Array = new Uint8Array(0);
  private position = 0;
  private current = 0;
  private bitsLeft = 0;

  constructor(chunks: Iterable<Uint8Array>) {
    this.chunks = chunks[Symbol.iterator]();
  }

  byteOrEnd(): number {
    while (this.position === this.chunk.length) {
      const next = this.chunks.next();
      if (next.done) return END;
      this.chunk = next.value;
      this.position = 0;
    }
    return this.chunk[this.position++];
  }

  byte(): number {
    const byte = this.byteOrEnd();
    if (byte === END) throw damaged("its compressed data ends too early");
    return byte;
  }

  bit(): number {
    if (this.bitsLeft === 0) {
      this.current = this.byte();
      this.bitsLeft = 8;
    }
    return (this.current >> --this.bitsLeft) & 1;
  }
}

/** Makes a function that gives the next expanded byte, or END. */
export type Decompressor = (input: BitReader) => () => number;
