// Meshes that follow from the positions that a field was found to have.

import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { located } from "../core/placing.ts";
import { cellPositionsOf, frameOfField, positionsOf } from "../core/positions.ts";
import { isPosition } from "../variable/roles.ts";
import { boundsLayout, datasetsOf } from "./cell-bounds.ts";
import { pastCountingAxes } from "./counting-axes.ts";
import { geosCubeLayout } from "./geos-cube.ts";
import { meshGroupOf } from "./mesh-group.ts";
import { mayBeOnMesh, onMesh, onOwnMesh, unlessUnusable } from "./on-mesh.ts";
import { factorOf } from "./points.ts";
import { reducedGridOf } from "./reduced-grid.ts";
import { tilesLayout } from "./tiles.ts";

async function onCellsOfPositions(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const group = meshGroupOf(neighbours);
  const mayGuess = !ignores(neighbours.source, "guesses");
  const reduced = await reducedGridOf(group, field, neighbours.dataset);
  if (reduced) {
    const { layout, dim, locator } = reduced;
    return [...onMesh(layout, layout.places[0], [dim]), ...(locator ? located(field, locator) : [])];
  }
  const positions = cellPositionsOf(field) ?? positionsOf(field);
  if (!positions) return [];
  const { dims } = positions[0];
  if (String(dims) !== String(positions[1].dims)) {
    const cube = mayGuess ? await geosCubeLayout(group, field) : undefined;
    return cube ? onMesh(cube, cube.places[0], [...field.shape.keys()].slice(-2)) : [];
  }
  const pair = datasetsOf(group, positions);
  const mayBeTiles = mayGuess && isPosition(positions[0]) && !frameOfField(field);
  if (pair.length !== 2 || (dims.length > 1 && !mayBeTiles)) return [];
  const layout =
    dims.length === 1
      ? await boundsLayout(group, pair, isPosition(positions[0]) ? factorOf(positions) : undefined)
      : await tilesLayout(group, field, positions, pair);
  return layout ? onOwnMesh(field, layout, layout.places[0], dims) : [];
}

/** Positions of another kind than the mesh's, such as the zeros of a model in a plane, must not place the values. */
function withoutRivals(field: Draft): Finding[] {
  const { topology } = field;
  const isRival = (coordinate: Coordinate): boolean => {
    if (!topology || !coordinate.dims.some((dim) => topology.dims.includes(dim))) return false;
    if (!topology.geographic) return isPosition(coordinate);
    const isOfValues = topology.dims.every((dim) => coordinate.dims.includes(dim));
    return coordinate.role === "x" || coordinate.role === "y" || (isPosition(coordinate) && !isOfValues);
  };
  return coordinatesOf(field)
    .filter(isRival)
    .map((rival) => ({ replace: rival, by: { ...rival, role: undefined } }));
}

export const meshesOfPositions: Convention = {
  async describe(field, neighbours) {
    if (!mayBeOnMesh(field, neighbours)) return withoutRivals(field);
    const truer = ignores(neighbours.source, "guesses") ? [] : await pastCountingAxes(field, neighbours);
    const found = [
      ...truer,
      ...(await unlessUnusable(() => onCellsOfPositions(withFindings(field, truer), neighbours))),
    ];
    return [...found, ...withoutRivals(withFindings(field, found))];
  },
};
