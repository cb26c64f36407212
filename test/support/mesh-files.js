// Small UGRID files whose values spell the time and the index that they belong to.

import { integer } from "../../src/model/data-type.ts";
import { array, writeFile } from "./conventions.js";
import { scratch, upTo } from "./files.js";

/** Rows of quadrilaterals between the nodes at `xs` and `ys`, less those that are `holes`. */
export function quadsOver(xs, ys, holes = []) {
  const across = xs.length;
  const corners = upTo(across * (ys.length - 1)).filter((node) => node % across < across - 1);
  return {
    x: ys.flatMap(() => xs),
    y: ys.flatMap((y) => xs.map(() => y)),
    faces: corners
      .map((node) => [node, node + 1, node + across + 1, node + across])
      .filter((_, face) => !holes.includes(face)),
  };
}

function sidesOf(faces) {
  const sides = faces.flatMap((face) =>
    face.map((node, k) => [node, face[(k + 1) % face.length]].sort((a, b) => a - b)),
  );
  return [...new Map(sides.map((side) => [side.join(), side])).values()];
}

/** `onface`, `onedge` and `onnode` are 100 × time + index. Without faces it is a network. */
export function meshFile(name, { x, y, faces, edges = sidesOf(faces), units }, more = () => []) {
  const sizes = { node: x.length, edge: edges.length, ...(faces && { face: faces.length }) };
  const on = (location) => ({ mesh: "mesh", location });
  const position = (axis, role, degrees) =>
    units
      ? { standard_name: `projection_${axis}_coordinate`, long_name: `${axis} of the nodes`, units }
      : { standard_name: role, units: degrees };
  const table = (path, dims, rows) => array(path, dims, rows.flat(), { start_index: [integer(4), 0] }, integer(4));
  const topology = {
    cf_role: "mesh_topology",
    topology_dimension: faces ? 2 : 1,
    node_coordinates: "x y",
    edge_node_connectivity: "edges",
    ...(faces && { face_node_connectivity: "faces" }),
  };
  return writeFile(scratch(name), {
    format: "netcdf-classic",
    datasets: [
      array("/mesh", {}, [0], topology),
      array("/time", { time: 3 }, [0, 1, 2], { units: "days since 2020-01-01" }),
      array("/x", { node: sizes.node }, x, position("x", "longitude", "degrees_east")),
      array("/y", { node: sizes.node }, y, position("y", "latitude", "degrees_north")),
      table("/edges", { edge: sizes.edge, two: 2 }, edges),
      ...(faces ? [table("/faces", { face: sizes.face, corner: faces[0].length }, faces)] : []),
      ...Object.entries(sizes).map(([location, size]) =>
        array(
          `/on${location}`,
          { time: 3, [location]: size },
          (i) => 100 * Math.floor(i / size) + (i % size),
          on(location),
        ),
      ),
      ...more(sizes, on),
    ],
  });
}
