import { DataError, damaged } from "../../model/errors.ts";
import { MAX_DENSE_STEP, product, rowMajorStrides, type Selection } from "../../model/selection.ts";
import { type ByteStore, readFully } from "../io/input-file.ts";
import { patternOf, readPattern, spanOf } from "../io/strided.ts";
import { kernelsIn, WASM_PAGE_BYTES, type WasmMemory } from "../io/wasm.ts";
import { CHECKSUM_FAULT, CHUNK_FAULT } from "./faults.ts";
import { endsInFletcher32, FLETCHER_BYTES } from "./fletcher32.ts";
import { fastestInflate } from "./inflate.ts";
import { bytesOf, chunkBytesOf, type Job, type Packing, partOf, type Step, type StoredChunk } from "./job.ts";
import { forEachRun } from "./runs.ts";

/** See kernels.wat. */
interface Kernels {
  memory: WasmMemory;
  gather(to: number, from: number, count: number, size: number, stride: number, plane: number): void;
  unshuffle(to: number, from: number, count: number, size: number, plane: number): void;
}

/** Room for a checksum, and to see that a chunk expands to too much. */
const SLACK_BYTES = 512;
/** WebAssembly's memory cannot shrink, so more than this is given up before a job that needs far less. */
const KEPT_BYTES = 2 ** 24;

const aligned = (bytes: number): number => Math.ceil(bytes / 64) * 64;
const wrongSize = (): DataError => damaged("a chunk has not the size that its dataset states");

const storeOf = (descriptor: number): ByteStore => ({
  readInto: (target, offset) => readFully(descriptor, target, offset),
});

/** Reads and unpacks chunks, all in one stretch of memory: a job's result, and two halves that the steps pass between. */
export class Unpacker {
  private readonly instantiate = kernelsIn<Kernels>("hdf5", "kernels.wasm");
  private readonly inflate = fastestInflate();
  private kernels = this.instantiate();
  private heap = new Uint8Array(this.kernels.memory.buffer);

  /** The result is good until the next job. */
  run(job: Job): Uint8Array {
    const { packing, chunks } = job;
    const store = storeOf(job.descriptor);
    const parts = chunks.map((chunk) => partOf(job, chunk));
    const total = parts.reduce((sum, part) => sum + bytesOf(part, packing), 0);
    const largest = chunks.reduce((most, { bytes }) => Math.max(most, bytes), chunkBytesOf(packing));
    const half = aligned(largest + SLACK_BYTES);
    this.reserve(2 * half + total);
    let to = 2 * half;
    for (const [i, chunk] of chunks.entries()) {
      const inChunk = parts[i].map((range, dim) => ({ ...range, start: range.start % packing.shape[dim] }));
      const steps = packing.steps.filter((_, step) => !(chunk.skipped & (1 << step)));
      if (steps.length) {
        // Left to the end, it is undone for the selected elements alone.
        const shuffled = steps[0] === "shuffle";
        const from = this.expand(store, chunk, packing, steps.slice(shuffled ? 1 : 0), half);
        this.pick(to, from, inChunk, packing, shuffled);
      } else this.readBare(to, store, chunk, inChunk, packing);
      to += bytesOf(inChunk, packing);
    }
    return this.heap.subarray(2 * half, to);
  }

  private reserve(bytes: number): void {
    if (this.heap.length > Math.max(KEPT_BYTES, 4 * bytes)) this.kernels = this.instantiate();
    const { memory } = this.kernels;
    if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / WASM_PAGE_BYTES));
    this.heap = new Uint8Array(memory.buffer);
  }

  /** Of a chunk that passed no filter, only the stretch that holds the part is read, or only its runs if they lie far apart. */
  private readBare(to: number, store: ByteStore, chunk: StoredChunk, part: Selection, packing: Packing): void {
    if (chunk.bytes !== chunkBytesOf(packing)) throw wrongSize();
    const { shape, elementBytes } = packing;
    const pattern = patternOf(chunk.offset, part, rowMajorStrides(shape, elementBytes), elementBytes);
    const [first, span] = [pattern.offset - chunk.offset, spanOf(pattern.axes, pattern.run)];
    if (!pattern.axes.length || span > MAX_DENSE_STEP * bytesOf(part, packing)) {
      readPattern(store, pattern, this.heap.subarray(to));
      return;
    }
    store.readInto(this.heap.subarray(first, first + span), pattern.offset);
    this.pick(to, 0, part, packing, false);
  }

  /** Undoes the steps, and returns where the outcome lies. */
  private expand(store: ByteStore, chunk: StoredChunk, packing: Packing, steps: Step[], half: number): number {
    const { heap } = this;
    let [at, length] = [0, chunk.bytes];
    store.readInto(heap.subarray(0, length), chunk.offset);
    for (const step of steps.toReversed()) {
      const [bytes, other] = [heap.subarray(at, at + length), half - at];
      if (step === "fletcher32") {
        if (!endsInFletcher32(bytes)) throw new DataError(CHECKSUM_FAULT);
        length -= FLETCHER_BYTES;
        continue;
      }
      if (step === "gzip") length = this.inflate(bytes, heap.subarray(other, other + half));
      else this.unshuffleAll(other, at, length, packing.elementBytes);
      if (length < 0 || length === half) throw new DataError(CHUNK_FAULT);
      at = other;
    }
    if (length !== chunkBytesOf(packing)) throw wrongSize();
    return at;
  }

  /** Bytes that make up no whole element were left as they are. */
  private unshuffleAll(to: number, from: number, length: number, size: number): void {
    const count = size > 1 ? Math.floor(length / size) : 0;
    this.kernels.unshuffle(to, from, count, size, count);
    this.heap.copyWithin(to + count * size, from + count * size, from + length);
  }

  private pick(start: number, from: number, part: Selection, packing: Packing, shuffled: boolean): void {
    const { kernels, heap } = this;
    const size = packing.elementBytes;
    const [unit, plane] = shuffled ? [1, product(packing.shape)] : [size, 1];
    let to = start;
    forEachRun(part, packing.shape, (position, count, step) => {
      const at = from + position * unit;
      if (step > 1) kernels.gather(to, at, count, size, step * unit, plane);
      else if (unit < size) kernels.unshuffle(to, at, count, size, plane);
      else heap.copyWithin(to, at, at + count * size);
      to += count * size;
    });
  }
}
