// The sites of a grid file that states meshes.

import { DataError, unlessFaulty } from "../../model/errors.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { findDataset } from "../../model/source.ts";
import type { MeshLayout, MeshPlace } from "../mesh/layout.ts";
import { type GridSource, positionOf, type Shaping } from "./position.ts";
import type { Site } from "./site.ts";

async function positionsAt(grid: GridSource, place: MeshPlace): Promise<Site["positions"]> {
  const coordinates = (await unlessFaulty(async () => place.positions?.())) ?? [];
  const [x, y] = coordinates.flatMap(({ path, index, recipe, role, dims }) => {
    const stored = findDataset(grid.source, path);
    if (!stored || !role || (recipe && recipe.by !== "scaled")) return [];
    const shaping: Shaping = {
      dims: dims.map((dim) => place.dims[dim]),
      index,
      read: (read, selection) => read(selection),
      suffix: index && `_${role}`,
    };
    return [positionOf(grid, stored, { role, along: dims, factor: recipe?.factor ?? 1 }, shaping)];
  });
  return x && y && [x, y];
}

/** Its faults name a variable, which the user would seek in the data file. */
const blamingFile = (name: string, place: MeshPlace): MeshPlace => ({
  ...place,
  read: () =>
    place.read().catch((error: unknown) => {
      throw error instanceof DataError ? new DataError(`its grid file ${name}: ${error.message}`) : error;
    }),
});

const siteAt = (name: string, layout: MeshLayout, place: MeshPlace): Site => ({
  label: `the ${place.location}s of ${layout.statedBy}`,
  kind: "mesh",
  dims: place.dims,
  geographic: layout.geographic,
  point: place.location,
  mesh: { layout, place: blamingFile(name, place) },
  notes: [],
});

export const meshSites = (grid: GridSource, layouts: MeshLayout[]): Promise<Site[]> =>
  flatMapInTurn(layouts, (layout) =>
    mapInTurn(layout.places, async (place) => ({
      ...siteAt(grid.name, layout, place),
      positions: await positionsAt(grid, place),
    })),
  );

export const impliedEdgeSites = (name: string, layouts: MeshLayout[]): Promise<Site[]> =>
  flatMapInTurn(layouts, async (layout) => {
    const place = await unlessFaulty(async () => layout.unlistedEdges?.());
    return place ? [siteAt(name, layout, place)] : [];
  });
