import { setTimeout } from "node:timers/promises";
import { DataError, damaged } from "../../model/errors.ts";
import {
  blocksOf,
  checkSelection,
  countsOf,
  product,
  rowMajorStrides,
  type Selection,
  slabsWithin,
  whole,
} from "../../model/selection.ts";
import type { Written } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import { type InputFile, roomFor } from "../io/input-file.ts";
import { patternOf, readPattern } from "../io/strided.ts";
import { giveWay } from "../read/give-way.ts";
import type { DirectOptions } from "../read/local-file.ts";
import { chunkBytesOf, type Job, type Packing, type StoredChunk, workPerChunk } from "../unpack/job.ts";
import { runJobs } from "../unpack/run-jobs.ts";
import { badIndex, type ChunkIndex } from "./chunks/chunk-index.ts";
import { openIndex } from "./chunks/open-index.ts";
import { type Found, findChunks, touchedChunks, writtenIn } from "./chunks/selected-chunks.ts";
import type { Objects } from "./objects.ts";
import { type Plain, plainOf } from "./plain.ts";
import type { StoredDataset } from "./stored-dataset.ts";

/** So many chunks are looked up, and so many elements read from one stretch of the file, without a pause. */
const CHUNKS_AT_ONCE = 4096;
const ELEMENTS_AT_ONCE = 2 ** 20;
/** In shorter rows, each element may cost a call to the system. */
const LONG_ROW = 64;
/** In unpacked bytes: small enough for the processor's cache, and large enough to be worth a message. */
const JOB_WORK = 2 ** 20;
/** No filter that we undo makes a chunk larger than twice its size and this. */
const MAX_GROWTH_BYTES = 1024;
/** A SWMR writer may be caught halfway through a node. */
const SWMR_RETRY = { times: 5, milliseconds: 20 };

/** Finds a dataset's values by its own chunk index, and reads those that are plain without the HDF5 library. */
export class StoredValues {
  private readonly plain: Plain | undefined;
  private readonly shape: number[];
  private openedIndex: ChunkIndex | undefined;

  constructor(
    private readonly input: InputFile,
    private readonly objects: Objects,
    private readonly dataset: StoredDataset,
  ) {
    const { shape, stored, chunks, index, room } = dataset;
    this.shape = shape ?? [];
    if (index && (chunks?.length !== this.shape.length || chunks.includes(0) || index.elementBytes !== stored.size))
      this.dataset = { ...dataset, index: undefined };
    const fits = room === undefined || product(this.shape) * stored.size <= room;
    // What is amiss here, the library names.
    this.plain = shape && fits ? plainOf(objects, this.dataset) : undefined;
  }

  /** Undefined where the dataset is not plain. */
  read(selection: Selection, options: DirectOptions): Promise<Values> | undefined {
    const { plain } = this;
    return plain && this.afresh(() => this.readPlain(plain, selection, options));
  }

  async written(selection: Selection): Promise<Written | undefined> {
    const { index, chunks, contiguous } = this.dataset;
    const isBlank = this.plain && contiguous === Infinity;
    if (!isBlank && !(index && chunks?.length)) return undefined;
    checkSelection(selection, this.shape);
    if (countsOf(selection).includes(0)) return undefined;
    if (!chunks) return { parts: [], gap: selection.map((range) => ({ ...range, count: 1 })) };
    return this.afresh(async () => writtenIn(this.index, chunks, selection));
  }

  /** Under a SWMR writer the file grows and its index changes, so nothing is remembered of either. */
  private async afresh<T>(attempt: () => Promise<T>): Promise<T> {
    if (!this.objects.file.superblock.swmrWriter) return attempt();
    for (let tries = 1; ; tries++) {
      this.openedIndex = undefined;
      this.input.refresh();
      try {
        return await attempt();
      } catch (error) {
        if (!(error instanceof DataError) || tries === SWMR_RETRY.times) throw error;
        await setTimeout(SWMR_RETRY.milliseconds);
      }
    }
  }

  private get index(): ChunkIndex {
    const { index, chunks = [], stored, filters, limits } = this.dataset;
    if (!index) throw damaged("a dataset lacks its index");
    this.openedIndex ??= openIndex(
      {
        file: this.objects.file,
        address: index.address,
        chunks,
        chunkBytes: product(chunks) * stored.size,
        filtered: filters.length > 0,
        limits: limits.map((limit, dim) => Math.ceil(limit / chunks[dim])),
      },
      index,
    );
    return this.openedIndex;
  }

  private async readPlain(
    { decode, fill, packing }: Plain,
    selection: Selection,
    options: DirectOptions,
  ): Promise<Values> {
    checkSelection(selection, this.shape);
    const length = product(countsOf(selection)) * packing.elementBytes;
    const target = roomFor(length, options.scratch);
    const blank = (): void => {
      if (fill.some(Boolean)) Buffer.from(target.buffer, target.byteOffset, length).fill(fill);
      else if (options.scratch) target.fill(0);
    };
    const { contiguous } = this.dataset;
    if (!length || contiguous === Infinity) blank();
    else if (contiguous !== undefined) await this.readContiguous(contiguous, selection, target, options);
    else await runJobs(this.jobs(packing, selection, blank), selection, target, options.check);
    return decode(target);
  }

  private async readContiguous(address: number, selection: Selection, target: Uint8Array, { check }: DirectOptions) {
    const { size } = this.dataset.stored;
    const strides = rowMajorStrides(this.shape, size);
    const { count, step } = selection.at(-1) ?? whole(1);
    const limit = step === 1 && count >= LONG_ROW ? ELEMENTS_AT_ONCE : ELEMENTS_AT_ONCE / LONG_ROW;
    let done = 0;
    for (const slab of slabsWithin(selection, limit)) {
      const pattern = patternOf(this.objects.file.superblock.base + address, slab, strides, size);
      await giveWay(() => {
        check();
        readPattern(this.input, pattern, target.subarray(done));
      });
      done += product(countsOf(slab)) * size;
    }
  }

  /** Gives the jobs of one block after another. `blank` is called before any job, if some chunk may be unwritten. */
  private *jobs(packing: Packing, selection: Selection, blank: () => void): Generator<Job[]> {
    const chunks = packing.shape;
    const perJob = Math.max(1, Math.round(JOB_WORK / workPerChunk(packing)));
    const touched = touchedChunks(selection, chunks);
    if (touched > CHUNKS_AT_ONCE) blank();
    for (const block of blocksOf(selection, chunks, CHUNKS_AT_ONCE * product(chunks))) {
      const found = findChunks(this.index, chunks, block, Infinity) as Found[];
      if (touched <= CHUNKS_AT_ONCE && found.length < touched) blank();
      const stored = found.map((chunk) => this.checked(chunk, packing));
      yield Array.from({ length: Math.ceil(stored.length / perJob) }, (_, job) => ({
        descriptor: this.input.descriptor,
        packing,
        selection,
        chunks: stored.slice(job * perJob, (job + 1) * perJob),
      }));
    }
  }

  private checked({ place, address, bytes, skipped }: Found, packing: Packing): StoredChunk {
    const offset = this.objects.file.superblock.base + address;
    if (!bytes || bytes > 2 * chunkBytesOf(packing) + MAX_GROWTH_BYTES) throw badIndex("states an impossible size");
    this.input.check(offset, bytes);
    const isBare =
      this.dataset.index?.bareEdges && place.some((index, dim) => (index + 1) * packing.shape[dim] > this.shape[dim]);
    return { place, offset, bytes, skipped: isBare ? -1 : skipped };
  }
}
