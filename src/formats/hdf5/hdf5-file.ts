import { resolve } from "node:path";
import { DataError, damaged, unlessFaulty } from "../../model/errors.ts";
import { countsOf, lastIndex, MAX_DENSE_STEP, product, type Selection } from "../../model/selection.ts";
import type { Attribute, Link } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import { cutShort, type InputFile } from "../io/input-file.ts";
import { readBitLayouts } from "./bit-layout.ts";
import { ElementDecoder } from "./element-decoder.ts";
import type { Engine } from "./engine.ts";
import { explainWithFilters } from "./filters.ts";
import type { Filter, H5Module, Metadata, NativeName } from "./h5wasm.ts";
import { extentsOf } from "./h5wasm.ts";
import { type Layout, layoutOf } from "./layout.ts";
import { nativeName, shownName } from "./names.ts";
import { ObjectHeader } from "./object-header.ts";
import { readSuperblock, type Superblock } from "./superblock.ts";

const KINDS = ["group", "dataset", "type"] as const;
const SEARCHES_BEFORE_INDEX = 16;
const MAX_DENSE_BYTES = 2 ** 26;
const WORDS = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array } as unknown as Record<
  number,
  Uint32ArrayConstructor | undefined
>;

/** Copies what is wanted out of the library's memory. */
type Take = (heap: Uint8Array) => Uint8Array;

export const addressIn = (reference: ArrayLike<number>): number =>
  Array.from(reference)
    .slice(0, 8)
    .reduceRight((address, byte) => address * 256 + byte, 0);

/** One HDF5 file. Paths are as stored, and lead through no soft or external link. */
export class Hdf5File {
  readonly path: string;
  readonly superblock: Superblock;
  readonly damage: string | undefined;
  private readonly id: bigint;
  private readonly decoder: ElementDecoder;
  /** The library finds an object's name by searching the whole file, so we remember the names we have met. */
  private readonly pathsByAddress = new Map<number, string>();
  private searches = 0;

  constructor(
    private readonly engine: Engine,
    readonly input: InputFile,
  ) {
    this.path = resolve(input.path);
    this.superblock = readSuperblock(input);
    const { end, swmrWriter } = this.superblock;
    this.damage = end > input.size && !swmrWriter ? cutShort(end, input.size).message : undefined;
    if (this.damage) engine.monitor.claimSize(this.path, end);
    this.decoder = new ElementDecoder(engine.module, (reference, to) => this.nameReference(reference, to));
    this.id = engine.call(this.path, (h5) =>
      h5.open(this.path, swmrWriter ? h5.H5F_ACC_SWMR_READ : h5.H5F_ACC_RDONLY, false, -1, -1),
    );
  }

  names(path: string): string[] {
    return this.call(path, (h5, name) => h5.get_names(this.id, name, false));
  }

  link(path: string): Link | undefined {
    return this.call(path, (h5, name): Link | undefined => {
      const target = h5.get_symbolic_link(this.id, name);
      if (target !== null) return { type: "soft", target };
      const { filename, obj_path = "/" } = h5.get_external_link(this.id, name);
      return filename === undefined ? undefined : { type: "external", file: filename, target: obj_path };
    });
  }

  kind(path: string): (typeof KINDS)[number] {
    const kind = KINDS[this.call(path, (h5, name) => h5.get_type(this.id, name))];
    if (!kind) throw damaged("an object is of no known kind");
    return kind;
  }

  address(path: string): number {
    const address = addressIn(this.call(path, (h5, name) => h5.create_object_reference(this.id, name)));
    if (!this.pathsByAddress.has(address)) this.pathsByAddress.set(address, shownName(path));
    return address;
  }

  header(path: string): ObjectHeader {
    return new ObjectHeader(this.input, this.superblock, this.address(path));
  }

  namedType(path: string): Layout {
    return layoutOf(this.call(path, (h5, name) => h5.get_datatype_metadata(this.id, name)));
  }

  metadata(path: string): Metadata {
    return this.call(path, (h5, name) => h5.get_dataset_metadata(this.id, name));
  }

  filters(path: string): Filter[] {
    return this.call(path, (h5, name) => h5.get_dataset_filters(this.id, name));
  }

  attributeNames(path: string): string[] {
    return this.call(path, (h5, name) => h5.get_attribute_names(this.id, name));
  }

  attributes(path: string): Attribute[] {
    return this.attributeNames(path).map((stored) => {
      const name = shownName(stored);
      try {
        const metadata = this.call(path, (h5, owner) => h5.get_attribute_metadata(this.id, owner, nativeName(stored)));
        const layout = layoutOf(metadata);
        const bytes = this.fetch(path, metadata.total_size * metadata.size, (h5, owner, pointer) =>
          h5.get_attribute_data(this.id, owner, nativeName(stored), pointer),
        );
        return { name, type: layout.type, values: this.decoder.decode(bytes, layout) };
      } catch (error) {
        if (!(error instanceof DataError) || this.engine.spent) throw error;
        return { name, type: { class: "unsupported", name: "unknown" }, values: [], error: error.message };
      }
    });
  }

  readBytes(path: string, metadata: Metadata, selection: Selection): Uint8Array {
    const last = selection.at(-1);
    const Word = WORDS[metadata.size];
    if (!last || !Word || metadata.vlen || last.count < 2 || last.step < 2 || last.step > MAX_DENSE_STEP)
      return this.readSelected(path, metadata, selection);
    const width = lastIndex(last) - last.start + 1;
    const dense = selection.with(-1, { start: last.start, count: width, step: 1 });
    if (product(countsOf(dense)) * metadata.size > MAX_DENSE_BYTES) return this.readSelected(path, metadata, selection);
    // The library takes a strided row element by element, which is many times slower.
    return this.readSelected(path, metadata, dense, (heap) => {
      const words = new Word(heap.buffer as ArrayBuffer, heap.byteOffset, heap.length / metadata.size);
      const picked = new Word(product(countsOf(selection)));
      for (let row = 0, to = 0; row < words.length; row += width)
        for (let from = row; from < row + width; from += last.step) picked[to++] = words[from];
      return new Uint8Array(picked.buffer);
    });
  }

  private readSelected(path: string, metadata: Metadata, selection: Selection, take?: Take): Uint8Array {
    const count = metadata.shape ? product(countsOf(selection)) : 0;

    try {
      return this.fetch(
        path,
        count * metadata.size,
        (h5, name, pointer) => h5.get_dataset_data(this.id, name, ...extentsOf(selection), pointer),
        take,
      );
    } catch (error) {
      throw explainWithFilters(error, unlessFaulty(() => this.filters(path)) ?? []);
    }
  }

  decode(path: string, metadata: Metadata, bytes: Uint8Array, member?: readonly number[]): Values {
    const datatype = this.header(path).datatype();
    return this.decoder.decode(bytes, layoutOf(metadata, datatype && readBitLayouts(datatype)), member);
  }

  private call<T>(path: string, calls: (h5: H5Module, name: NativeName) => T): T {
    return this.engine.call(this.path, (h5) => calls(h5, nativeName(path)));
  }

  private fetch(
    path: string,
    length: number,
    readTo: (h5: H5Module, name: NativeName, pointer: bigint) => number,
    take: Take = (heap) => heap.slice(),
  ): Uint8Array {
    return this.engine.withBuffer(length, (pointer) => {
      const status = length ? this.call(path, (h5, name) => readTo(h5, name, BigInt(pointer))) : 0;
      if (status < 0) throw damaged("the HDF5 library cannot read this part");
      return take(this.engine.module.HEAPU8.subarray(pointer, pointer + length));
    });
  }

  private indexNames(): void {
    for (const name of unlessFaulty(() => this.call("/", (h5, root) => h5.get_names(this.id, root, true))) ?? [])
      unlessFaulty(() => this.link(`/${name}`) ?? this.address(`/${name}`));
  }

  private nameReference(reference: Uint8Array, to: "object" | "region"): string | null {
    if (reference.every((byte) => byte === 0)) return null;
    const address = addressIn(reference);
    if (to === "object" && !this.pathsByAddress.has(address) && ++this.searches === SEARCHES_BEFORE_INDEX)
      this.indexNames();
    const known = to === "object" ? this.pathsByAddress.get(address) : undefined;
    if (known) return known;
    return this.engine.call(this.path, (h5) => {
      const name = shownName(h5.get_referenced_name(this.id, reference, to === "object") ?? "(unnamed object)");
      if (to === "region") return `${name} (${h5.get_region_metadata(this.id, reference).total_size} elements)`;
      this.pathsByAddress.set(address, name);
      return name;
    });
  }
}
