// Puts a field on the mesh of its own file.

import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { warning } from "../../model/note.ts";
import { ancestorsOf, parentPath } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { isPosition } from "../variable/roles.ts";
import { boundsLayout, datasetsOf } from "./cell-bounds.ts";
import { countOf, type MeshLayout, type MeshPlace } from "./layout.ts";
import { foundBy, namedMeshesIn } from "./layouts.ts";
import { meshGroupOf } from "./mesh-group.ts";
import { onMesh } from "./on-mesh.ts";
import { isTopology, statedLocation, ugridLayout } from "./ugrid.ts";

const mayBeOnMesh = (field: Draft, { source }: Neighbours): boolean =>
  field.numeric &&
  field.shape.length > 0 &&
  !field.topology &&
  !field.healpix?.stated &&
  !field.sweeps &&
  !ignores(source, "mesh");

/** As `onMesh`, with the positions of the values that the file has. */
async function onOwnMesh(field: Draft, layout: MeshLayout, place: MeshPlace, dims: number[]): Promise<Finding[]> {
  const positions = (await place.positions?.()) ?? [];
  const own = positions.flatMap((position): Finding[] => {
    const known = field.auxiliary.find(({ path, index }) => path === position.path && index === position.index);
    const auxiliary = { ...position, dims: position.dims.map((dim) => dims[dim]) };
    return [...(known ? [{ replace: known, by: undefined }] : []), { auxiliary, first: true }];
  });
  return [...onMesh(layout, place, dims), ...own];
}

function dimsByName({ dataset, shape }: Neighbours, place: MeshPlace): number[] | undefined {
  const dims = place.dims.map(({ name, size }) =>
    dataset.dims.findIndex((dim, i) => name !== undefined && dim.name === name && shape[i] === size),
  );
  return dims.includes(-1) ? undefined : dims;
}

function dimsBySize({ shape }: Neighbours, place: MeshPlace): number[] | undefined {
  const dim = shape.lastIndexOf(countOf(place));
  return dim < 0 ? undefined : [dim];
}

const unusable = (fault: string): Finding => warning(`mesh: not used, since ${fault}`, "mesh");

/** For a field that names its mesh. A dimension's name says more than `location`, which is often copied from another field. */
async function onNamedMesh(field: Draft, neighbours: Neighbours, topology: Dataset): Promise<Finding[]> {
  const group = meshGroupOf(neighbours, parentPath(topology.path));
  const {
    layouts: [layout],
    faults,
  } = await foundBy([() => ugridLayout(group, topology)]);
  if (!layout) return faults.map(unusable);
  const location = statedLocation(neighbours.dataset);
  const stated = layout.places.find((place) => place.location === location);
  for (const place of stated ? [stated, ...layout.places] : layout.places) {
    const dims = dimsByName(neighbours, place);
    if (!dims) continue;
    const doubt = warning(`mesh: ${field.path} has the location ${location}, but runs along the ${place.location}s`);
    return [
      ...(await onOwnMesh(field, layout, place, dims)),
      ...(location && location !== place.location ? [doubt] : []),
    ];
  }
  const place = stated ?? (location === "edge" ? await unlessFaulty(async () => layout.unlistedEdges?.()) : undefined);
  const dims = place && dimsBySize(neighbours, place);
  if (dims) return onOwnMesh(field, layout, place, dims);
  const sizes = (place ? [place] : layout.places).map((other) => `${countOf(other)} ${other.location}s`).join(", ");
  return [unusable(`${field.path} does not run along the ${sizes} of ${topology.path}`)];
}

async function onMeshOfItsDimension(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const { dataset } = neighbours;
  const isGrid = new Set(positionsOf(field)?.flatMap(({ dims }) => dims)).size > 1;
  if (isGrid || !dataset.dims.some(({ name }) => name)) return [];
  const allFaults: string[] = [];
  for (const path of ancestorsOf(dataset.path).reverse()) {
    const { layouts, faults } = await namedMeshesIn(meshGroupOf(neighbours, path));
    for (const layout of layouts)
      for (const place of layout.places) {
        const dims = dimsByName(neighbours, place);
        if (dims) return onOwnMesh(field, layout, place, dims);
      }
    allFaults.push(...faults);
  }
  return field.dims.every(({ coordinate }) => coordinate) ? [] : allFaults.map(unusable);
}

/** Meshes that the file states by UGRID's attributes, or under a model's names. */
export const statedMeshes: Convention = {
  async describe(field, neighbours) {
    if (field.gridFile || !mayBeOnMesh(field, neighbours)) return [];
    const named = neighbours.find(textOf(neighbours.dataset, "mesh"));
    return named && isTopology(named) ? onNamedMesh(field, neighbours, named) : onMeshOfItsDimension(field, neighbours);
  },
};

async function onCellsOfPositions(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const positions = positionsOf(field);
  if (!positions || String(positions[0].dims) !== String(positions[1].dims)) return [];
  const { dims } = positions[0];
  const group = meshGroupOf(neighbours);
  const pair = datasetsOf(group, positions);
  if (dims.length !== 1 || pair.length !== 2) return [];
  const {
    layouts: [layout],
    faults,
  } = await foundBy([() => boundsLayout(group, pair)]);
  return layout ? onOwnMesh(field, layout, layout.places[0], dims) : faults.map(unusable);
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

/** Meshes that follow from the positions that a field was found to have. */
export const meshesOfPositions: Convention = {
  async describe(field, neighbours) {
    const found = mayBeOnMesh(field, neighbours) ? await onCellsOfPositions(field, neighbours) : [];
    return [...found, ...withoutRivals(withFindings(field, found))];
  },
};
