import { ignores } from "../../model/ignoring.ts";
import { reason, warning } from "../../model/note.ts";
import { forEachPosition, rowMajorStrides, whole } from "../../model/selection.ts";
import type { StatedMesh } from "../../model/topology.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { catchingFault } from "../core/placing.ts";
import { countOf, type MeshLayout, type MeshPlace } from "./layout.ts";

export const mayBeOnMesh = (field: Draft, { source }: Neighbours): boolean =>
  field.numeric &&
  field.shape.length > 0 &&
  !field.topology &&
  !field.healpix?.stated &&
  !field.sweeps &&
  !ignores(source, "mesh");

export const unusable = (fault: string): Finding => warning(`mesh: not used, since ${fault}`, "mesh");

export async function unlessUnusable(find: () => Promise<Finding[]>): Promise<Finding[]> {
  const { findings = [], fault } = await catchingFault(async () => ({ findings: await find() }));
  return fault === undefined ? findings : [unusable(fault)];
}

/** For a field that has the place's dimensions in another order. */
async function readReordered(place: MeshPlace, dims: number[], stored: number[]): Promise<StatedMesh> {
  const sizes = place.dims.map(({ size }) => size);
  const strides = rowMajorStrides(stored.map((dim) => sizes[dims.indexOf(dim)]));
  const valueIndices = new Int32Array(countOf(place));
  const walk = sizes.map((size, i) => ({ ...whole(size), step: strides[stored.indexOf(dims[i])] }));
  forEachPosition(
    walk,
    sizes.map(() => 1),
    (position, ordinal) => {
      valueIndices[ordinal] = position;
    },
  );
  return { ...(await place.read()), valueIndices };
}

/** Puts a field's values along `dims` at a place on a mesh, which may be that of another file. */
export function onMesh(layout: MeshLayout, place: MeshPlace, dims: number[]): Finding[] {
  const { convention, statedBy, mapping, geographic, network, axes, datasets } = layout;
  const { location, noun, subset, survivesCuts } = place;
  const stored = dims.toSorted((a, b) => a - b);
  const order = String(stored) !== String(dims) && dims.map((dim) => stored.indexOf(dim));
  const key = [statedBy, location, subset, mapping, order].filter(Boolean).join(" ");
  const topology = { location, dims: stored, geographic, key, statedBy, noun, network, axes };
  const readMesh = order ? () => readReordered(place, dims, stored) : place.read;
  const count = countOf(place).toLocaleString("en-US");
  return [
    { facts: { topology: { ...topology, datasets, survivesCuts }, readMesh, healpix: undefined, unplaced: undefined } },
    reason(`mesh: values on ${count} ${location}s of ${statedBy}, by ${convention}`),
    ...layout.notes,
    ...(place.notes ?? []),
  ];
}

/** As `onMesh`, with the positions of the values that the file has. A position does not place itself. */
export async function onOwnMesh(
  field: Draft,
  layout: MeshLayout,
  place: MeshPlace,
  dims: number[],
): Promise<Finding[]> {
  const stated = (await place.positions?.()) ?? [];
  const positions = stated.some(({ path }) => path === field.path) ? [] : stated;
  const own = positions.toReversed().flatMap((position): Finding[] => {
    const known = field.auxiliary.find(
      ({ path, index }) => path === position.path && (!index || index === position.index),
    );
    const auxiliary = { ...position, dims: position.dims.map((dim) => dims[dim]) };
    return [...(known ? [{ replace: known, by: undefined }] : []), { auxiliary, first: true }];
  });
  return [...onMesh(layout, place, dims), ...own];
}
