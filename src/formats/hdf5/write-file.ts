import type { DataType } from "../../model/data-type.ts";
import { membersOf } from "../../model/data-type.ts";
import { baseName, ROOT } from "../../model/path.ts";
import { blocksOf, product, whole } from "../../model/selection.ts";
import type { Attribute } from "../../model/source.ts";
import type { Content, OutDataset, OutGroup, WriteOptions } from "../write/content.ts";
import { progressOf, SLAB_BYTES } from "../write/content.ts";
import { packedSize, slabsIn } from "../write/elements.ts";
import { addShuffle, ROOM_FOR_SHUFFLE } from "./add-shuffle.ts";
import { CLASS } from "./bit-layout.ts";
import { extentsOf } from "./h5wasm.ts";
import { addressIn } from "./hdf5-file.ts";
import { WritingSession } from "./writing-session.ts";

const CHUNK_BYTES = 2 ** 20;
const UNLIMITED = 2n ** 64n - 1n;
const CHARACTER_SETS = { ascii: 0, utf8: 1 };
/** h5wasm always writes a new dataset's values. Given none, it fails at that, and leaves the dataset empty. */
const NO_VALUES = /no input buffer/;

export interface Hdf5Dataset extends Omit<OutDataset, "read"> {
  /** Absent where nothing is to be stored. */
  read?: OutDataset["read"];
  /** Makes it a dimension scale. */
  scaleName?: string;
  /** For each dimension, the scale to attach. */
  scales?: (string | undefined)[];
}

export interface Hdf5Content extends Pick<Content, "groups" | "links"> {
  datasets: Hdf5Dataset[];
  netcdf: boolean;
  /** The groups of the file, where it exists already. */
  present?: OutGroup[];
}

function typeMetadata(type: DataType): object {
  const [size, members] = [packedSize(type), membersOf(type)];
  if (type.class === "string" && type.length === undefined)
    return { type: CLASS.string, size, vlen: true, cset: CHARACTER_SETS.utf8 };
  // h5wasm pads its fixed UTF-8 strings with blanks, which would cost a text its trailing ones.
  if (type.class === "string" || type.class === "char") return { type: CLASS.string, size, cset: CHARACTER_SETS.ascii };
  if (!members.length)
    return {
      type: type.class === "float" ? CLASS.float : CLASS.integer,
      size,
      signed: "signed" in type && type.signed,
    };
  const laidOut = members.map((member, i) => ({
    ...typeMetadata(member.type),
    name: type.class === "complex" ? "ri"[i] : member.name,
    offset: members.slice(0, i).reduce((total, before) => total + packedSize(before.type), 0),
  }));
  return { type: CLASS.compound, size, compound_type: { nmembers: members.length, members: laidOut } };
}

/** Of about a megabyte: squarish in the last two dimensions, so that a picture's tiles are cheap to read. */
function automaticChunks(shape: number[], elementBytes: number): number[] {
  const chunks = shape.map((size) => Math.max(1, size));
  while (product(chunks) * elementBytes > CHUNK_BYTES && product(chunks) > 1) {
    const leading = chunks.findIndex((size, dim) => size > 1 && dim < chunks.length - 2);
    const dim = leading >= 0 ? leading : chunks.indexOf(Math.max(...chunks));
    chunks[dim] = 2 ** (Math.ceil(Math.log2(chunks[dim])) - 1);
  }
  return chunks;
}

function storageOf(
  { shape, type, dims, chunks: own, compressed, read }: Hdf5Dataset,
  options: WriteOptions,
): { chunks?: number[]; zipped: boolean } {
  const fixed = type.class !== "string" || type.length !== undefined;
  const zipped = Boolean(
    shape.length && fixed && read && (options.compression ? options.compression !== "none" : compressed),
  );
  const asked = options.chunks?.length === shape.length ? options.chunks : own;
  if (!shape.length || !(zipped || asked || dims.some(({ unlimited }) => unlimited))) return { zipped };
  return {
    zipped,
    chunks: (asked ?? automaticChunks(shape, packedSize(type))).map((size, dim) =>
      Math.max(1, Math.min(size, shape[dim])),
    ),
  };
}

function writeAttributes(session: WritingSession, path: string, attributes: Attribute[], netcdf: boolean): void {
  for (const { name, type: own, values } of attributes) {
    // NetCDF knows a text by its fixed length, and takes a string of any length for its type `string`.
    const text = own.class === "string" && netcdf && values.length === 1;
    const type: DataType =
      own.class === "string"
        ? { class: "string", length: text ? Buffer.byteLength(String(values[0])) || 1 : undefined }
        : own;
    const shape =
      values.length === 1 && (text || !netcdf || name.startsWith("_N") || name === "_nc3_strict")
        ? []
        : [BigInt(values.length)];
    session.call(`${path}@${name}`, (h5, file) =>
      h5.create_attribute(file, path, name, session.place(values, type), { ...typeMetadata(type), shape }),
    );
  }
}

/** Returns the datasets that are to be shuffled. */
function createNodes(
  session: WritingSession,
  { groups, datasets, links, netcdf, present = [] }: Hdf5Content,
  options: WriteOptions,
): [number, number][] {
  for (const { path, attributes } of groups.filter((group) => !present.some(({ path }) => path === group.path))) {
    if (path !== ROOT) session.call(path, (h5, file) => h5.create_group(file, path, true));
    writeAttributes(session, path, attributes, netcdf);
  }
  const shuffled: [number, number][] = [];
  for (const dataset of datasets) {
    const { path, shape, type, dims, scaleName } = dataset;
    const { chunks, zipped } = storageOf(dataset, options);
    const metadata = {
      ...typeMetadata(type),
      shape: shape.map(BigInt),
      maxshape: shape.map((size, dim) => (dims[dim].unlimited || (chunks && !size) ? UNLIMITED : BigInt(size))),
      chunks: chunks?.map(BigInt),
      compression: Number(zipped),
      compression_opts: ROOM_FOR_SHUFFLE,
      track_order: true,
    };
    session.call(path, (h5, file) => h5.create_dataset(file, path, 0n, metadata), NO_VALUES);
    if (zipped)
      shuffled.push([
        addressIn(session.call(path, (h5, file) => h5.create_object_reference(file, path))),
        packedSize(type),
      ]);
    if (scaleName !== undefined) session.call(path, (h5, file) => h5.set_scale(file, path, scaleName));
  }
  for (const {
    path,
    link: { type, target, file: other = "" },
  } of links)
    session.call(path, (h5, file) =>
      type === "external"
        ? h5.create_external_link(file, other, target, path)
        : h5[`create_${type}_link`](file, target, path),
    );
  return shuffled;
}

function describeDatasets(session: WritingSession, { datasets, netcdf }: Hdf5Content): void {
  for (const { path, attributes, scales = [], dims } of datasets) {
    writeAttributes(session, path, attributes, netcdf);
    for (const [dim, { name }] of dims.entries()) {
      const scale = scales[dim];
      if (scale) session.call(path, (h5, file) => h5.attach_scale(file, path, scale, dim));
      if (name && !netcdf && name !== baseName(scale ?? ""))
        session.call(path, (h5, file) => h5.set_dimension_label(file, path, dim, name));
    }
  }
}

export async function writeHdf5File(path: string, content: Hdf5Content, options: WriteOptions): Promise<void> {
  const session = await WritingSession.start(path);
  try {
    session.open(content.present !== undefined);
    const shuffled = createNodes(session, content, options);
    session.close();
    addShuffle(path, shuffled);
    session.open(true);
    describeDatasets(session, content);
    const filled = content.datasets.filter((dataset): dataset is OutDataset => dataset.read !== undefined);
    const advance = progressOf(filled, options);
    for (const dataset of filled) {
      const { chunks } = storageOf(dataset, options);
      for (const block of chunks
        ? blocksOf(dataset.shape.map(whole), chunks, SLAB_BYTES / Math.max(4, packedSize(dataset.type)))
        : slabsIn(dataset)) {
        const values = dataset.read(block);

        session.call(dataset.path, (h5, file) =>
          h5.set_dataset_data(file, dataset.path, ...extentsOf(block), session.place(values, dataset.type)),
        );
        await advance(values.length);
      }
    }
    session.close();
  } finally {
    session.abandon();
  }
}
