import { DataError } from "../../model/errors.ts";
import { someInTurn } from "../../model/in-turn.ts";
import { type Dataset, describeDataset, type Source } from "../../model/source.ts";
import { statedLocation } from "../mesh/ugrid.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { extentsText, locationByName } from "./dimensions.ts";
import { type Grid, gridOf, searchedDatasets } from "./grid.ts";
import { bestMatch, type Match } from "./match.ts";
import { extentsOf } from "./position.ts";
import type { Site } from "./site.ts";

const MAX_LISTED_SITES = 4;

async function sitesFor(grid: Grid, dataset: Dataset): Promise<Site[]> {
  const locations = [statedLocation(dataset), ...dataset.dims.map(({ name }) => locationByName(name))];
  return locations.includes("edge") ? [...grid.sites, ...(await grid.impliedSites())] : grid.sites;
}

/** Undefined where the file has no grid file, or the dataset does not lie on that. */
export async function matchOf(source: Source, path: string): Promise<Match | undefined> {
  const grid = gridOf(source);
  return (
    grid &&
    rememberedRead(source, `grid of ${path}`, async () => {
      const dataset = describeDataset(source, path);
      return bestMatch(grid, dataset, await sitesFor(grid, dataset));
    })
  );
}

export const fitsAnyDataset = (source: Source, { data }: Grid): Promise<boolean> =>
  rememberedRead(source, "grid fits", () =>
    someInTurn(searchedDatasets(data), async ({ path }) => (await matchOf(source, path)) !== undefined),
  );

/** Says why a dataset does not lie on a grid, with the sizes of both. */
export async function misfitOf(grid: Grid, dataset: Dataset): Promise<DataError> {
  const sites = await sitesFor(grid, dataset);
  const location = statedLocation(dataset);
  const ours = `${dataset.path} (${extentsText(extentsOf(dataset))}${location ? `, on ${location}s` : ""})`;
  if (!sites.length && grid.faults.length)
    return new DataError(`the mesh in ${grid.name} cannot be used: ${grid.faults[0]}`);
  if (!sites.length) return new DataError(`the grid file ${grid.name} holds no mesh and no positions for ${ours}`);
  const theirs = sites.slice(0, MAX_LISTED_SITES).map(({ label, dims }) => `${label} (${extentsText(dims)})`);
  const more = sites.length > theirs.length ? `, and ${sites.length - theirs.length} more` : "";
  return new DataError(`the grid in ${grid.name} does not fit ${ours}: it has ${theirs.join(", ")}${more}`);
}
