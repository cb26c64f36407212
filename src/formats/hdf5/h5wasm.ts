// The part of h5wasm's low-level module that we call. Its own typings lack byte-string names and the file layer.
import type { Range, Selection } from "../../model/selection.ts";

export type NativeName = string | Uint8Array;

export interface TypeMetadata {
  type: number;
  size: number;
  signed: boolean;
  littleEndian: boolean;
  vlen: boolean;
  array_type?: TypeMetadata & { shape: number[] };
  vlen_type?: TypeMetadata;
  compound_type?: { members: (TypeMetadata & { name: string; offset: number })[] };
}

export interface Metadata extends TypeMetadata {
  shape: number[] | null;
  maxshape: number[] | null;
  chunks: number[] | null;
  total_size: number;
  virtual_sources?: { file_name: string; dset_name: string }[];
}

export interface Filter {
  id: number;
  name: string;
}

export interface Stream {
  fd: number;
  path: string;
}

export interface FileLayer {
  ErrnoError: new (errno: number) => Error;
  open(path: string, flags: number, mode?: number): Stream;
  cwd(): string;
  close(stream: Stream): void;
  getStreamChecked(fd: number): Stream;
  stat(path: string, ofLink?: boolean): { dev: number };
  fstat(fd: number): { size: number; dev: number };
  read(stream: Stream, heap: Int8Array, offset: number, length: number, position?: number): number;
  write(stream: Stream, heap: Int8Array, offset: number, length: number, position?: number): number;
}

type Extent = bigint[] | null;

export interface H5Module {
  FS: FileLayer;
  HEAPU8: Uint8Array;
  /** Ours, for the LZO plugin. The library would fill up a chunk that expands to too little. */
  leastLzoBytes?: number;
  H5F_ACC_RDONLY: number;
  H5F_ACC_SWMR_READ: number;
  _calloc(count: number, size: number): number;
  _free(pointer: number): void;
  insert_plugin_search_path(path: string, index: number): number;
  open(path: string, mode: number, trackOrder: boolean, low: number, high: number): bigint;
  create_object_reference(file: bigint, path: NativeName): number[];
  get_dataset_metadata(file: bigint, path: NativeName): Metadata;
  get_dataset_data(file: bigint, path: NativeName, count: Extent, offset: Extent, step: Extent, to: bigint): number;
  H5F_ACC_RDWR: number;
  H5F_ACC_TRUNC: number;
  close_file(file: bigint): number;
  create_group(file: bigint, path: string, trackOrder: boolean): number;
  create_dataset(file: bigint, path: string, from: bigint, metadata: object): number;
  create_attribute(file: bigint, path: string, name: string, from: bigint, metadata: object): number;
  set_dataset_data(file: bigint, path: string, count: Extent, offset: Extent, step: Extent, from: bigint): number;
  set_scale(file: bigint, path: string, name: string): number;
  attach_scale(file: bigint, path: string, scale: string, dim: number): number;
  set_dimension_label(file: bigint, path: string, dim: number, label: string): number;
  create_soft_link(file: bigint, target: string, path: string): number;
  create_hard_link(file: bigint, target: string, path: string): number;
  create_external_link(file: bigint, otherFile: string, target: string, path: string): number;
  get_attribute_names(file: bigint, path: NativeName): string[];
  get_attribute_metadata(file: bigint, path: NativeName, name: NativeName): Metadata;
}

/** The exports of the plugin at `path`, if it is one that is written in JavaScript. */
export type ScriptedLibrary = (
  path: string,
  module: H5Module,
  addFunction: (target: (...parameters: number[]) => number, signature: string) => number,
) => object | undefined;

export interface ModuleOptions {
  scriptedLibrary: ScriptedLibrary;
  noInitialRun: true;
  decodeText(bytes: Uint8Array): string;
  printErr(line: string): void;
  instantiateWasm(imports: object, done: (instance: object, module: object) => object): object;
}

/** A selection as the library's calls take it. A scalar has none. */
export function extentsOf(selection: Selection): [count: Extent, offset: Extent, step: Extent] {
  const extent = (key: keyof Range): Extent => (selection.length ? selection.map((range) => BigInt(range[key])) : null);
  return [extent("count"), extent("start"), extent("step")];
}
