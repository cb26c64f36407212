import type { DataType } from "./data-type.ts";
import { DataError, unlessFaulty } from "./errors.ts";
import type { Ignorable } from "./note.ts";
import type { Scratch } from "./scratch.ts";
import type { Selection } from "./selection.ts";
import type { Values } from "./values.ts";

/** A name in src/formats/list.ts, as `--as` takes it. */
export type FormatName = string;

export interface Attribute {
  name: string;
  type: DataType;
  values: Values;
  /** Where a text in `values` is not as it is stored: see exact-text.ts. */
  exactValues?: Values;
  /** Where the format states one: empty for a scalar, null for a null dataspace. `values` is flat all the same. */
  shape?: number[] | null;
  /** The path of the named type that it has. */
  namedType?: string;
  /** Why the values could not be read. */
  error?: string;
}

export interface Link {
  type: "soft" | "external" | "hard";
  target: string;
  file?: string;
}

interface NodeBase {
  path: string;
  name: string;
  /** Set where the node is another name of an object; its kind and shape are then the target's. */
  link?: Link;
  /** Equal for all names of one object. */
  identity?: string;
}

interface GroupEntry extends NodeBase {
  kind: "group";
}

export interface DatasetEntry extends NodeBase {
  kind: "dataset";
  /** Null for HDF5's null dataspace, which has no elements. */
  shape: number[] | null;
  type: DataType;
}

interface TypeEntry extends NodeBase {
  kind: "type";
  type: DataType;
}

/** A dangling link, or an object that cannot be opened. */
interface BrokenEntry extends NodeBase {
  kind: "broken";
  error: string;
}

/** What a listing shows of a node. */
export type Entry = GroupEntry | DatasetEntry | TypeEntry | BrokenEntry;

export interface NamedDimension {
  name: string;
  size: number;
  unlimited: boolean;
}

export interface DatasetDimension {
  /** Datasets that give a dimension the same name share it. */
  name?: string;
  /** The path of the dataset that the format itself attaches as this dimension's coordinate. */
  scale?: string;
  unlimited?: boolean;
  /** The dimension counts records, which `DEPEND_0` describes. */
  record?: boolean;
}

export interface Dataset extends DatasetEntry {
  attributes: Attribute[];
  /** The path of the named type that it has. */
  namedType?: string;
  dims: DatasetDimension[];
  /** Compression, checksums, byte order and other facts of storage, in words. */
  encodings: string[];
  chunks?: number[];
  /** The value that the format puts where nothing was written, if it means "missing". */
  unwritten?: number | bigint;
}

export interface Group extends GroupEntry {
  attributes: Attribute[];
  dimensions: NamedDimension[];
}

export type NodeInfo = Group | Dataset | ((TypeEntry | BrokenEntry) & { attributes: Attribute[] });

export interface FileSummary {
  format: "HDF5" | "NetCDF" | "CDF";
  version: string;
  bytes: number;
  facts: [label: string, value: string][];
  /** What is wrong with a file that opens all the same. */
  damage?: string;
}

/** As people read them, or as exact-text.ts has them. */
export type TextForm = "shown" | "exact";

export interface ReadOptions {
  /** The positions that lead down through compounds: only that part is read, with array types flattened. */
  member?: readonly number[];
  texts?: TextForm;
  /** Once it aborts, the read stops and rejects with its reason. */
  signal?: AbortSignal;
  /** The result may lie in this memory. */
  scratch?: Scratch;
}

/** Where the written chunks of a selection are. All its other elements have one and the same value. */
export interface Written {
  /** They have the selection's steps and do not overlap. There may be none. */
  parts: Selection[];
  /** One of the other elements, to read their value from. */
  gap: Selection;
}

/** An open file, in any format. Its faults are `DataError`s; a read that is cancelled or cut off rejects with another error. */
export interface Source {
  readonly summary: FileSummary;
  /** True once a fault has left this object unusable: open the file again. */
  readonly spent?: boolean;
  /** The rules that conventions must leave aside. */
  readonly ignored?: readonly Ignorable[];
  /** The paths of a group's members, in the file's order. */
  children(path: string): string[];
  /** The cheap part of `describe`. Undefined where there is no such node. */
  entry(path: string): Entry | undefined;
  describe(path: string): NodeInfo;
  /** Reads that are started together may cost less than one after another, and may finish in any order. */
  read(path: string, selection: Selection, options?: ReadOptions): Promise<Values>;
  /** Undefined where most of the selection is written, or where that is not known. */
  written?(path: string, selection: Selection, signal?: AbortSignal): Promise<Written | undefined>;
  /** Runs many calls for structure at less cost than they have one by one. `calls` must not wait for anything. */
  batch?<T>(calls: () => T): T;
  close(): void;
}

export function noSuchNode(path: string): DataError {
  return new DataError(`there is no ${path} in the file`);
}

export function describeDataset(source: Pick<Source, "describe">, path: string): Dataset {
  const node = source.describe(path);
  if (node.kind === "dataset") return node;
  throw new DataError(node.kind === "broken" ? node.error : `${path} is a ${node.kind}, not a dataset`);
}

/** The dataset at `path`, if there is one that can be opened. */
export function findDataset(source: Pick<Source, "entry" | "describe">, path: string): Dataset | undefined {
  return unlessFaulty(() => (source.entry(path)?.kind === "dataset" ? describeDataset(source, path) : undefined));
}

export const batched = <T>(source: Source, calls: () => T): T => (source.batch ? source.batch(calls) : calls());

/** A source that hands each call on to one file, for a view of it to change some. */
export function forwardingTo(source: Source, changes: Partial<Source>): Source {
  return {
    ignored: source.ignored,
    summary: source.summary,
    get spent() {
      return source.spent;
    },
    children: (path) => source.children(path),
    entry: (path) => source.entry(path),
    describe: (path) => source.describe(path),
    read: (...request) => source.read(...request),
    written: async (...request) => source.written?.(...request),
    batch: (calls) => batched(source, calls),
    close: () => source.close(),
    ...changes,
  };
}

/** The same open file, whose reads all stop once `signal` aborts. So nothing that reads through it need pass one on. */
export function cancelledBy(source: Source, signal: AbortSignal): Source {
  return forwardingTo(source, {
    read: (path, selection, options) => source.read(path, selection, { signal, ...options }),
    written: async (path, selection) => source.written?.(path, selection, signal),
  });
}
