// Small data files and the grids that belong to them.

import { integer } from "../../src/model/data-type.ts";
import { array, writeFile } from "./conventions.js";
import { scratch } from "./files.js";

export const EAST = { units: "degrees_east" };
export const NORTH = { units: "degrees_north" };
export const counting = (i) => i + 1;

let written = 0;

export const fileOf = (datasets, { root = {}, format = "netcdf4", groups, path = scratch(`${written++}.nc`) } = {}) =>
  writeFile(path, { format, groups: { "/": root, ...groups }, datasets });

/** A sheared grid, so that no mix-up of rows and columns can pass. */
export const placeAt = (row, column) => [10 + column + row / 4, 40 + row - column / 8];

/** The last two of `dims` are rows and columns. `shift` moves the points by parts of a cell. */
export function curved([lon, lat], dims, { shift = [0, 0], facts = [EAST, NORTH], scale = 1 } = {}) {
  const columns = Object.values(dims).at(-1);
  const at = (i) => placeAt(Math.floor(i / columns) + shift[0], (i % columns) + shift[1]);
  return [lon, lat].map((name, axis) => array(name, dims, (i) => scale * at(i)[axis], facts[axis]));
}

/** A row of squares, each a degree wide, from `west` on: 2n + 2 nodes and 3n + 1 edges. */
export function squares(faces, west = 0) {
  const node = 2 * faces + 2;
  const corners = (i) => 2 * Math.floor(i / 4) + [0, 2, 3, 1][i % 4];
  return [
    array("/mesh", {}, [0], {
      cf_role: "mesh_topology",
      topology_dimension: 2,
      node_coordinates: "node_lon node_lat",
      face_node_connectivity: "corners",
    }),
    array("/node_lon", { node }, (i) => west + Math.floor(i / 2), EAST),
    array("/node_lat", { node }, (i) => i % 2, NORTH),
    array("/corners", { face: faces, four: 4 }, corners, {}, integer(4)),
  ];
}
