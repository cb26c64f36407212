// The grid file that the user named for a data file.

import { ROOT } from "../../model/path.ts";
import { type Dataset, type FileSummary, findDataset, type Source } from "../../model/source.ts";
import { walk } from "../../model/walk.ts";
import type { Site } from "./site.ts";

/** A file is searched for positions, or for a dataset that fits them, through this many nodes. */
const MAX_SEARCHED_NODES = 5000;

export interface Grid {
  path: string;
  name: string;
  /** The grid file by itself. */
  source: Source;
  /** The data file by itself. */
  data: Source;
  dataName: string;
  sites: Site[];
  /** Why meshes that it states cannot be used. */
  faults: string[];
  /** The edges of meshes that do not list theirs. Finding them reads each mesh. */
  impliedSites(): Promise<Site[]>;
}

/** A file's summary is the one object that all views of it share. */
export const GRIDS = new WeakMap<FileSummary, Grid>();

export const gridOf = ({ summary }: Source): Grid | undefined => GRIDS.get(summary);

export function* searchedDatasets(source: Source): Generator<Dataset> {
  let count = 0;
  for (const { entry } of walk(source, ROOT)) {
    if (++count > MAX_SEARCHED_NODES) return;
    const dataset = entry.kind === "dataset" && !entry.link ? findDataset(source, entry.path) : undefined;
    if (dataset) yield dataset;
  }
}
