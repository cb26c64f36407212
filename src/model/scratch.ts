import type { NumericArray } from "./values.ts";

type ArrayKind<T> = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): T };

/** Memory that serves one read after another, since fresh memory costs more than most that is done with it. */
export class Scratch {
  private readonly buffers: ArrayBuffer[] = [];
  private lent = 0;

  /** Its content is arbitrary, and its buffer may be longer than it is. */
  array<T extends NumericArray>(Kind: ArrayKind<T>, length: number): T {
    const bytes = length * Kind.BYTES_PER_ELEMENT;
    const at = this.lent++;
    if (!(this.buffers[at]?.byteLength >= bytes)) this.buffers[at] = new ArrayBuffer(bytes);
    return new Kind(this.buffers[at], 0, length);
  }

  /** Takes back every array that it has given. */
  reclaim(): this {
    this.lent = 0;
    return this;
  }
}
