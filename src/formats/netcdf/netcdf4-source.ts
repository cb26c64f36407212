import { attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { typeDetail } from "../../model/data-type.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { ancestorsOf, baseName, childPath, parentPath, ROOT } from "../../model/path.ts";
import { checkSelection, countsOf, lastIndex, product, type Selection, scatter, whole } from "../../model/selection.ts";
import {
  type Attribute,
  type Dataset,
  type DatasetDimension,
  describeDataset,
  type Entry,
  type FileSummary,
  findDataset,
  type NamedDimension,
  type NodeInfo,
  noSuchNode,
  type TextForm,
  type Written,
} from "../../model/source.ts";
import { allocateLike, listOf, type Value, type Values } from "../../model/values.ts";
import type { Hdf5Source } from "../hdf5/hdf5-source.ts";
import type { DirectOptions, LocalFile } from "../read/local-file.ts";
import { defaultFill, missingByDefault } from "./default-fill.ts";
import { CLASH_PREFIX, MARKS, PLACEHOLDER } from "./netcdf4-marks.ts";

const SCALE_ATTRIBUTES = ["CLASS", "NAME"];
const BOOKKEEPING = [...MARKS, "DIMENSION_LIST", "REFERENCE_LIST"];
const USER_TYPES = ["compound", "complex", "enum", "bool", "vlen", "opaque"];
const SNIFFED_CHILDREN = 64;

const isScale = (dataset: Dataset): boolean => textOf(dataset, "CLASS") === "DIMENSION_SCALE";
const isPlaceholder = (dataset: Dataset): boolean => textOf(dataset, "NAME")?.startsWith(PLACEHOLDER) ?? false;

const letterOf = (fill: Value | undefined): number => (typeof fill === "string" && fill.charCodeAt(0)) || 0;

export function isNetcdf4(hdf5: Hdf5Source): boolean {
  const namesAt = (path: string): string[] => unlessFaulty(() => hdf5.attributeNames(path)) ?? [];
  const isMarked = (path: string): boolean => namesAt(path).some((name) => MARKS.includes(name));
  if (isMarked(ROOT)) return true;
  const children = hdf5.children(ROOT).slice(0, SNIFFED_CHILDREN);
  if (children.some(isMarked)) return true;
  // The first NetCDF-4 libraries left no mark, but they kept creation order and gave every array its scales.
  if (!unlessFaulty(() => hdf5.tracksAttributeOrder())) return false;
  const arrays = children.flatMap((path) => findDataset(hdf5, path) ?? []).filter(({ shape }) => shape?.length);
  return arrays.length > 0 && arrays.every((array) => isScale(array) || array.dims.every(({ scale }) => scale));
}

function userAttributes({ attributes }: NodeInfo, hidden: string[] = []): Attribute[] {
  return attributes
    .filter(({ name }) => !BOOKKEEPING.includes(name) && !hidden.includes(name))
    .map((stored) =>
      stored.type.class === "string" && !stored.values.length ? { ...stored, values: [""], shape: [] } : stored,
    );
}

/** Shows an HDF5 file as the NetCDF-4 file that it encodes. */
export class Netcdf4Source implements LocalFile {
  readonly summary: FileSummary;
  private readonly storedDatasets = new Map<string, Dataset | undefined>();
  private readonly dimensions = new Map<string, NamedDimension>();
  private readonly scalesByGroup = new Map<string, Dataset[]>();
  private readonly typesByGroup = new Map<string, Map<string, string>>();

  constructor(private readonly hdf5: Hdf5Source) {
    hdf5.keepTextPastTerminators();
    const root = unlessFaulty(() => hdf5.describe(ROOT)) ?? { attributes: [] };
    const writer = textOf(root, "_NCProperties")?.match(/netcdf(?:libversion)?=([^,|]+)/)?.[1];
    this.summary = {
      ...hdf5.summary,
      format: "NetCDF",
      version: attribute(root, "_nc3_strict") ? "NetCDF-4 classic" : "NetCDF-4",
      facts: [...hdf5.summary.facts, ...(writer ? [["Written by", `netCDF ${writer}`] as [string, string]] : [])],
    };
  }

  get spent(): boolean {
    return this.hdf5.spent;
  }

  children(path: string): string[] {
    const shown = this.hdf5.children(path).filter((child) => !this.isHidden(child));
    return shown.map((child) => childPath(path, baseName(child).replace(CLASH_PREFIX, "")));
  }

  entry(path: string): Entry | undefined {
    const storedPath = this.storedPath(path);
    const stored = this.stored(storedPath);
    if (!stored) return this.hdf5.entry(path);
    if (isPlaceholder(stored)) return undefined;
    const { shape, type, link, identity } = this.variable(path, stored);
    return { kind: "dataset", path, name: baseName(path), shape, type, link, identity };
  }

  describe(path: string): NodeInfo {
    const entry = this.entry(path);
    if (!entry) throw noSuchNode(path);
    if (entry.kind === "dataset") return this.variable(path, describeDataset(this.hdf5, this.storedPath(path)));
    const node = this.hdf5.describe(path);
    const attributes = userAttributes(node);
    if (node.kind !== "group") return { ...node, attributes };
    return { ...node, attributes, dimensions: this.scalesIn(path).map((scale) => this.dimension(scale)) };
  }

  read(path: string, selection: Selection, member?: readonly number[], texts?: TextForm): Values {
    const storedPath = this.storedPath(path);
    const stored = this.stored(storedPath) ?? describeDataset(this.hdf5, storedPath);
    const variable = this.variable(path, stored);
    checkSelection(selection, variable.shape ?? []);
    // A variable may be shorter than its unlimited dimension; the rest of it reads as fill.
    const written = selection.map((range, dim) => {
      const available = Math.ceil(((stored.shape?.[dim] ?? 0) - range.start) / range.step);
      return { ...range, count: Math.max(0, Math.min(range.count, available)) };
    });
    const values = this.hdf5.read(storedPath, written, member, variable.type.class === "char" ? "bytes" : texts);
    const [counts, writtenCounts] = [countsOf(selection), countsOf(written)];
    if (product(writtenCounts) === product(counts)) return values;
    const fill = attribute(variable, "_FillValue")?.values[0] ?? defaultFill(variable.type);
    if (!Array.isArray(values) && variable.type.class !== "char" && (fill === undefined || Array.isArray(fill)))
      throw new DataError("this part of the variable was never written, and it has no fill value");
    const padded = allocateLike(values, product(counts));
    (padded as Value[]).fill(variable.type.class === "char" ? letterOf(fill) : (fill ?? null));
    scatter(padded, counts, writtenCounts.map(whole), values);
    return padded;
  }

  readDirectly(path: string, selection: Selection, options: DirectOptions): Promise<Values> | undefined {
    const storedPath = this.storedPathHolding(path, selection);
    return storedPath === undefined ? undefined : this.hdf5.readDirectly(storedPath, selection, options);
  }

  async written(path: string, selection: Selection): Promise<Written | undefined> {
    const storedPath = this.storedPathHolding(path, selection);
    return storedPath === undefined ? undefined : this.hdf5.written(storedPath, selection);
  }

  batch<T>(calls: () => T): T {
    return this.hdf5.batch(calls);
  }

  close(): void {
    this.hdf5.close();
  }

  private stored(path: string): Dataset | undefined {
    if (!this.storedDatasets.has(path)) this.storedDatasets.set(path, findDataset(this.hdf5, path));
    return this.storedDatasets.get(path);
  }

  /** A large group is listed much sooner if only the scales in it are described. */
  private scaleAt(path: string): Dataset | undefined {
    const stored = unlessFaulty(() => this.hdf5.attributeNames(path))?.includes("CLASS")
      ? this.stored(path)
      : undefined;
    return stored && isScale(stored) ? stored : undefined;
  }

  private isHidden(path: string): boolean {
    const scale = this.scaleAt(path);
    return scale !== undefined && isPlaceholder(scale);
  }

  private storedPath(path: string): string {
    const renamed = childPath(parentPath(path), CLASH_PREFIX + baseName(path));
    return this.hdf5.entry(renamed) ? renamed : path;
  }

  /** Undefined where the selection reaches past what is stored, and so needs padding. */
  private storedPathHolding(path: string, selection: Selection): string | undefined {
    const storedPath = this.storedPath(path);
    const shape = this.stored(storedPath)?.shape;
    return shape && selection.every((range, dim) => lastIndex(range) < shape[dim]) ? storedPath : undefined;
  }

  private scalesIn(group: string): Dataset[] {
    const scales =
      this.scalesByGroup.get(group) ?? this.hdf5.children(group).flatMap((path) => this.scaleAt(path) ?? []);
    this.scalesByGroup.set(group, scales);
    return scales;
  }

  /** The path of the first named type of each form. */
  private typesIn(group: string): Map<string, string> {
    const known = this.typesByGroup.get(group);
    if (known) return known;
    const entries = this.hdf5.children(group).map((path) => this.hdf5.entry(path));
    const types = new Map<string, string>();
    for (const entry of entries.reverse()) if (entry?.kind === "type") types.set(typeDetail(entry.type), entry.path);
    this.typesByGroup.set(group, types);
    return types;
  }

  /** An unlimited dimension is as long as the longest variable that uses it. */
  private dimension(scale: Dataset): NamedDimension {
    let dimension = this.dimensions.get(scale.path);
    if (!dimension) {
      const unlimited = scale.dims[0]?.unlimited ?? false;
      const users = unlimited ? listOf(attribute(scale, "REFERENCE_LIST")?.values ?? []) : [];
      const size = users.reduce<number>((longest, user) => {
        const [path, dim] = Array.isArray(user) ? user : [];
        const entry = typeof path === "string" ? this.hdf5.entry(path) : undefined;
        return Math.max(longest, (entry?.kind === "dataset" && entry.shape?.[Number(dim)]) || 0);
      }, scale.shape?.[0] ?? 0);
      dimension = { name: scale.name, size, unlimited };
      this.dimensions.set(scale.path, dimension);
    }
    return dimension;
  }

  /** A scale cannot have scales attached, so a coordinate with several dimensions lists the others by number. */
  private scaleOf(stored: Dataset, dim: number): Dataset | undefined {
    const attached = stored.dims[dim].scale;
    if (attached || !isScale(stored)) return attached ? this.stored(attached) : undefined;
    if (dim === 0) return stored;
    const id = Number(numbersIn(attribute(stored, "_Netcdf4Coordinates"))[dim]);
    const visible = ancestorsOf(stored.path).flatMap((group) => this.scalesIn(group));
    return visible.find((scale, order) => (numberOf(scale, "_Netcdf4Dimid") ?? order) === id);
  }

  /** netCDF stores a copy of a user type in each variable, and takes an equal named type for it. */
  private namedTypeOf({ path, type, namedType }: Dataset): string | undefined {
    if (namedType || !USER_TYPES.includes(type.class)) return namedType;
    const form = typeDetail(type);
    const home = ancestorsOf(path).findLast((group) => this.typesIn(group).has(form));
    return home && this.typesIn(home).get(form);
  }

  private variable(path: string, stored: Dataset): Dataset {
    const scales = stored.dims.map((_, dim) => this.scaleOf(stored, dim));
    const dims = scales.map((scale, dim): DatasetDimension => {
      const isCoordinate = scale && !isPlaceholder(scale) && scale.path !== stored.path;
      return { name: scale?.name, unlimited: stored.dims[dim].unlimited, scale: isCoordinate ? scale.path : undefined };
    });
    const sizeOf = (size: number, dim: number): number => {
      const scale = scales[dim];
      return scale && dims[dim].unlimited ? Math.max(size, this.dimension(scale).size) : size;
    };
    const isChar = stored.type.class === "string" && stored.type.length === 1;
    return {
      ...stored,
      path,
      name: baseName(path),
      shape: stored.shape?.map(sizeOf) ?? null,
      type: isChar ? { class: "char" } : stored.type,
      namedType: this.namedTypeOf(stored),
      dims,
      attributes: userAttributes(stored, isScale(stored) ? SCALE_ATTRIBUTES : []),
      unwritten: missingByDefault(stored.type),
    };
  }
}
