// A dataset's values, and the messages that say where and how they are stored.
import { type Cells, cellsHolding } from "../../../model/cells.ts";
import { isNumeric } from "../../../model/data-type.ts";
import { DataError } from "../../../model/errors.ts";
import { blocksOf, product, whole } from "../../../model/selection.ts";
import { formatShape } from "../../../model/text.ts";
import type { Value } from "../../../model/values.ts";
import { MAX_READ_BYTES } from "../../io/input-file.ts";
import type { OutDataset, WriteOptions } from "../../write/content.ts";
import { elementsPerSlab, slabsIn } from "../../write/elements.ts";
import { hasAnyLength, hasPart } from "../../write/type-parts.ts";
import { bytesOf, field, joined } from "./bytes.ts";
import { ChunkIndex } from "./chunk-index.ts";
import { automaticChunks, chunksIn, compressed, filterPipeline } from "./chunks.ts";
import { datatypeMessage } from "./datatype.ts";
import type { ElementEncoder } from "./element-encoder.ts";
import type { Message } from "./header.ts";
import { dataspaceBytes, MESSAGE_FLAG, MESSAGE_TYPE, namedTypeBytes } from "./header.ts";

const LAYOUT = { version: 3, contiguous: 1, chunked: 2 };
const FILL = { version: 3, allocateLate: 2, allocateByChunk: 3, writeIfSet: 8, defined: 32 };

export interface StoredDataset extends Omit<OutDataset, "read"> {
  /** Absent where nothing is to be stored. */
  read?: OutDataset["read"];
  /** What an element reads as, if another program makes the dataset longer. */
  fill?: Value;
}

interface Storage {
  chunks?: number[];
  zipped: boolean;
}

function storageOf(dataset: StoredDataset, elementBytes: number, options: WriteOptions): Storage {
  const { shape, type, dims, read, nullSpace } = dataset;
  if (!shape.length || nullSpace) return { zipped: false };
  const wanted = options.compression ? options.compression !== "none" : dataset.compressed;
  const zipped = Boolean(wanted && read && !hasAnyLength(type));
  const asked = options.chunks?.length === shape.length ? options.chunks : dataset.chunks;
  if (!zipped && !asked && !dims.some(({ unlimited }) => unlimited)) return { zipped };
  const sizes = asked?.length === shape.length ? asked : automaticChunks(shape, elementBytes);
  // A dataset that is still empty keeps the chunks that were chosen for it to grow by.
  const chunks = sizes.map((size, dim) => Math.max(1, Math.min(size, shape[dim] || size)));
  if (product(chunks) * elementBytes > MAX_READ_BYTES)
    throw new DataError(`a chunk of ${formatShape(chunks)} would take more than 1 GiB`);
  return { zipped, chunks };
}

export class DatasetStore {
  private readonly elementBytes: number;
  private readonly storage: Storage;
  private fill: Uint8Array | undefined;

  constructor(
    private readonly encoder: ElementEncoder,
    private readonly dataset: StoredDataset,
    options: WriteOptions,
  ) {
    this.elementBytes = encoder.sizeOf(dataset.type);
    this.storage = storageOf(dataset, this.elementBytes, options);
    this.fill = dataset.fill === undefined ? undefined : encoder.encode([dataset.fill], dataset.type);
  }

  /** Returns the messages for the dataset's header. */
  async write(advance: (elements: number) => Promise<void>): Promise<Message[]> {
    const { chunks, zipped } = this.storage;
    const layout = chunks ? await this.writeChunks(chunks, advance) : await this.writeContiguous(advance);
    const filters = {
      type: MESSAGE_TYPE.filters,
      flags: MESSAGE_FLAG.constant,
      body: filterPipeline(this.elementBytes),
    };
    return [
      this.dataspace(),
      this.datatype(),
      this.fillValue(),
      ...(zipped ? [filters] : []),
      { type: MESSAGE_TYPE.layout, body: joined(bytesOf(LAYOUT.version), layout) },
    ];
  }

  private async writeContiguous(advance: (elements: number) => Promise<void>): Promise<Uint8Array> {
    const { encoder, dataset } = this;
    const { space } = encoder;
    const size = product(dataset.shape) * this.elementBytes;
    const layoutAt = (address?: number): Uint8Array =>
      joined(bytesOf(LAYOUT.contiguous), space.address(address), space.length(size));
    if (!dataset.read || !size) return layoutAt();
    const start = space.reserve(size);
    let address = start;
    for (const slab of slabsIn(dataset)) {
      const values = await dataset.read(slab);
      space.write(address, encoder.encode(values, dataset.type));
      address += values.length * this.elementBytes;
      await advance(values.length);
    }
    return layoutAt(start);
  }

  private async writeChunks(chunks: number[], advance: (elements: number) => Promise<void>): Promise<Uint8Array> {
    const { encoder, dataset, elementBytes } = this;
    const extent = [...chunks, elementBytes];
    const index = new ChunkIndex(encoder.space, extent);
    const sparse = await this.writtenChunks(chunks);
    const blocks = sparse?.parts ?? blocksOf(dataset.shape.map(whole), chunks, elementsPerSlab(dataset.type));
    // The library frees what an element points to when it is overwritten, so no two may share it.
    const fill = this.fill && !hasAnyLength(dataset.type) ? this.fill : new Uint8Array(elementBytes);
    if (dataset.read)
      for (const block of blocks) {
        const values = await dataset.read(block);
        const cut = [...chunksIn(block, encoder.encode(values, dataset.type), chunks, fill)];
        const stored = await Promise.all(
          cut.map(([, chunk]) => (this.storage.zipped ? compressed(chunk, elementBytes) : chunk)),
        );
        for (const [i, [corner]] of cut.entries()) index.add(corner, stored[i]);
        await advance(values.length);
      }
    if (sparse) await advance(product(dataset.shape) - sparse.count);
    const sizes = extent.map((size) => field(size, 4));
    return joined(bytesOf(LAYOUT.chunked, extent.length), encoder.space.address(index.finish()), ...sizes);
  }

  /** Where most chunks of numbers were never written, they stay so, unless the new file must have another fill value. */
  private async writtenChunks(chunks: number[]): Promise<Cells | undefined> {
    const { read, shape, type } = this.dataset;
    const written = isNumeric(type) && product(shape) > elementsPerSlab(type) ? await read?.written?.() : undefined;
    const cells = written && cellsHolding(written.parts, shape, chunks);
    if (!cells || !read) return undefined;
    const rest = this.encoder.encode(await read(cells.gap), type);
    if (rest.some(Boolean)) this.fill ??= rest;
    return this.fill && Buffer.compare(rest, this.fill) ? undefined : cells;
  }

  private dataspace(): Message {
    const { shape, dims, nullSpace } = this.dataset;
    // A chunk may not be larger than a fixed dimension, so an empty one must be able to grow.
    const limits = shape.map((size, dim) =>
      dims[dim]?.unlimited || (this.storage.chunks && !size) ? undefined : size,
    );
    const { space } = this.encoder;
    const body = nullSpace ? dataspaceBytes(space, null) : dataspaceBytes(space, shape, limits);
    return { type: MESSAGE_TYPE.dataspace, body };
  }

  private datatype(): Message {
    const { encoder } = this;
    const { type, namedType } = this.dataset;
    const body = namedType
      ? namedTypeBytes(encoder.space, encoder.addressOf(namedType))
      : datatypeMessage(type, encoder.space.superblock.offsetBytes);
    return { type: MESSAGE_TYPE.datatype, flags: MESSAGE_FLAG.constant | (namedType ? MESSAGE_FLAG.shared : 0), body };
  }

  private fillValue(): Message {
    const { fill } = this;
    const allocation = this.storage.chunks ? FILL.allocateByChunk : FILL.allocateLate;
    // New elements that point into the heap must always be cleared.
    const flags = allocation | (hasPart(this.dataset.type, hasAnyLength) ? 0 : FILL.writeIfSet);
    const body = fill
      ? joined(bytesOf(FILL.version, flags | FILL.defined), field(fill.length, 4), fill)
      : bytesOf(FILL.version, flags);
    return { type: MESSAGE_TYPE.fillValue, flags: MESSAGE_FLAG.constant, body };
  }
}
