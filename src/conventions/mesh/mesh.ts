// Puts a field on the mesh that its own file states.

import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import { ancestorsOf, parentPath } from "../../model/path.ts";
import { product } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { positionsOf } from "../core/positions.ts";
import { subsetLayout } from "./index-set.ts";
import { countOf, type MeshLayout, type MeshPlace } from "./layout.ts";
import { namedMeshesIn } from "./layouts.ts";
import { meshGroupOf } from "./mesh-group.ts";
import { mayBeOnMesh, onOwnMesh, unlessUnusable, unusable } from "./on-mesh.ts";
import { areBlank } from "./points.ts";
import { atFirstStep, checkStepsAgree, stackingTime } from "./stacked.ts";
import { isTopology, statedLocation, ugridLayout } from "./ugrid.ts";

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

/** For a field that names its mesh. A dimension's name says more than `location`, which is often copied from another field. */
async function onNamedMesh(field: Draft, neighbours: Neighbours, layout: MeshLayout): Promise<Finding[]> {
  const location = statedLocation(neighbours.dataset);
  const stated = layout.places.find((place) => place.subset || place.location === location);
  for (const place of stated ? [stated, ...layout.places] : layout.places) {
    const dims = dimsByName(neighbours, place);
    if (!dims) continue;
    const doubt = warning(`mesh: ${field.path} has the location ${location}, but runs along the ${place.location}s`);
    return [
      ...(await onOwnMesh(field, layout, place, dims)),
      ...(location && location !== place.location ? [doubt] : []),
    ];
  }
  const place = stated ?? (location === "edge" ? await layout.unlistedEdges?.() : undefined);
  const dims = place && dimsBySize(neighbours, place);
  if (dims) return onOwnMesh(field, layout, place, dims);
  // The mesh's other arrays may name it too.
  if (!location && !place) return [];
  const sizes = (place ? [place] : layout.places).map((other) => `${countOf(other)} ${other.location}s`).join(", ");
  throw new DataError(`${field.path} does not run along the ${sizes} of ${layout.statedBy}`);
}

const layoutOf = (neighbours: Neighbours, topology: Dataset): Promise<MeshLayout> =>
  ugridLayout(meshGroupOf(neighbours, parentPath(topology.path)), topology);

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

async function onStatedMesh(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const { dataset, source } = neighbours;
  const group = meshGroupOf(neighbours);
  if (textOf(dataset, "location_index_set")) {
    const set = group.required(dataset, "location_index_set");
    return onNamedMesh(
      field,
      neighbours,
      subsetLayout(source, await layoutOf(neighbours, group.required(set, "mesh")), set),
    );
  }
  if (textOf(dataset, "cf_role") === "location_index_set") return [];
  const named = neighbours.find(textOf(dataset, "mesh"));
  return named && isTopology(named)
    ? onNamedMesh(field, neighbours, await layoutOf(neighbours, named))
    : onMeshOfItsDimension(field, neighbours);
}

async function onStackedMesh(field: Draft, neighbours: Neighbours, time: string): Promise<Finding[]> {
  const findings = await onStatedMesh(field, atFirstStep(neighbours, time));
  const { topology } = withFindings(field, findings);
  if (!topology) return findings;
  await checkStepsAgree(neighbours.source, topology.datasets ?? [], time);
  return [
    ...findings,
    reason(`mesh: that of the first step along ${time}, since the middle and the last agree with it`),
  ];
}

function onMeshOfFile(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const time = field.shape[0] ? stackingTime(neighbours) : undefined;
  return time ? onStackedMesh(field, neighbours, time) : onStatedMesh(field, neighbours);
}

/** FVCOM leaves the centres that it has not worked out at 0, and still names them as coordinates. */
async function withoutBlankPositions(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const positions = positionsOf(field);
  if (!positions?.every(({ shape, recipe }) => product(shape) > 1 && !recipe)) return [];
  const addresses = positions.map(({ path, index }) => ({ path, index }));
  if (!(await areBlank(meshGroupOf(neighbours), addresses))) return [];
  return [
    ...positions.map((position) => ({ replace: position, by: undefined })),
    reason(`mesh: ${positions[0].path} and ${positions[1].path} are not used, since they are all 0`),
  ];
}

export const blankCentres: Convention = {
  describe: (field, neighbours) => (field.topology ? withoutBlankPositions(field, neighbours) : []),
};

/** Meshes that the file states by UGRID's attributes, or under a model's names. */
export const statedMeshes: Convention = {
  describe: (field, neighbours) =>
    !field.gridFile && mayBeOnMesh(field, neighbours) ? unlessUnusable(() => onMeshOfFile(field, neighbours)) : [],
};
