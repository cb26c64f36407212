// Puts a field on the grid that the user named, in place of any that its own file gives it.

import { attribute, textAttribute } from "../../model/attributes.ts";
import { type Coordinate, coordinatesOf, type Positions } from "../../model/field.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { reason } from "../../model/note.ts";
import { type Attribute, type Dataset, findDataset, type Source } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { withBounds } from "../cf/cf.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { checkedAgainst } from "../mesh/centre-check.ts";
import type { MeshPlace } from "../mesh/layout.ts";
import { meshGroupOf } from "../mesh/mesh-group.ts";
import { onMesh } from "../mesh/on-mesh.ts";
import { remembered } from "../variable/remembered.ts";
import { isPosition, roleByName } from "../variable/roles.ts";
import { namedFrom, roleOfDataset } from "./dimensions.ts";
import { type Grid, gridOf, searchedDatasets } from "./grid.ts";
import { coordinateNames, type Match } from "./match.ts";
import { matchOf } from "./matching.ts";
import { ownPositionNotes } from "./own-positions.ts";

/** The names in a dataset's `coordinates`, but for the positions that its grid stands in for. */
export function otherCoordinates(source: Source, dataset: Dataset, { site }: Match): string[] {
  return coordinateNames(dataset).filter((name) => {
    const named = namedFrom(source, dataset, name);
    const role = named ? roleOfDataset(named) : roleByName(name);
    const isOfSite = site.positions?.some(({ stored }) => stored.name === name);
    return !isPosition({ role }) && !isOfSite && (site.geographic || (role !== "x" && role !== "y"));
  });
}

/** Axes in a plane take the grid file's mapping, if it has just one and the data names none. */
export function mappingAttributes(grid: Grid, dataset: Dataset, { site }: Match): Attribute[] {
  if (site.geographic || site.mesh || attribute(dataset, "grid_mapping")) return [];
  const mappings = remembered(grid.source, "grid mappings", () =>
    [...searchedDatasets(grid.source)].filter((other) => attribute(other, "grid_mapping_name", "crs_wkt")),
  );
  const isUsable = mappings.length === 1 && !grid.data.entry(mappings[0].path);
  return isUsable ? [textAttribute("grid_mapping", mappings[0].path.replace(/^\/(?=[^/]*$)/, ""))] : [];
}

async function restate(dataset: Dataset, source: Source): Promise<Dataset> {
  const grid = gridOf(source);
  const match = grid?.data.entry(dataset.path) && (await matchOf(source, dataset.path));
  if (!grid || !match) return dataset;
  const stated = attribute(dataset, "coordinates");
  const others = otherCoordinates(source, dataset, match);
  const attributes = [
    ...dataset.attributes.filter((other) => other !== stated),
    ...(others.length ? [textAttribute("coordinates", others.join(" "))] : []),
    ...mappingAttributes(grid, dataset, match),
  ];
  return { ...dataset, attributes };
}

/** Axes in degrees stay beside a position for each cell, as nominal ones. Any others would come before the grid's. */
function withoutOwnPlace(field: Draft, { site, dims }: Match): Finding[] {
  const isNominal = ({ dims: [dim, second] }: Coordinate): boolean =>
    site.kind === "cells" && site.geographic && dims.length === 2 && dims.includes(dim) && second === undefined;
  const own = coordinatesOf(field).filter(isPosition);
  const areAxes = own.length === 2 && own.every(isNominal) && own[0].dims[0] !== own[1].dims[0];
  return areAxes ? [] : own.map((coordinate) => ({ replace: coordinate, by: { ...coordinate, role: undefined } }));
}

function positionFindings(neighbours: Neighbours, { site, dims }: Match): Promise<Finding[]> {
  return flatMapInTurn(site.positions?.toReversed() ?? [], async ({ dataset, along }): Promise<Finding[]> => {
    const over = along.map((at) => dims[at]);
    const coordinate = await neighbours.exactly(dataset, over);
    if (!coordinate) return [];
    if (site.kind !== "axes") return [{ auxiliary: coordinate, first: true }];
    return [{ dim: over[0], coordinate: withBounds(neighbours, coordinate) }];
  });
}

/** The longitudes and latitudes that the data file itself has: those that the dataset names, or namesakes of the grid's. */
async function ownPositions(
  neighbours: Neighbours,
  { data }: Grid,
  place: MeshPlace,
  dims: number[],
): Promise<Positions | undefined> {
  const dataset = findDataset(data, neighbours.dataset.path);
  if (!dataset || dims.length > 1) return undefined;
  const named = coordinateNames(dataset).flatMap((name) => namedFrom(data, dataset, name) ?? []);
  const auxiliary = await flatMapInTurn(named, async (other) => [(await neighbours.exactly(other, dims)) ?? []].flat());
  const pair = positionsOf({ dims: [], auxiliary }) ?? (await place.positions?.());
  const isOfData = ({ path, index, shape }: Coordinate): boolean =>
    !index && String(findDataset(data, path)?.shape) === String(shape);
  return pair?.[0].role === "longitude" && pair.every(isOfData) ? pair : undefined;
}

function meshFindings(neighbours: Neighbours, grid: Grid, { site: { mesh }, dims }: Match): Finding[] {
  if (!mesh) return [];
  const { layout, place } = mesh;
  const read = async (): Promise<StatedMesh> => {
    const positions = layout.geographic ? await ownPositions(neighbours, grid, place, dims) : undefined;
    return checkedAgainst(meshGroupOf(neighbours), positions, await place.read(), place.location);
  };
  return onMesh(layout, { ...place, read }, dims).map((finding) => {
    const topology = "facts" in finding && finding.facts.topology;
    // The data file may state a mesh under the same name.
    return topology ? { facts: { ...finding.facts, topology: { ...topology, key: `grid ${topology.key}` } } } : finding;
  });
}

export const namedGrid: Convention = {
  restate,
  async describe(field, neighbours) {
    const { source } = neighbours;
    const grid = gridOf(source);
    if (!grid) return [];
    const lent = coordinatesOf(field).filter(({ path, recipe }) => !recipe && !grid.data.entry(path));
    const match = await matchOf(source, field.dataset);
    const loans = lent
      .filter(({ dims }) => !(match?.site.kind === "axes" && match.dims.includes(dims[0])))
      .map(({ path }) => reason(`grid: ${path} comes from ${grid.name}`));
    if (!match) return loans;
    return [
      { facts: { gridFile: grid.name } },
      ...match.notes,
      ...loans,
      ...(await ownPositionNotes(field, neighbours, grid, match)),
      ...withoutOwnPlace(field, match),
      ...(await positionFindings(neighbours, match)),
      ...meshFindings(neighbours, grid, match),
    ];
  },
};
