// One small mesh, as each convention and model writes it.

import { draftField } from "../../src/conventions/field.ts";
import { integer } from "../../src/model/data-type.ts";
import { ignoring } from "../../src/model/ignoring.ts";
import { product } from "../../src/model/selection.ts";
import { array, writeFile } from "./conventions.js";
import { open, scratch, upTo } from "./files.js";

export const NODES = [
  [10, 50],
  [12, 50],
  [14, 50.5],
  [10, 52],
  [12, 52.5],
  [14, 52],
  [12, 54],
];
export const TRIANGLES = [
  [0, 1, 4],
  [0, 4, 3],
  [1, 2, 5],
  [1, 5, 4],
  [3, 4, 6],
];
export const POLYGONS = [
  [0, 1, 4, 3],
  [1, 2, 5, 6, 4],
  [3, 4, 6],
];
export const EDGES = [
  [0, 1],
  [4, 1],
  [3, 4],
  [0, 3],
  [1, 2],
  [2, 5],
  [5, 6],
  [4, 6],
  [3, 6],
];

export const EAST = { units: "degrees_east" };
export const NORTH = { units: "degrees_north" };
export const RADIAN = Math.PI / 180;

export const ints = (path, dims, values, facts) => array(path, dims, values, facts, integer(4));
export const values = (path, dims, facts) => array(path, dims, (i) => i + 1, facts);
export const outlined = (cells, nodes = NODES) => cells.map((cell) => cell.map((node) => nodes[node]));
export const centresOf = (cells) =>
  outlined(cells).map((corners) =>
    [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length),
  );

/** Row by row, counted from `start`. */
export const padded = (cells, width, start, fill) =>
  cells.flatMap((cell) => upTo(width).map((i) => (i < cell.length ? cell[i] + start : (fill ?? cell.at(-1) + start))));
export const transposed = (cells, start) => upTo(cells[0].length).flatMap((i) => cells.map((cell) => cell[i] + start));

export const pair = (names, dims, points, facts = [EAST, NORTH], factor = 1) =>
  names.map((name, axis) =>
    array(
      `/${name}`,
      dims,
      points.map((point) => point[axis] * factor),
      facts[axis],
    ),
  );

const cornersOf = (cells, width) => padded(cells, width, 0).map((node) => NODES[node]);

export const topology = (facts, path = "/mesh") =>
  ints(path, {}, [0], { cf_role: "mesh_topology", topology_dimension: 2, node_coordinates: "lat lon", ...facts });

export const ugrid = (facts, ...datasets) => [
  topology({ face_node_connectivity: "faces", ...facts }),
  ...pair(["lon", "lat"], { node: 7 }, NODES),
  ...datasets,
];

export const POLYGON_TABLE = ints("/faces", { face: 3, corner: 5 }, padded(POLYGONS, 5, 1, -9), {
  start_index: 1,
  _FillValue: [integer(4), -9],
});

const ESMF_NODES = array("/nodeCoords", { nodeCount: 7, coordDim: 2 }, NODES.flat(), { units: "degrees" });
const ESMF_FIELDS = [
  ints("/numElementConn", { elementCount: 3 }, [4, 5, 3]),
  array("/centerCoords", { elementCount: 3, coordDim: 2 }, centresOf(POLYGONS).flat(), { units: "degrees" }),
  values("/onFaces", { level: 2, elementCount: 3 }),
];

/** Each has `/onFaces` over two levels, and some have `/onNodes` and `/onEdges`. */
export const WRITERS = {
  UGRID: {
    faces: POLYGONS,
    datasets: ugrid(
      { edge_node_connectivity: "edges", edge_dimension: "edge" },
      POLYGON_TABLE,
      ints("/edges", { two: 2, edge: 9 }, transposed(EDGES, 0)),
      values("/onFaces", { level: 2, face: 3 }, { mesh: "mesh", location: "face" }),
      values("/onNodes", { level: 2, node: 7 }, { mesh: "mesh", location: "node" }),
      values("/onEdges", { level: 2, edge: 9 }, { mesh: "mesh", location: "edge" }),
    ),
  },
  "UGRID that no field names": {
    faces: TRIANGLES,
    datasets: ugrid(
      { face_dimension: "face" },
      ints("/faces", { three: 3, face: 5 }, transposed(TRIANGLES, 0)),
      values("/onFaces", { level: 2, face: 5 }),
      values("/onNodes", { level: 2, node: 7 }),
    ),
  },
  "CF bounds in radians": {
    faces: POLYGONS,
    datasets: [
      ...pair(
        ["clon", "clat"],
        { ncells: 3 },
        centresOf(POLYGONS),
        ["longitude", "latitude"].map((name) => ({
          standard_name: name,
          units: "radian",
          bounds: `c${name.slice(0, 3)}_bnds`,
        })),
        RADIAN,
      ),
      ...pair(["clon_bnds", "clat_bnds"], { ncells: 3, vertices: 5 }, cornersOf(POLYGONS, 5), [], RADIAN),
      values("/onFaces", { level: 2, ncells: 3 }, { coordinates: "clat clon" }),
    ],
  },
  MPAS: {
    faces: POLYGONS,
    groups: { "/": { on_a_sphere: "YES             " } },
    datasets: [
      ...pair(["lonVertex", "latVertex"], { nVertices: 7 }, NODES, [], RADIAN),
      ...pair(["lonCell", "latCell"], { nCells: 3 }, centresOf(POLYGONS), [], RADIAN),
      ints("/verticesOnCell", { nCells: 3, maxEdges: 6 }, padded(POLYGONS, 6, 1, 8)),
      ints("/nEdgesOnCell", { nCells: 3 }, [4, 5, 3]),
      ints("/verticesOnEdge", { nEdges: 9, TWO: 2 }, padded(EDGES, 2, 1)),
      values("/onFaces", { level: 2, nCells: 3 }),
      values("/onNodes", { level: 2, nVertices: 7 }),
      values("/onEdges", { level: 2, nEdges: 9 }),
    ],
  },
  ICON: {
    faces: TRIANGLES,
    datasets: [
      ...pair(["vlon", "vlat"], { vertex: 7 }, NODES, [{ units: "radian" }, { units: "radian" }], RADIAN),
      ints("/vertex_of_cell", { nv: 3, cell: 5 }, transposed(TRIANGLES, 1)),
      ints("/edge_vertices", { nc: 2, edge: 9 }, transposed(EDGES, 1)),
      values("/onFaces", { level: 2, cell: 5 }),
      values("/onNodes", { level: 2, vertex: 7 }),
      values("/onEdges", { level: 2, edge: 9 }),
    ],
  },
  FVCOM: {
    faces: TRIANGLES,
    datasets: [
      ...pair(["lon", "lat"], { node: 7 }, NODES),
      ...pair(["lonc", "latc"], { nele: 5 }, centresOf(TRIANGLES)),
      ints("/nv", { three: 3, nele: 5 }, transposed(TRIANGLES, 1)),
      values("/onFaces", { level: 2, nele: 5 }),
      values("/onNodes", { level: 2, node: 7 }),
    ],
  },
  ADCIRC: {
    faces: TRIANGLES,
    datasets: [
      ...pair(["x", "y"], { node: 7 }, NODES),
      ints("/element", { nele: 5, nvertex: 3 }, padded(TRIANGLES, 3, 1)),
      values("/onFaces", { level: 2, nele: 5 }),
      values("/onNodes", { level: 2, node: 7 }),
    ],
  },
  FESOM: {
    faces: TRIANGLES,
    datasets: [
      array("/nodes", { n2: 2, nod_n: 7 }, transposed(NODES, 0)),
      ints("/elements", { n3: 3, elem_n: 5 }, transposed(TRIANGLES, 1)),
      ints("/edges", { n2: 2, edg_n: 9 }, transposed(EDGES, 1)),
      values("/onFaces", { level: 2, elem_n: 5 }),
      values("/onNodes", { level: 2, nod_n: 7 }),
      values("/onEdges", { level: 2, edg_n: 9 }),
    ],
  },
  SCRIP: {
    faces: POLYGONS,
    datasets: [
      ...pair(
        ["grid_center_lon", "grid_center_lat"],
        { grid_size: 3 },
        centresOf(POLYGONS),
        [{ units: "radians" }, { units: "radians" }],
        RADIAN,
      ),
      ...pair(
        ["grid_corner_lon", "grid_corner_lat"],
        { grid_size: 3, grid_corners: 5 },
        cornersOf(POLYGONS, 5),
        [],
        RADIAN,
      ),
      values("/onFaces", { level: 2, grid_size: 3 }),
    ],
  },
  ESMF: {
    faces: POLYGONS,
    datasets: [
      ESMF_NODES,
      ints("/elementConn", { elementCount: 3, maxNodePElement: 5 }, padded(POLYGONS, 5, 1, -1)),
      ...ESMF_FIELDS,
      values("/onNodes", { level: 2, nodeCount: 7 }),
    ],
  },
  "ragged ESMF": {
    faces: POLYGONS,
    datasets: [
      ESMF_NODES,
      ints("/elementConn", { connectionCount: 12 }, POLYGONS.flat(), { start_index: 0 }),
      ...ESMF_FIELDS,
    ],
  },
};

let files = 0;
export const fileOf = (datasets, { format = "netcdf-cdf5", groups } = {}) =>
  writeFile(scratch(`mesh-${files++}`), { format, groups, datasets });

export const draftAt = async (file, path, ignored = []) => draftField(ignoring(await open(file), ignored), path);
export const warningsOf = ({ notes = [] }) => notes.filter(({ warning }) => warning).map(({ text }) => text);

const rounded = (number) => Number(number.toFixed(8)) + 0;

/** For each value, the positions of the nodes of its face or edge, or that of its node. Several polygons are joined. */
export async function outlinesOf(field) {
  const { x, y, faces, edges, valueIndices } = await field.readMesh();
  const { location, dims } = field.topology;
  const { nodes, width } = { face: faces, edge: { nodes: edges, width: 2 }, node: { nodes: upTo(x.length), width: 1 } }[
    location
  ];
  const outlines = upTo(product(dims.map((dim) => field.shape[dim]))).map(() => []);
  for (const [at, node] of nodes.entries()) {
    const row = Math.floor(at / width);
    if (node >= 0) outlines[valueIndices?.[row] ?? row]?.push([x[node], y[node]].map(rounded));
  }
  return outlines;
}

export const outlinesAt = async (file, path) => outlinesOf(await draftAt(file, path));

/** The outlines that each field of a writer must have. */
export const expectedOf = ({ faces, datasets }) =>
  Object.entries({ "/onFaces": faces, "/onNodes": upTo(7).map((node) => [node]), "/onEdges": EDGES })
    .filter(([path]) => datasets.some((dataset) => dataset.path === path))
    .map(([path, cells]) => [path, outlined(cells)]);
