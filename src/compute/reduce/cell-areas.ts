// The areas of cells, from their edges, corners or centres: on the unit sphere from degrees, or in a plane.
import type { StatedMesh, Topology } from "../../model/topology.ts";
import {
  crossProduct,
  dot,
  lengthOf,
  plus,
  RADIANS,
  scaled,
  unitVector,
  type Vector,
  wrapDegrees,
} from "../../sphere/vector.ts";

export type Measure = "longitude" | "latitude" | "length";

const sine = (latitude: number): number => Math.sin(Math.max(-90, Math.min(90, latitude)) * RADIANS);

/** Two edges for each centre: halfway to its neighbours, and as far again at the ends. */
export function edgesAround(centres: Float64Array, measure: Measure): Float64Array {
  const gapAfter = (i: number): number => {
    if (centres.length < 2) return 1;
    const at = Math.max(0, Math.min(centres.length - 2, i));
    const gap = centres[at + 1] - centres[at];
    return measure === "longitude" && Math.abs(gap) > 180 ? wrapDegrees(gap, -180) : gap;
  };
  return new Float64Array(2 * centres.length).map((_, end) => {
    const i = end >> 1;
    return centres[i] + (end % 2 ? gapAfter(i) : -gapAfter(i - 1)) / 2;
  });
}

/** From two edges for each cell. A cell's area is the product of its widths along two axes. */
export function widthsBetween(edges: Float64Array, measure: Measure): Float64Array {
  return new Float64Array(edges.length / 2).map((_, i) => {
    const [from, to] = [edges[2 * i], edges[2 * i + 1]];
    if (measure === "latitude") return Math.abs(sine(to) - sine(from));
    const width = Math.abs(to - from);
    if (measure === "length") return width;
    return (width > 180 && edges.length > 2 ? Math.abs(360 - width) : width) * RADIANS;
  });
}

type Corner = [x: number, y: number];

const pointAt = ([x, y]: Corner, sphere: boolean): Vector => (sphere ? unitVector(x, y) : [x, y, 0]);

/** A fan of signed triangles; on the sphere, by Van Oosterom and Strackee's formula. */
export function polygonArea(corners: Corner[], sphere: boolean): number {
  const [a, ...rest] = corners.map((corner) => pointAt(corner, sphere));
  let area = 0;
  for (let i = 1; i < rest.length; i++) {
    const [b, c] = [rest[i - 1], rest[i]];
    const normal = crossProduct(plus(b, a, -1), plus(c, a, -1));
    area += sphere ? 2 * Math.atan2(dot(a, normal), 1 + dot(a, b) + dot(b, c) + dot(c, a)) : normal[2] / 2;
  }
  return Math.abs(area);
}

/** For a cell between meridians and parallels. */
function graticuleArea(corners: Corner[]): number {
  const strips = corners.map(([x, y], i) => {
    const [nextX, nextY] = corners[(i + 1) % corners.length];
    return (wrapDegrees(nextX - x, -180) * RADIANS * (sine(y) + sine(nextY))) / 2;
  });
  return Math.abs(strips.reduce((sum, strip) => sum + strip, 0));
}

/** For each of `size` values. A node has an equal share of each face that it is a corner of. */
export function meshAreas(mesh: StatedMesh, { location, geographic }: Topology, size: number): Float64Array {
  const { x, y, faces: { nodes, width } = { nodes: new Int32Array(), width: 1 }, valueIndices } = mesh;
  const areas = new Float64Array(size);
  for (let face = 0; face < nodes.length / width; face++) {
    const own = [...nodes.subarray(face * width, (face + 1) * width)].filter((node) => node >= 0);
    const corners = own.map((node): Corner => [x[node], y[node]]);
    const area = (mesh.alongGraticule ? graticuleArea(corners) : polygonArea(corners, geographic)) || 0;
    const holders = location === "face" ? [face] : own;
    for (const holder of holders) {
      const at = valueIndices?.[holder] ?? holder;
      if (at >= 0) areas[at] += area / holders.length;
    }
  }
  return areas;
}

/** The parallelogram of the steps from centre to centre, over the last two dimensions of some grids. */
export function areasAround(
  x: Float64Array,
  y: Float64Array,
  [rows, columns]: number[],
  sphere: boolean,
): Float64Array {
  const isPlaced = (at: number): boolean => !Number.isNaN(x[at] + y[at]);
  const stepAt = (at: number, stride: number, size: number): Vector => {
    const index = Math.floor(at / stride) % size;
    const before = index > 0 && isPlaced(at - stride) ? at - stride : at;
    const after = index < size - 1 && isPlaced(at + stride) ? at + stride : at;
    const [from, to] = [before, after].map((end) => pointAt([x[end], y[end]], sphere));
    return scaled(plus(to, from, -1), stride / (after - before));
  };
  return x.map((_, at) => lengthOf(crossProduct(stepAt(at, 1, columns), stepAt(at, columns, rows))));
}
