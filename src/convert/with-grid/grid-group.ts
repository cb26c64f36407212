// What one group of the output gains from the grid file.

import type { Match } from "../../conventions/grid-file/match.ts";
import type { Extent, Site } from "../../conventions/grid-file/site.ts";
import { DataError } from "../../model/errors.ts";
import type { MadeDataset } from "../../model/made-datasets.ts";
import { type Note, warning } from "../../model/note.ts";
import { baseName, childPath } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { addBoundedCells, addPosition, addPositions, type Home } from "./restated-site.ts";
import { UgridCopy } from "./ugrid-copy.ts";

/** How a dataset is tied to its site. */
export interface Tie {
  /** The names of its dimensions, for each of the site's. */
  names: string[];
  coordinates: string[];
  mesh?: string;
  notes?: Note[];
}

export class GridGroup implements Home {
  readonly made: MadeDataset[] = [];
  private readonly taken = new Set<string>();
  private readonly ties = new Map<Site, Map<string, Tie>>();
  private readonly copies: UgridCopy[] = [];

  /** `dimensions` are the names of all that the data file has. */
  constructor(
    private readonly data: Source,
    private readonly path: string,
    private readonly dimensions: Set<string | undefined>,
  ) {}

  freePath(wanted: string): string {
    // A list of coordinates could not hold a name with a blank.
    const plain = wanted.replace(/[\s,]+/g, "_");
    const isTaken = (name: string): boolean =>
      this.taken.has(name) || this.dimensions.has(name) || this.data.entry(childPath(this.path, name)) !== undefined;
    let name = plain;
    for (let attempt = 2; isTaken(name); attempt++) name = `${plain}_${attempt}`;
    this.taken.add(name);
    return childPath(this.path, name);
  }

  add(made: MadeDataset): void {
    this.made.push(made);
  }

  /** Datasets with the same dimensions share what is written. */
  async tie(dataset: Dataset, match: Match): Promise<Tie> {
    const known = this.ties.get(match.site) ?? new Map<string, Tie>();
    const key = JSON.stringify(match.dims.map((dim) => dataset.dims[dim].name));
    const tie = known.get(key) ?? (await this.newTie(dataset, match));
    this.ties.set(match.site, known.set(key, tie));
    return tie;
  }

  finish(): void {
    for (const copy of this.copies) copy.finish();
  }

  private nameFor({ kind, dims, positions }: Site, at: number): string {
    const ofAxis = kind === "axes" ? positions?.[1 - at].dataset.name : undefined;
    const stated = dims[at].name?.startsWith("phony") ? undefined : dims[at].name;
    return baseName(this.freePath(ofAxis ?? stated ?? (dims.length === 2 ? "yx"[at] : "cell")));
  }

  private async newTie(dataset: Dataset, match: Match): Promise<Tie> {
    const { site } = match;
    const names = match.dims.map((dim, at) => dataset.dims[dim].name ?? this.nameFor(site, at));
    const dims = site.dims.map(({ size }, at) => ({ name: names[at], size }));
    if (site.mesh) {
      const mesh = await site.mesh.place.read();
      const tie = this.meshTie(match, dims, mesh);
      return { names, ...tie, notes: [...(mesh.notes ?? []), ...(tie.notes ?? [])] };
    }
    if (site.kind === "cells") return { names, coordinates: addPositions(this, site, dims) };
    for (const position of site.positions ?? []) {
      const [at] = position.along;
      addPosition(this, position, dims, dataset.dims[match.dims[at]].scale ?? childPath(this.path, names[at]));
    }
    return { names, coordinates: [] };
  }

  private meshTie(match: Match, dims: Extent[], mesh: StatedMesh): Omit<Tie, "names"> {
    const { site } = match;
    const { layout, place } = site.mesh as NonNullable<Site["mesh"]>;
    if (dims.length > 1 || mesh.valueIndices) {
      if (!site.positions) throw new DataError(`${site.label} have no form that could be written beside the data`);
      const loss = warning(`grid: only the positions of ${site.label} are written, and not the cells`);
      return { coordinates: addPositions(this, site, dims), notes: [loss] };
    }
    if (mesh.repeatsNodes && place.location === "face" && site.positions && !layout.mapping)
      return { coordinates: addBoundedCells(this, match, dims, mesh) };
    let copy = this.copies.find((other) => other.layout === layout && !other.has(place.location));
    if (!copy) {
      copy = new UgridCopy(this, layout);
      this.copies.push(copy);
    }
    return { mesh: copy.name, coordinates: copy.use(place.location, site, dims[0], mesh) };
  }
}
