// How a slice lies on a mesh whose cells the file states.

import { DataError } from "../../../model/errors.ts";
import { type Coordinate, type Field, inDegrees, type Positions, spanCoordinate } from "../../../model/field.ts";
import { liesOnEdges, type Topology } from "../../../model/topology.ts";
import type { LayerView } from "../../document/view.ts";
import type { Needs } from "./needs.ts";
import type { Plan } from "./plan.ts";
import type { SliceGeometry } from "./slice-geometry.ts";

/** What the nodes' x or y measures. It gives the axis its label and its units, and has no values to read. */
function axisOf({ geometry: { positions } }: Field, { geographic, axes, dims }: Topology, axis: number): Coordinate {
  const bare = spanCoordinate(axis ? "y" : "x", dims[0], 0, []);
  if (geographic) {
    const role = axis ? "latitude" : "longitude";
    return { ...bare, name: role, title: role, role, units: axis ? "degrees_north" : "degrees_east" };
  }
  const { name, title, units } = axes?.[axis] ?? positions?.[axis] ?? bare;
  return { ...bare, name, title, units, role: axis ? "y" : "x" };
}

const isDegrees = ({ role }: Coordinate): boolean => role === "longitude" || role === "latitude";

/** Points run along one dimension. */
export const makesDots = ({ dims }: Topology): boolean => dims.length === 1;

/** Where each value lies: by the file's own coordinates, else in the middle of its cell. */
export function centresOf(field: Field, topology: Topology): Positions {
  const { dims, geographic } = topology;
  const { positions } = field.geometry;
  const areStated = positions?.every(
    (position) => position.dims.join() === dims.join() && isDegrees(position) === geographic,
  );
  const shape = dims.map((dim) => field.shape[dim]);
  const centre = (axis: 0 | 1): Coordinate => {
    if (!positions || !areStated)
      return { ...axisOf(field, topology, axis), path: field.path, dims, shape, recipe: { by: "centres", axis } };
    return geographic ? inDegrees(positions[axis]) : positions[axis];
  };
  return [centre(0), centre(1)];
}

export function meshGeometry(
  view: LayerView,
  needs: Needs,
  field: Field,
  topology: Topology,
  plan: Plan,
): SliceGeometry {
  if (needs.space === "sphere" && !topology.geographic)
    throw new DataError(`${field.path} lies on a mesh in a plane, which has no longitudes and latitudes`);
  const mesh = { path: field.path, topology };
  if ((needs.scatter ?? view.scatter ?? (view.sizeBy && "dots")) === "dots") {
    if (!makesDots(topology)) throw new DataError(`dots run along one dimension, and ${field.path} lies along several`);
    const [x, y] = centresOf(field, topology);
    return { geometry: "points", plan: { ...plan, xDim: topology.dims[0] }, x, y, mesh };
  }
  if (needs.scatter === "contours" && !needs.vectors && liesOnEdges(topology))
    throw new DataError(`${field.path} lies along edges, so it makes no ${needs.heights ? "surface" : "isolines"}`);
  const [x, y] = [0, 1].map((axis) => axisOf(field, topology, axis));
  return { geometry: "cells", plan, x, y, mesh };
}
