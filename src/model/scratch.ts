import type { NumericArray } from "./values.ts";

type ArrayKind<T> = { BYTES_PER_ELEMENT: number; new (buffer: ArrayBuffer, offset: number, length: number): T };

/** They wait for the next walk, unless the garbage collector wants them first. */
const released: WeakRef<Scratch>[] = [];

/** Memory that serves one read after another, since fresh memory costs more than most that is done with it. */
export class Scratch {
  private readonly buffers: ArrayBuffer[] = [];
  private lent = 0;

  /** One that was released, or a new one. */
  static take(): Scratch {
    while (released.length) {
      const scratch = released.pop()?.deref();
      if (scratch) return scratch;
    }
    return new Scratch();
  }

  /** Nothing may use it, or an array that it gave, any more. */
  release(): void {
    released.push(new WeakRef(this.reclaim()));
  }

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
