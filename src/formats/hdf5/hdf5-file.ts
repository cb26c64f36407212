import { resolve } from "node:path";
import { DataError, damaged } from "../../model/errors.ts";
import { product, type Selection } from "../../model/selection.ts";
import type { Attribute, TextForm } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";
import { cutShort, type InputFile } from "../io/input-file.ts";
import { readCacheImage } from "./cache-image.ts";
import { convertedType, memoryPointers, release } from "./converted.ts";
import { holds, isVariable, PADDING } from "./datatype.ts";
import { disguiseType, dissolveImage } from "./disguise.ts";
import { ElementDecoder } from "./element-decoder.ts";
import type { Engine } from "./engine.ts";
import { FilePointers } from "./file-pointers.ts";
import { explainWithFilters, packsWholeByLzo, readFilters } from "./filters.ts";
import { layoutOf } from "./layout.ts";
import { LibraryFile } from "./library-file.ts";
import { readLinks, type StoredLink } from "./links.ts";
import { shownName, storedName } from "./names.ts";
import { ObjectNames } from "./object-names.ts";
import { type FoundType, Objects, typeIn } from "./objects.ts";
import { readExtent, readStorage } from "./storage.ts";
import { readAttributes } from "./stored-attributes.ts";
import type { StoredDataset } from "./stored-dataset.ts";
import { StoredValues } from "./stored-values.ts";
import { Addressed, type Piece } from "./structures/fields.ts";
import { MESSAGE, type ObjectHeader } from "./structures/object-header.ts";
import { readSuperblock, type Superblock } from "./structures/superblock.ts";

export const addressIn = (reference: ArrayLike<number>): number =>
  Array.from(reference)
    .slice(0, 8)
    .reduceRight((address, byte) => address * 256 + byte, 0);

const MAX_KEPT_DATASETS = 32;

/** One HDF5 file. We read its structure, by the addresses of its objects; the library unpacks the datasets that are not plain. */
export class Hdf5File {
  readonly path: string;
  readonly superblock: Superblock;
  readonly damage: string | undefined;
  readonly names: ObjectNames;
  private readonly objects: Objects;
  private readonly pointers: FilePointers;
  private readonly keptValues = new Map<number, StoredValues>();
  private readonly imagePatches: Piece[];
  private openedUnpacker: LibraryFile | undefined;
  private openedConverter: LibraryFile | undefined;

  constructor(
    private readonly engine: Engine,
    readonly input: InputFile,
    /** Opens a file that this one names. */
    openNamed: (name: string) => Hdf5File,
  ) {
    this.path = resolve(input.path);
    this.superblock = readSuperblock(input);
    const { end, swmrWriter } = this.superblock;
    this.damage = end > input.size && !swmrWriter ? cutShort(end, input.size).message : undefined;
    if (this.damage) engine.monitor.claimSize(this.path, end);
    const image = readCacheImage(new Addressed(input, this.superblock));
    this.imagePatches = dissolveImage(image);
    // The library knows what an unusual superblock means for the file, and refuses it if need be.
    if (this.damage || !this.superblock.ordinary) this.openedUnpacker = this.openInLibrary(this.imagePatches);
    this.objects = new Objects(new Addressed(input, this.superblock, image.pieces));
    this.names = new ObjectNames(this.objects);
    this.pointers = new FilePointers(this.objects, this.names, (name) => openNamed(name).pointers);
  }

  header(address: number): ObjectHeader {
    return this.objects.header(address);
  }

  links(address: number): StoredLink[] {
    return readLinks(this.objects.file, this.header(address));
  }

  type(address: number): FoundType {
    return typeIn(this.objects.require(this.header(address), "datatype"));
  }

  /** The path of the named type, if it is one that has a name. */
  typePath({ named }: FoundType): { namedType?: string } {
    const namedType = named === undefined ? undefined : this.names.pathOf(named);
    return namedType ? { namedType } : {};
  }

  dataset(address: number, path: string): StoredDataset {
    const header = this.header(address);
    const filters = this.objects.find(header, MESSAGE.filters);
    const dataset = {
      path,
      header,
      filters: filters ? readFilters(filters.fields) : [],
      ...this.type(address),
      ...readExtent(this.objects.require(header, "dataspace").fields),
      ...readStorage(this.objects.require(header, "layout").fields),
    };
    if (!dataset.virtual) return dataset;
    // A virtual dataset grows with its sources.
    const { shape, virtual_sources } = this.converter.metadata(path);
    return { ...dataset, shape, virtualSources: virtual_sources };
  }

  values(address: number, path: string): StoredValues {
    const kept = this.keptValues.get(address);
    if (kept) return kept;
    const values = new StoredValues(this.input, this.objects, this.dataset(address, path));
    if (this.keptValues.size >= MAX_KEPT_DATASETS) this.keptValues.clear();
    // A SWMR writer changes the shape.
    if (!this.superblock.swmrWriter) this.keptValues.set(address, values);
    return values;
  }

  attributeNames(address: number): string[] {
    return readAttributes(this.objects, this.header(address)).map(({ name }) => shownName(storedName(name)));
  }

  attributes(address: number, keepTextPastTerminators: boolean): Attribute[] {
    return readAttributes(this.objects, this.header(address)).map((attribute) => {
      const name = shownName(storedName(attribute.name));
      try {
        const opened = attribute.open();
        const { stored, bytes, shape } = opened;
        const isCounted = keepTextPastTerminators && stored.class === "string" && stored.padding === PADDING.terminator;
        const layout = layoutOf(isCounted ? { ...stored, padding: PADDING.nuls } : stored);
        const decoder = new ElementDecoder(this.pointers);
        const values = decoder.decode(bytes, layout);
        const exact = decoder.changedText && {
          exactValues: new ElementDecoder(this.pointers, "exact").decode(bytes, layout),
        };
        return { name, type: layout.type, values, ...exact, shape, ...this.typePath(opened) };
      } catch (error) {
        if (!(error instanceof DataError)) throw error;
        return { name, type: { class: "unsupported", name: "unknown" }, values: [], error: error.message };
      }
    });
  }

  /** "bytes" leaves the elements undecoded. */
  read(
    dataset: StoredDataset,
    selection: Selection,
    member: readonly number[] | undefined,
    form: TextForm | "bytes",
  ): Values {
    const { path, header, stored, shape, virtual, chunks, filters, room } = dataset;
    if (shape && room !== undefined && product(shape) * stored.size > room)
      throw damaged("a dataset is larger than the space that holds it");
    const disguise = virtual ? undefined : disguiseType(header, stored.size);
    const library = disguise ? this.unpacker : this.converter;
    const type = disguise ? stored : convertedType(stored, library.metadata(path));
    const allocates = !disguise && holds(type, isVariable);
    const lzoBytes = chunks && packsWholeByLzo(filters) ? product(chunks) * stored.size : undefined;
    const request = { path, elementBytes: type.size, lzoBytes, disguise };
    const bytes = this.explained(dataset, () => {
      if (!shape) return new Uint8Array(0);
      return allocates ? library.read(request, selection) : library.readDensely(request, selection);
    });
    if (form === "bytes") return bytes;
    if (!allocates) return new ElementDecoder(this.pointers, form).decode(bytes, layoutOf(type), member);
    const pointers = { ...memoryPointers(this.engine.module), reference: this.pointers.reference.bind(this.pointers) };
    try {
      return new ElementDecoder(pointers, form).decode(bytes, layoutOf(type), member);
    } finally {
      release(this.engine.module, bytes, type);
    }
  }

  private openInLibrary(patches?: Piece[]): LibraryFile {
    // The library opens it by its name, and must not unpack another file by this one's structure.
    if (!this.input.isAt(this.path)) throw new DataError("the file was moved, replaced or deleted; open it again");
    return new LibraryFile(this.engine, this.path, this.superblock, patches);
  }

  /** Gives elements as they are stored. */
  private get unpacker(): LibraryFile {
    this.openedUnpacker ??= this.openInLibrary(this.imagePatches);
    return this.openedUnpacker;
  }

  /** Gives elements as the library converts them. */
  private get converter(): LibraryFile {
    this.openedConverter ??= this.openInLibrary();
    return this.openedConverter;
  }

  private explained({ filters }: StoredDataset, read: () => Uint8Array): Uint8Array {
    try {
      return read();
    } catch (error) {
      throw explainWithFilters(error, filters);
    }
  }
}
