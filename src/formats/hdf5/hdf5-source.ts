import { basename } from "node:path";
import { textsOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { ancestorsOf, baseName, childPath, parentPath, ROOT } from "../../model/path.ts";
import { checkSelection, type Selection } from "../../model/selection.ts";
import {
  type Attribute,
  type Dataset,
  type DatasetDimension,
  type DatasetEntry,
  type Entry,
  type FileSummary,
  type NodeInfo,
  noSuchNode,
  type Source,
} from "../../model/source.ts";
import { formatBytes } from "../../model/text.ts";
import type { Values } from "../../model/values.ts";
import type { InputFile } from "../io/input-file.ts";
import { Engine } from "./engine.ts";
import { filterName } from "./filters.ts";
import type { Metadata } from "./h5wasm.ts";
import { isBigEndian, layoutOf } from "./layout.ts";
import { shownName } from "./names.ts";
import { MESSAGE } from "./object-header.ts";
import { type Place, Resolver } from "./resolver.ts";

const STRUCTURE_SECONDS = 15;
const READ_SECONDS = 60;
const UNLIMITED = 2 ** 63;

export class Hdf5Source implements Source {
  readonly summary: FileSummary;
  private readonly resolver: Resolver;
  private readonly root: Place;
  private readonly entries = new Map<string, Entry>();

  private constructor(
    private readonly engine: Engine,
    input: InputFile,
  ) {
    this.resolver = new Resolver(engine);
    this.root = this.resolver.add(input);
    const { superblock, damage } = this.root.file;
    const facts: FileSummary["facts"] = superblock.base ? [["User block", formatBytes(superblock.base)]] : [];
    if (superblock.swmrWriter) facts.push(["State", "open in a SWMR writer"]);
    this.summary = { format: "HDF5", version: `superblock ${superblock.version}`, bytes: input.size, facts, damage };
    this.children(ROOT);
  }

  static async open(input: InputFile): Promise<Hdf5Source> {
    const engine = await Engine.start();
    try {
      return engine.withinSeconds(STRUCTURE_SECONDS, () => new Hdf5Source(engine, input));
    } catch (error) {
      engine.monitor.closeAll();
      throw error;
    }
  }

  get spent(): boolean {
    return this.engine.spent;
  }

  children(path: string): string[] {
    return this.timed(() => Array.from(this.place(path).members.keys(), (name) => childPath(path, name)));
  }

  entry(path: string): Entry | undefined {
    const entry = this.entries.get(path) ?? this.timed(() => this.findEntry(path));
    if (entry) this.entries.set(path, entry);
    return entry;
  }

  describe(path: string): NodeInfo {
    const entry = this.entry(path);
    if (!entry) throw noSuchNode(path);
    if (entry.kind === "broken") return { ...entry, attributes: [] };
    return this.timed(() => {
      const place = this.place(path);
      const attributes = place.file.attributes(place.path);
      if (entry.kind === "dataset") return this.describeDataset(entry, place, attributes);
      return entry.kind === "group" ? { ...entry, attributes, dimensions: [] } : { ...entry, attributes };
    });
  }

  /** `asBytes` leaves the elements undecoded. */
  read(path: string, selection: Selection, member?: readonly number[], asBytes = false): Values {
    return this.engine.withinSeconds(READ_SECONDS, () => {
      const place = this.place(path);
      const metadata = place.file.metadata(place.path);
      checkSelection(selection, metadata.shape ?? []);
      const bytes = place.file.readBytes(place.path, metadata, selection);
      this.checkVirtualSources(place, metadata, new Map(this.engine.monitor.sought));
      return asBytes ? bytes : place.file.decode(place.path, metadata, bytes, member);
    });
  }

  /** Cheaper than `describe`, which reads the values too. */
  attributeNames(path: string): string[] {
    return this.timed(() => {
      const place = this.place(path);
      return place.file.attributeNames(place.path);
    });
  }

  tracksAttributeOrder(): boolean {
    return this.root.file.header(ROOT).tracksAttributeOrder;
  }

  close(): void {
    this.engine.monitor.closeAll();
    this.resolver.close();
  }

  batch<T>(calls: () => T): T {
    return this.engine.withinSeconds(READ_SECONDS, calls);
  }

  private timed<T>(task: () => T): T {
    return this.engine.withinSeconds(STRUCTURE_SECONDS, task);
  }

  private place(path: string): Place {
    const place = this.resolver.find(this.root, path);
    if (!place) throw noSuchNode(path);
    return place;
  }

  private findEntry(path: string): Entry | undefined {
    const name = baseName(path);
    if (path === ROOT) return { path, name, ...this.objectAt(this.root) };
    const member = this.resolver.find(this.root, parentPath(path))?.members.get(name);
    if (!member) return undefined;
    const link = unlessFaulty(() => member.link);
    try {
      const object = this.objectAt(this.resolver.follow(member));
      const cycle = ancestorsOf(path).find((ancestor) => this.entry(ancestor)?.identity === object.identity);
      return { path, name, ...object, link: link ?? (cycle ? { type: "hard", target: cycle } : undefined) };
    } catch (error) {
      if (!(error instanceof DataError) || this.spent) throw error;
      return { kind: "broken", path, name, link, error: error.message };
    }
  }

  private objectAt({ file, path, kind }: Place): ObjectFacts {
    const identity = `${file === this.root.file ? "" : file.path}@${file.address(path)}`;
    if (kind === "group") return { kind, identity };
    if (kind === "type") return { kind, identity, type: file.namedType(path).type };
    const metadata = file.metadata(path);
    return { kind, identity, shape: metadata.shape, type: layoutOf(metadata).type };
  }

  private describeDataset(entry: DatasetEntry, { file, path }: Place, attributes: Attribute[]): Dataset {
    const metadata = file.metadata(path);
    const encodings = file.filters(path).map(filterName);
    if (isBigEndian(metadata)) encodings.push("big-endian");
    if (metadata.virtual_sources) encodings.push("virtual");
    if (file.header(path).has(MESSAGE.externalFiles)) encodings.push("external storage");
    // References name objects of their own file, which our paths do not reach.
    const scaleLists = file === this.root.file ? attributes.find(({ name }) => name === "DIMENSION_LIST")?.values : [];
    const labels = textsOf({ attributes }, "DIMENSION_LABELS");
    const dims = (metadata.maxshape ?? []).map((limit, dim): DatasetDimension => {
      const list = scaleLists?.[dim];
      const scale = Array.isArray(list) && typeof list[0] === "string" ? list[0] : undefined;
      return { name: labels[dim] || (scale && baseName(scale)), scale, unlimited: limit >= UNLIMITED };
    });
    return { ...entry, attributes, dims, encodings, chunks: metadata.chunks ?? undefined };
  }

  /** The library puts the fill value, usually zero, in place of a virtual dataset's missing source. */
  private checkVirtualSources(place: Place, metadata: Metadata, sought: Map<string, string | undefined>): void {
    for (const { file_name, dset_name } of metadata.virtual_sources ?? []) {
      const isPattern = /%b/.test(file_name + dset_name);
      if (isPattern || (file_name !== "." && !sought.has(basename(file_name)))) continue;
      const found = file_name === "." ? place.file.path : sought.get(basename(file_name));
      if (!found) throw new DataError(`its source file ${shownName(file_name)} is missing`);
      if (!this.resolver.find(this.resolver.rootOf(found), shownName(dset_name)))
        throw new DataError(`its source ${shownName(dset_name)} is not in ${basename(found)}`);
    }
  }
}

type WithoutNames<T> = T extends unknown ? Omit<T, "path" | "name"> : never;
type ObjectFacts = WithoutNames<Entry>;
