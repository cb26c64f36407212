// All the pieces of one conversion. Asking twice for the same slice of a dataset gives one piece.

import { openVariable } from "../conventions/open.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { OutDataset } from "../formats/write/content.ts";
import type { Address, Pick } from "../model/address.ts";
import { parseIndex, pickRange } from "../model/address.ts";
import { attribute } from "../model/attributes.ts";
import { integer } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import { mapInTurn } from "../model/in-turn.ts";
import type { Note } from "../model/note.ts";
import { ancestorsOf, baseName, childPath, parentPath, ROOT } from "../model/path.ts";
import { whole } from "../model/selection.ts";
import type { Dataset, Source } from "../model/source.ts";
import { describeDataset } from "../model/source.ts";
import type { TargetName } from "../model/targets.ts";
import type { Cuts } from "./dimensions.ts";
import { coordinateOf, cutsOf, dimensionsOf, homeOf, identityOf } from "./dimensions.ts";
import type { Axis, Piece } from "./piece.ts";
import { isCutAlong, isWhole, joinAxes } from "./piece.ts";
import { cutAttributes, slicedDataset } from "./stored-piece.ts";

/** For each dimension of a dataset, the dimension of another that it runs along, if any. */
export type Along = (number | undefined)[];

/** These lead to datasets along dimensions that their owner lacks, so the owner differs with the slice of those. */
const REACHING_FURTHER = [
  "formula_terms",
  "PS_var",
  "topology_dimension",
  "geometry_type",
  "GeoTransform",
  "COMPONENT_0",
];

export interface Plan {
  target: TargetName;
  /** The target has no groups. */
  flat: boolean;
  /** All of a file goes into a new one, so nothing is parted from what it depends on. */
  intact: boolean;
  /** The groups above each dataset come too, and what they say of it stays true. */
  surrounded: boolean;
  warn(note: Note): void;
}

function edgePick(path: string, pick: Pick): Pick {
  if (Math.abs(pick.step) > 1) throw new DataError(`${path} holds the edges of bins, which cannot be cut with a step`);
  return pickRange({ ...pick, start: pick.start + Number(pick.step < 0), count: pick.count + 1 });
}

export class Pieces {
  readonly all: Piece[] = [];
  private readonly known = new Map<string, Piece>();
  private readonly variables = new Map<string, Variable>();
  private readonly namedAxes = new Map<string, Axis>();

  constructor(
    readonly source: Source,
    readonly plan: Plan,
  ) {}

  async slice({ path, index }: Address): Promise<Piece> {
    const { dataset, quantity } = await this.storedAt(path);
    const sizes = quantity.shape;
    const picks = parseIndex(index, sizes);
    return this.sliceWithin(path, picks, cutsOf(this.source, { stored: dataset, picks, sizes }));
  }

  /** Another dataset, cut to match `parent`: along `dims`, and along the dimensions that the input says they share. */
  async companion(parent: Piece, path: string, dims: Along = [], group?: string): Promise<Piece> {
    const subject = parent.subject ?? parent;
    const { dataset, quantity } = await this.storedAt(path);
    const cuts = cutsOf(this.source, subject);
    const picks = quantity.shape.map((size, at) => {
      const dim = dims[at] ?? -1;
      if (size === parent.sizes[dim]) return parent.picks[dim];
      if (size === parent.sizes[dim] + 1 && isCutAlong(parent, dim)) return edgePick(path, parent.picks[dim]);
      return cuts.get(identityOf(this.source, dataset, at) ?? "") ?? pickRange(whole(size));
    });
    const piece = await this.cutCompanion(parent, path, picks, group);
    for (const [at, dim = -1] of dims.entries()) {
      // A CDF's records are never one with a fixed dimension, whatever their sizes.
      const alike = !parent.stored || dataset.dims[at]?.record === parent.stored.dims[dim]?.record;
      if (alike && piece.sizes[at] === parent.sizes[dim]) joinAxes(piece.axes[at], parent.axes[dim]);
    }
    return piece;
  }

  /** `group` is where it goes, if not where it was. */
  async cutCompanion(parent: Piece, path: string, picks: Pick[], group?: string): Promise<Piece> {
    const subject = parent.subject ?? parent;
    return Object.assign(await this.sliceWithin(path, picks, cutsOf(this.source, subject), subject, group), {
      needed: true,
    });
  }

  /** Values that no dataset holds, beside `parent` and along its `dims`. Equal `recipe`s give equal values. */
  computed(parent: Piece, name: string, dims: number[], recipe: unknown, make: () => Omit<OutDataset, "path">): Piece {
    const origin = childPath(parentPath(parent.origin), name);
    const picks = dims.map((dim) => parent.picks[dim]);
    const key = JSON.stringify([origin, recipe, picks]);
    let piece = this.known.get(key);
    if (!piece) {
      const out = { ...make(), path: childPath(parentPath(parent.out.path), name) };
      const [sizes, axes] = [dims.map((dim) => parent.sizes[dim]), dims.map((dim) => parent.axes[dim])];
      piece = this.add(key, { origin, out, sizes, picks, axes, pointers: [], subject: parent, needed: true });
    }
    for (const [at, dim] of dims.entries()) joinAxes(parent.axes[dim], piece.axes[at]);
    return piece;
  }

  /** A coordinate that counts from 0, for a dimension of `group` that no dataset would carry into the output. */
  indices(parent: Piece, group: string, { name, size }: { name: string; size: number }): Piece {
    const origin = childPath(group, name);
    const known = this.known.get(origin);
    if (known) return known;
    const home = this.plan.flat ? ROOT : group;
    const out: OutDataset = {
      path: childPath(home, name),
      shape: [size],
      type: integer(4),
      dims: [{ name }],
      attributes: [],
      read: async ([{ start, count, step }]) => Int32Array.from({ length: count }, (_, i) => start + i * step),
    };
    const axis: Axis = { given: name, name, home, size, users: [] };
    const extent = { sizes: [size], picks: [pickRange(whole(size))], axes: [axis] };
    axis.coordinate = this.add(origin, { origin, out, ...extent, pointers: [], subject: parent, needed: true });
    return axis.coordinate;
  }

  /** All of a dataset, whose values the caller rewrites to follow `pick`. Undefined if that was done before. */
  async variant(parent: Piece, path: string, pick: Pick, firstAxis?: Axis): Promise<Piece | undefined> {
    const key = JSON.stringify([path, pick]);
    if (this.known.has(key)) return undefined;
    const stored = describeDataset(this.source, path);
    const sizes = stored.shape ?? [];
    const picks = sizes.map((size) => pickRange(whole(size)));
    const out = await slicedDataset(this.source, path, picks, true);
    if (this.plan.flat) out.path = childPath(ROOT, stored.name);
    const axes = await mapInTurn(
      picks,
      async (all, dim) => (!dim && firstAxis) || (await this.axisWith(stored, dim, all, parent)),
    );
    return this.add(key, {
      origin: path,
      stored,
      out,
      sizes,
      picks,
      axes,
      pointers: [],
      subject: parent,
      needed: true,
    });
  }

  /** Where a dimension's coordinate must go, if it lies where NetCDF would not look for it. */
  groupFor(owner: string, coordinate: string): string | undefined {
    const seen = this.plan.flat || this.plan.target === "hdf5" || ancestorsOf(owner).includes(parentPath(coordinate));
    return seen ? undefined : parentPath(owner);
  }

  /** A dataset is looked at for each piece that depends on it. */
  private async storedAt(path: string): Promise<Variable> {
    const variable = this.variables.get(path) ?? (await openVariable(this.source, { path }, true));
    this.variables.set(path, variable);
    return variable;
  }

  private async sliceWithin(path: string, given: Pick[], cuts: Cuts, subject?: Piece, group?: string): Promise<Piece> {
    const { dataset, quantity } = await this.storedAt(path);
    const sizes = quantity.shape;
    const picks = given.map((pick, dim) => (isWhole(pick, sizes[dim]) ? pickRange(whole(sizes[dim])) : pick));
    const attached = sizes.map((_, dim) => coordinateOf(this.source, dataset, dim));
    const coordinates = await mapInTurn(attached, async (found, dim) => {
      if (!found || found.path === dataset.path) return undefined;
      const letters = found.shape?.slice(1).map((size) => pickRange(whole(size))) ?? [];
      return this.sliceWithin(found.path, [picks[dim], ...letters], cuts, subject, this.groupFor(path, found.path));
    });
    const reach = attribute(dataset, ...REACHING_FURTHER) ? [...cuts] : [];
    const key = JSON.stringify([path, group, picks, reach, coordinates.map((one) => one && this.all.indexOf(one))]);
    const known = this.known.get(key);
    if (known) return known;
    const out = await slicedDataset(this.source, path, picks, !this.plan.intact);
    out.path = childPath(this.plan.flat ? ROOT : (group ?? parentPath(path)), baseName(path));
    const axes = picks.map((pick, dim) => coordinates[dim]?.axes[0] ?? this.axisOf(dataset, dim, pick, attached[dim]));
    const piece = this.add(key, { origin: path, stored: dataset, out, sizes, picks, axes, pointers: [], subject });
    if (attached[0]?.path === path) axes[0].coordinate = piece;
    for (const coordinate of coordinates.flatMap((one) => one ?? [])) {
      Object.assign(coordinate, { needed: true, placing: true });
      if (!subject && !coordinate.asked) coordinate.subject ??= piece;
    }
    cutAttributes(piece);
    return piece;
  }

  private async axisWith(dataset: Dataset, dim: number, pick: Pick, parent: Piece): Promise<Axis> {
    const coordinate = coordinateOf(this.source, dataset, dim);
    if (!coordinate || coordinate.path === dataset.path) return this.axisOf(dataset, dim, pick, undefined);
    return (await this.companion(parent, coordinate.path)).axes[0];
  }

  private axisOf(dataset: Dataset, dim: number, pick: Pick, coordinate: Dataset | undefined): Axis {
    const name = dimensionsOf(dataset)[dim]?.name;
    const home = this.plan.flat ? ROOT : homeOf(this.source, dataset, name);
    const axis = { given: name, name, home, size: pick.count, users: [] };
    if (!name || coordinate) return axis;
    const key = JSON.stringify([identityOf(this.source, dataset, dim), pick]);
    if (!this.namedAxes.has(key)) this.namedAxes.set(key, axis);
    return this.namedAxes.get(key) ?? axis;
  }

  private add(key: string, piece: Piece): Piece {
    for (const axis of piece.axes) axis.users.push(piece);
    this.known.set(key, piece);
    this.all.push(piece);
    return piece;
  }
}
