// Gives blocks their patches by way of totals.wat, which is much faster than the blocks' own loop.

import { kernelsIn, WASM_PAGE_BYTES, type WasmMemory } from "../../formats/io/wasm.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Blocks, Patch, PatchSink } from "../../summary/blocks.ts";

interface Kernel {
  memory: WasmMemory;
  minPositive: { value: number };
  infinite: { value: number };
  total(record: number, end: number, size: number): void;
  whole(from: number, width: number, height: number, pitch: number, out: number, end: number): void;
}

/** A record is six float64: a patch's address, width, height, pitch in bytes, label and label pitch; then its `Totals`. */
const FIELDS = 6;
const RECORDS = 256;
/** The results for whole blocks are six lists of 4-byte numbers. */
const MAX_WHOLE = 4096;
const WHOLE_AT = 8 * FIELDS * RECORDS;
const SAMPLES_AT = WHOLE_AT + 4 * FIELDS * MAX_WHOLE;
/** The last load of a row may reach one sample beyond it. */
const SPARE_BYTES = 8;
/** The memory never shrinks, so a vast chunk takes the slow way. */
const MAX_BYTES = 2 ** 26;

let loaded: Kernel | undefined;

function kernelHolding(values: FloatArray): Kernel {
  loaded ??= kernelsIn<Kernel>("totals.wasm")();
  const { memory } = loaded;
  const lacking = SAMPLES_AT + values.byteLength + SPARE_BYTES - memory.buffer.byteLength;
  if (lacking > 0) memory.grow(Math.ceil(lacking / WASM_PAGE_BYTES));
  new Uint8Array(memory.buffer, SAMPLES_AT).set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength));
  return loaded;
}

class Queue implements PatchSink {
  private readonly kernel: Kernel;
  private readonly records: Float64Array;
  private readonly owners = new Uint32Array(RECORDS);
  private readonly size: number;
  private length = 0;

  constructor(
    private readonly blocks: Blocks,
    values: FloatArray,
  ) {
    this.kernel = kernelHolding(values);
    this.records = new Float64Array(this.kernel.memory.buffer, 0, FIELDS * RECORDS);
    this.size = values.BYTES_PER_ELEMENT;
  }

  add(block: number, patch: Patch): void {
    const { records, size } = this;
    const at = FIELDS * this.length;
    records[at] = SAMPLES_AT + size * patch.start;
    records[at + 1] = patch.width;
    records[at + 2] = patch.height;
    records[at + 3] = size * patch.pitch;
    records[at + 4] = patch.label;
    records[at + 5] = patch.labelPitch;
    this.owners[this.length++] = block;
    if (this.length === RECORDS) this.flush();
  }

  addWhole(first: number, available: number, { start, width, height, pitch }: Patch): number {
    const { blocks, kernel, size } = this;
    const count = size === 4 ? Math.min(MAX_WHOLE, available - (available % 4)) : 0;
    if (!count) return 0;
    kernel.whole(SAMPLES_AT + size * start, width, height, size * pitch, WHOLE_AT, WHOLE_AT + 4 * count);
    blocks.addOddities(kernel.minPositive.value, kernel.infinite.value !== 0);
    const { buffer } = kernel.memory;
    const [counts, lowLabels, highLabels] = [0, 4, 5].map(
      (list) => new Uint32Array(buffer, WHOLE_AT + 4 * count * list, count),
    );
    const [means, lows, highs] = [1, 2, 3].map((list) => new Float32Array(buffer, WHOLE_AT + 4 * count * list, count));
    blocks.setWhole(first, { counts, means, lows, highs, lowLabels, highLabels });
    return count;
  }

  flush(): void {
    const { blocks, kernel, records, owners, length } = this;
    if (!length) return;
    kernel.total(0, 8 * FIELDS * length, this.size);
    blocks.addOddities(kernel.minPositive.value, kernel.infinite.value !== 0);
    for (let record = 0; record < length; record++) blocks.addTotals(owners[record], records, FIELDS * record);
    this.length = 0;
  }
}

/** `cut` hands out the patches of one piece of values, none of them empty. */
export function addPiece(blocks: Blocks, values: FloatArray, cut: (sink: PatchSink) => void): void {
  const queue = blocks.needsSamples || values.byteLength > MAX_BYTES ? undefined : new Queue(blocks, values);
  cut(queue ?? blocks);
  queue?.flush();
}
