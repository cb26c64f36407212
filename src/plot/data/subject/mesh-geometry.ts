// How a slice lies on a mesh whose cells the file states.

import { DataError } from "../../../model/errors.ts";
import { type Coordinate, type Field, inDegrees, spanCoordinate } from "../../../model/field.ts";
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

/** The file says where each value lies, besides stating the cells. */
export const hasCentres = ({ geometry: { positions, dims } }: Field): boolean =>
  dims.length === 1 && Boolean(positions?.every((position) => position.dims.join() === dims.join()));

/** The values as points, where the file's own coordinates put them. */
export function centresOf(field: Field, plan: Plan): Pick<SliceGeometry, "geometry" | "x" | "y"> | undefined {
  const { positions, geographic } = field.geometry;
  if (!positions || !hasCentres(field) || plan.xDim === undefined) return undefined;
  if (!geographic) return { geometry: "points", x: positions[0], y: positions[1] };
  const [x, y] = positions.map((position) => inDegrees(position));
  return { geometry: "points", x: { ...x, role: "longitude" }, y: { ...y, role: "latitude" } };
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
    const centres = centresOf(field, plan);
    if (!centres) throw new DataError(`dots need a position for each value, and ${field.path} has only its mesh`);
    return { ...centres, plan, mesh };
  }
  if (needs.scatter === "contours" && !needs.vectors && liesOnEdges(topology))
    throw new DataError(`${field.path} lies along edges, so it makes no ${needs.heights ? "surface" : "isolines"}`);
  const [x, y] = [0, 1].map((axis) => axisOf(field, topology, axis));
  return { geometry: "cells", plan, x, y, mesh };
}
