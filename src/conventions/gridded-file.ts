// A data file that is opened together with its grid file. It counts as another file, so nothing is cached for both.

import { basename } from "node:path";
import { openSource } from "../formats/open.ts";
import { OpenFile } from "../formats/open-file.ts";
import { DataError, messageOf } from "../model/errors.ts";
import type { Files } from "../model/files.ts";
import { withMadeDatasets } from "../model/made-datasets.ts";
import { childPath, ROOT } from "../model/path.ts";
import { type FileSummary, type FormatName, forwardingTo, type Source } from "../model/source.ts";
import { meshesOfFile } from "./file-meshes.ts";
import { borrowing } from "./grid-file/borrowing.ts";
import { GRIDS, searchedDatasets } from "./grid-file/grid.ts";
import { impliedEdgeSites, meshSites } from "./grid-file/mesh-sites.ts";
import type { GridSource } from "./grid-file/position.ts";
import { positionSites } from "./grid-file/position-sites.ts";
import type { Site } from "./grid-file/site.ts";
import type { MeshLayout } from "./mesh/layout.ts";
import { openVariable } from "./open.ts";

interface Input {
  path: string;
  as?: FormatName;
  other?: string;
  grid?: string;
}

/** The centres of a mesh's faces are no second grid beside it. */
async function sitesOf(grid: GridSource, layouts: MeshLayout[]): Promise<Site[]> {
  // SCRIP's rows and columns make an ordinary curved grid, which has sections and vectors too.
  const isFolded = ({ mesh, dims }: Site): boolean => mesh?.layout.convention === "SCRIP" && dims.length === 2;
  const ofMeshes = (await meshSites(grid, layouts)).filter((site) => !isFolded(site));
  const dimsKey = ({ dims }: Site): string => dims.map(({ name, size }) => `${name} ${size}`).join();
  const others = await positionSites(grid, [...searchedDatasets(grid.source)]);
  const isApart = (site: Site): boolean =>
    !ofMeshes.some((mesh) => dimsKey(mesh) === dimsKey(site) && (mesh.geographic || !site.geographic));
  return [...ofMeshes, ...others.filter(isApart)];
}

async function joined(data: Source, dataPath: string, source: Source, path: string): Promise<Source> {
  const name = basename(path);
  const mount = childPath(ROOT, data.entry(childPath(ROOT, name)) ? `${name} (grid)` : name);
  const { layouts, faults } = await meshesOfFile(source);
  const sites = await sitesOf({ source, name, mount, open: openVariable }, layouts);
  const positions = sites.flatMap((site) => site.positions ?? []);
  const made = [...positions, ...positions.flatMap(({ bounds }) => bounds ?? [])];
  const summary: FileSummary = {
    ...data.summary,
    facts: [...data.summary.facts, ["Grid file", path]],
    damage: data.summary.damage ?? (source.summary.damage && `its grid file ${name}: ${source.summary.damage}`),
  };
  let implied: Promise<Site[]> | undefined;
  const impliedSites = (): Promise<Site[]> => {
    implied ??= impliedEdgeSites(name, layouts);
    return implied;
  };
  GRIDS.set(summary, { path, name, source, data, dataName: basename(dataPath), sites, faults, impliedSites });
  const both = forwardingTo(withMadeDatasets(borrowing(data, source), made, false), {
    summary,
    close() {
      data.close();
      source.close();
    },
  });
  return Object.defineProperty(both, "spent", { get: () => data.spent || source.spent });
}

class GriddedFile extends OpenFile {
  constructor(
    { path, as, other }: Input,
    private readonly grid: string,
  ) {
    super(path, as, other);
  }

  protected override async open(): Promise<Files> {
    const files = await super.open();
    let grid: Source | undefined;
    try {
      grid = await openSource(this.grid);
      return { ...files, source: await joined(files.source, this.path, grid, this.grid) };
    } catch (error) {
      files.source.close();
      grid?.close();
      throw new DataError(`its grid file ${this.grid}: ${messageOf(error)}`);
    }
  }
}

export const openInput = (input: Input): OpenFile =>
  input.grid === undefined ? new OpenFile(input.path, input.as, input.other) : new GriddedFile(input, input.grid);
