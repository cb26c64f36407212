import type { Address } from "../../model/address.ts";
import type { Attributed } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Coordinate } from "../../model/field.ts";
import type { Note } from "../../model/note.ts";
import { ancestorsOf, parentPath, resolvePath } from "../../model/path.ts";
import { type Dataset, type DatasetDimension, findDataset, type Source } from "../../model/source.ts";
import type { Variable } from "../variable/variable.ts";
import { danglingNote } from "./links.ts";

/** In a larger group, opening every member to look for coordinates would hold up the picture. */
export const MAX_SEARCHED_SIBLINGS = 500;

/** A CDF's records are never one of its fixed dimensions, which have no names to tell them apart. */
const mayBeSame = (ours: DatasetDimension = {}, theirs: DatasetDimension = {}): boolean =>
  Boolean(ours.record) === Boolean(theirs.record) && (!ours.name || !theirs.name || ours.name === theirs.name);

/** The datasets around one dataset, where conventions look for its coordinates. */
export class Neighbours {
  readonly group: string;

  constructor(
    readonly source: Source,
    readonly dataset: Dataset,
    /** The dataset's shape, with the dimensions that an array type adds. */
    readonly shape: number[],
    /** Opens any dataset of the file, with all that the conventions restate of it. */
    readonly open: (address: Address) => Promise<Variable>,
  ) {
    this.group = parentPath(dataset.path);
  }

  /** The same file, seen from another dataset or under another shape. */
  around(dataset: Dataset, shape: number[]): Neighbours {
    return new Neighbours(this.source, dataset, shape, this.open);
  }

  /** By CF's rule: in the dataset's group, else in the nearest group above it. */
  find(reference: string | undefined): Dataset | undefined {
    const found = reference ? this.lookUp(reference) : undefined;
    return found?.path === this.dataset.path ? undefined : found;
  }

  /** A warning where the attribute `by` points at nothing. */
  dangling(by: string, reference: string | undefined): Note[] {
    return reference && !this.lookUp(reference) ? [danglingNote(by, reference)] : [];
  }

  private lookUp(reference: string): Dataset | undefined {
    for (const group of ancestorsOf(this.dataset.path).reverse()) {
      const found = findDataset(this.source, resolvePath(group, reference));
      if (found) return found;
    }
    return undefined;
  }

  /** The dataset's attributes, and those of the groups above it that no nearer node has, in any letter case. */
  inherited(): Attributed {
    const groups = ancestorsOf(this.dataset.path).reverse();
    const all = [
      this.dataset.attributes,
      ...groups.map((path) => unlessFaulty(() => this.source.describe(path).attributes) ?? []),
    ];
    return { attributes: all.flat().map((found) => ({ ...found, name: found.name.toUpperCase() })) };
  }

  members(group: string): string[] {
    const paths = unlessFaulty(() => this.source.children(group)) ?? [];
    return paths.length > MAX_SEARCHED_SIBLINGS ? [] : paths.filter((path) => path !== this.dataset.path);
  }

  /** The dimension that each of another dataset's runs along: by name where both have one, else by size, in order. */
  match(shape: number[], theirs: DatasetDimension[]): number[] | undefined {
    const dims: number[] = [];
    for (const [position, size] of shape.entries()) {
      const fits = (dim: number): boolean =>
        !dims.includes(dim) && this.shape[dim] === size && mayBeSame(this.dataset.dims[dim], theirs[position]);
      const dim = [...this.shape.keys()].find(fits);
      if (dim === undefined) return undefined;
      dims.push(dim);
    }
    return dims;
  }

  /** `address` as a coordinate along `dims`, if it is numeric and has their sizes, or is one longer, as edges are. */
  async coordinate(address: Address | undefined, dims: number[] | undefined): Promise<Coordinate | undefined> {
    if (!address || !dims) return undefined;
    const { quantity } = (await unlessFaulty(() => this.open({ path: address.path, index: address.index }))) ?? {};
    if (!quantity?.numeric || quantity.shape.length !== dims.length) return undefined;
    const edges = dims.length === 1 && quantity.shape[0] === this.shape[dims[0]] + 1;
    const fits = edges || quantity.shape.every((size, i) => size === this.shape[dims[i]]);
    // A coordinate's fill values would only bury the field's own reasons.
    const notes = quantity.notes?.filter(({ text }) => !text.startsWith("missing:"));
    return fits ? { ...quantity, notes, dims, edges } : undefined;
  }

  /** As `coordinate`, for conventions that have no edges: there, one number more is a misfit. */
  async exactly(address: Address | undefined, dims: number[]): Promise<Coordinate | undefined> {
    const coordinate = await this.coordinate(address, dims);
    return coordinate?.edges ? undefined : coordinate;
  }

  /** Another dataset as a coordinate along the dimensions that it shares with this one. */
  shared(other: Dataset | undefined): Promise<Coordinate | undefined> {
    return this.coordinate(other, other?.shape ? this.match(other.shape, other.dims) : undefined);
  }
}
