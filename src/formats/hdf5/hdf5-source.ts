import { basename } from "node:path";
import { textsOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { baseName, checkDepth, childPath, parentPath, ROOT } from "../../model/path.ts";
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
  type TextForm,
  type Written,
} from "../../model/source.ts";
import { formatBytes } from "../../model/text.ts";
import type { Values } from "../../model/values.ts";
import type { InputFile } from "../io/input-file.ts";
import type { DirectOptions, LocalFile } from "../read/local-file.ts";
import { holds } from "./datatype.ts";
import { Engine, STRUCTURE_SECONDS } from "./engine.ts";
import { filterName } from "./filters.ts";
import { isBigEndian, layoutOf } from "./layout.ts";
import { shownName } from "./names.ts";
import { type Place, Resolver } from "./resolver.ts";
import type { StoredDataset } from "./stored-dataset.ts";
import { MESSAGE } from "./structures/object-header.ts";

const READ_SECONDS = 60;

/** An entry, with the object that it names, unless it is broken. */
interface Node {
  entry: Entry;
  place?: Place;
  parent?: Node;
  depth: number;
}

/** The path of the group above that is the object itself. */
function cycleAbove(parent: Node | undefined, { identity, kind }: ObjectFacts): string | undefined {
  let outermost: string | undefined;
  for (let node = parent; node && kind === "group"; node = node.parent)
    if (node.entry.identity === identity) outermost = node.entry.path;
  return outermost;
}

export class Hdf5Source implements LocalFile {
  readonly summary: FileSummary;
  private readonly resolver: Resolver;
  private readonly root: Place;
  private readonly nodes = new Map<string, Node>();
  private keepsTextPastTerminators = false;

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
    const engine = new Engine();
    try {
      return new Hdf5Source(engine, input);
    } catch (error) {
      engine.close();
      throw error;
    }
  }

  get spent(): boolean {
    return this.engine.spent;
  }

  children(path: string): string[] {
    return Array.from(this.place(path).members.keys(), (name) => childPath(path, name));
  }

  entry(path: string): Entry | undefined {
    return this.node(path)?.entry;
  }

  describe(path: string): NodeInfo {
    const entry = this.entry(path);
    if (!entry) throw noSuchNode(path);
    if (entry.kind === "broken") return { ...entry, attributes: [] };
    const place = this.place(path);
    const attributes = place.file.attributes(place.address, this.keepsTextPastTerminators);
    if (entry.kind === "dataset") return this.describeDataset(entry, place, attributes);
    return entry.kind === "group" ? { ...entry, attributes, dimensions: [] } : { ...entry, attributes };
  }

  /** "bytes" leaves the elements undecoded. */
  read(path: string, selection: Selection, member?: readonly number[], form: TextForm | "bytes" = "shown"): Values {
    return this.engine.withinSeconds(READ_SECONDS, () => {
      const place = this.place(path);
      const dataset = place.file.dataset(place.address, place.path);
      checkSelection(selection, dataset.shape ?? []);
      this.engine.monitor.sought.clear();
      const values = place.file.read(dataset, selection, member, form);
      this.checkVirtualSources(place, dataset, new Map(this.engine.monitor.sought));
      return values;
    });
  }

  readDirectly(path: string, selection: Selection, options: DirectOptions): Promise<Values> | undefined {
    const place = this.place(path);
    return place.file.values(place.address, place.path).read(selection, options);
  }

  async written(path: string, selection: Selection): Promise<Written | undefined> {
    const place = this.place(path);
    return place.file.values(place.address, place.path).written(selection);
  }

  /** Cheaper than `describe`, which reads the values too. */
  attributeNames(path: string): string[] {
    const place = this.place(path);
    return place.file.attributeNames(place.address);
  }

  tracksAttributeOrder(): boolean {
    return this.root.file.header(this.root.address).tracksAttributeOrder;
  }

  /** NetCDF calls the characters of an attribute a terminated string, but counts all of them. */
  keepTextPastTerminators(): void {
    this.keepsTextPastTerminators = true;
  }

  close(): void {
    this.engine.close();
    this.resolver.close();
  }

  batch<T>(calls: () => T): T {
    return this.engine.withinSeconds(READ_SECONDS, calls);
  }

  private place(path: string): Place {
    const node = this.node(path);
    if (node?.place) return node.place;
    throw node?.entry.kind === "broken" ? new DataError(node.entry.error) : noSuchNode(path);
  }

  private node(path: string): Node | undefined {
    const known = this.nodes.get(path);
    if (known) return known;
    // From the nearest known group downwards, since recursion could overflow the stack.
    const unknown: string[] = [];
    for (let above = path; !this.nodes.has(above) && unknown.at(-1) !== ROOT; above = parentPath(above))
      checkDepth(unknown.push(above) - 1);
    for (const next of unknown.reverse()) {
      const node = this.findNode(next);
      if (!node) return undefined;
      this.nodes.set(next, node);
    }
    return this.nodes.get(path);
  }

  private findNode(path: string): Node | undefined {
    const name = baseName(path);
    if (path === ROOT) return { entry: { path, name, ...this.objectAt(this.root) }, place: this.root, depth: 0 };
    const parent = this.nodes.get(parentPath(path)) as Node;
    const member = this.place(parent.entry.path).members.get(name);
    if (!member) return undefined;
    const { link } = member;
    const depth = parent.depth + 1;
    checkDepth(depth);
    try {
      // Links through links can take exponential time to follow.
      const place = member.place ?? this.engine.withinSeconds(STRUCTURE_SECONDS, () => this.resolver.follow(member));
      const object = this.objectAt(place);
      const cycle = cycleAbove(parent, object);
      const entry: Entry = {
        path,
        name,
        ...object,
        link: link ?? (cycle ? { type: "hard", target: cycle } : undefined),
      };
      return { entry, place, parent, depth };
    } catch (error) {
      if (!(error instanceof DataError) || this.spent) throw error;
      return { entry: { kind: "broken", path, name, link, error: error.message }, depth };
    }
  }

  private objectAt({ file, path, address }: Place): ObjectFacts {
    const identity = `${file === this.root.file ? "" : file.path}@${address}`;
    const { kind } = file.header(address);
    if (kind === "group") return { kind, identity };
    if (kind === "type") return { kind, identity, type: layoutOf(file.type(address).stored).type };
    const { shape, stored } = file.dataset(address, path);
    return { kind, identity, shape, type: layoutOf(stored).type };
  }

  private describeDataset(entry: DatasetEntry, { file, path, address }: Place, attributes: Attribute[]): Dataset {
    const dataset = file.dataset(address, path);
    const encodings = dataset.filters.map(filterName);
    if (isBigEndian(dataset.stored)) encodings.push("big-endian");
    if (holds(dataset.stored, (part) => part.class === "time")) encodings.push("HDF5 time, as seconds since 1970");
    if (dataset.virtual) encodings.push("virtual");
    if (dataset.header.find(MESSAGE.externalFiles)) encodings.push("external storage");
    // References name objects of their own file, which our paths do not reach.
    const scaleLists = file === this.root.file ? attributes.find(({ name }) => name === "DIMENSION_LIST")?.values : [];
    const labels = textsOf({ attributes }, "DIMENSION_LABELS");
    const dims = dataset.limits.map((limit, dim): DatasetDimension => {
      const list = scaleLists?.[dim];
      const scale = Array.isArray(list) && typeof list[0] === "string" && list[0].startsWith("/") ? list[0] : undefined;
      return { name: labels[dim] || (scale && baseName(scale)), scale, unlimited: limit === Infinity };
    });
    const typePath = file === this.root.file && file.typePath(dataset);
    return { ...entry, attributes, dims, encodings, chunks: dataset.chunks, ...typePath };
  }

  /** The library puts the fill value, usually zero, in place of a virtual dataset's missing source. */
  private checkVirtualSources(place: Place, dataset: StoredDataset, sought: Map<string, string | undefined>): void {
    for (const { file_name, dset_name } of dataset.virtualSources ?? []) {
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
