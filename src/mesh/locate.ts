// The twin of shaders/sampling/mesh.glsl, for the probe.
import type { Vector } from "../sphere/vector.ts";
import { cornersOfCell, type Mesh, meshPoint, shortWay } from "./mesh.ts";
import { CHARTS } from "./sheets.ts";

/** Of a vertex in float32. */
const ROUNDING = 1e-7;

/** A corner as seen from the point that is looked for, which is the origin; and its depth, which is 1 on a plane. */
type Offset = Vector;

function candidates({ sphere, nodes, entries }: Mesh, point: Vector): Float32Array {
  const sizes = point.map(Math.abs);
  const axis = sphere ? sizes.indexOf(Math.max(...sizes)) : 2;
  const chart = sphere ? 2 * axis + Number(point[axis] < 0) : 0;
  let [u, v] = [0, 1].map(
    (k) => (point[(axis + 1 + k) % 3] / sizes[axis] - nodes[4 * chart + k]) / nodes[4 * chart + 2 + k],
  );
  if (!(u >= 0 && u < 1 && v >= 0 && v < 1)) return entries.subarray(0, 0);
  for (let node = CHARTS + chart; ; ) {
    const [first, count, columns, rows] = nodes.subarray(4 * node, 4 * node + 4);
    if (!columns) return entries.subarray(first, first + count);
    node = first + Math.floor(v * rows) * columns + Math.floor(u * columns);
    [u, v] = [(u * columns) % 1, (v * rows) % 1];
  }
}

function offsetsFrom({ sphere, vertices, period }: Mesh, [x, y, z]: Vector, corners: number[]): Offset[] {
  const across = Math.hypot(x, y);
  const [cos, sin] = across ? [x / across, y / across] : [1, 0];
  const start = shortWay(vertices[4 * corners[0]] - x, period);
  return corners.map((corner): Offset => {
    const [vx, vy, vz] = vertices.subarray(4 * corner, 4 * corner + 3);
    if (sphere) return [vy * cos - vx * sin, vz * across - z * (vx * cos + vy * sin), vx * x + vy * y + vz * z];
    return [start + shortWay(vx - vertices[4 * corners[0]], period), vy - y, 1];
  });
}

const cross = (a: Offset, b: Offset): number => a[0] * b[1] - a[1] * b[0];

function surroundsOrigin(offsets: Offset[]): boolean {
  const crossings = offsets.filter((a, k) => {
    const b = offsets[(k + 1) % 4];
    return a[1] > 0 !== b[1] > 0 && cross(a, b) > 0 === b[1] > 0;
  });
  const [a, b, c] = offsets;
  const depth =
    (cross(b, c) * a[2] + cross(c, a) * b[2] + cross(a, b) * c[2]) / (cross(b, c) + cross(c, a) + cross(a, b));
  return crossings.length % 2 === 1 && !(depth < 0);
}

/** Where the bilinear map of a quadrilateral reaches the origin, by Newton's method. */
function fractionsIn([a, b, c, d]: Offset[]): [number, number] {
  let [s, t] = [0.5, 0.5];
  for (let round = 0; round < 5; round++) {
    const mix = (...weights: number[]): Offset =>
      a.map((_, k) => weights[0] * a[k] + weights[1] * b[k] + weights[2] * c[k] + weights[3] * d[k]) as Offset;
    const [here, alongS, alongT] = [
      mix((1 - s) * (1 - t), s * (1 - t), s * t, (1 - s) * t),
      mix(t - 1, 1 - t, t, -t),
      mix(s - 1, -s, s, 1 - s),
    ];
    const area = cross(alongS, alongT);
    if (area)
      [s, t] = [s - cross(here, alongT) / area, t - cross(alongS, here) / area].map((share) =>
        Math.max(0, Math.min(1, share)),
      );
  }
  return [s, t];
}

const isOrigin = ([x, y, depth]: Offset): boolean => Math.hypot(x, y) < ROUNDING && depth > 0;

function find(mesh: Mesh, point: Vector): number | undefined {
  const turns = mesh.period ? Math.floor(point[0] / mesh.period) : 0;
  const cells = candidates(mesh, point.with(0, point[0] - turns * mesh.period) as Vector);
  const cornersOf = (cell: number): Offset[] => offsetsFrom(mesh, point, cornersOfCell(mesh, cell));
  // Rounding can put a sample's own position outside all the cells that meet there, above all at the edge of a gap.
  return cells.find((cell) => surroundsOrigin(cornersOf(cell))) ?? cells.find((cell) => cornersOf(cell).some(isOrigin));
}

/** A point's column and row in a mesh of quadrilaterals, with fractions. */
export function locateInGrid(mesh: Mesh, x: number, y: number): [column: number, row: number] | undefined {
  const point = meshPoint(mesh, x, y);
  const cell = find(mesh, point);
  if (cell === undefined) return undefined;
  const [s, t] = fractionsIn(offsetsFrom(mesh, point, cornersOfCell(mesh, cell)));
  return [(cell % mesh.columns) + s, Math.floor(cell / mesh.columns) + t];
}

/** The corners of the triangle that holds a point, each with its share. */
export function sharesInTriangle(mesh: Mesh, x: number, y: number): [vertex: number, share: number][] | undefined {
  const point = meshPoint(mesh, x, y);
  const cell = find(mesh, point);
  if (cell === undefined) return undefined;
  const corners = cornersOfCell(mesh, cell);
  const [a, b, c] = offsetsFrom(mesh, point, corners);
  const areas = [cross(b, c), cross(c, a), cross(a, b)];
  return areas.map((area, k) => [corners[k], area / (areas[0] + areas[1] + areas[2])]);
}

/** The vertex nearest to a point that lies in a mesh of triangles. */
export function nearestVertex(mesh: Mesh, x: number, y: number): number | undefined {
  const point = meshPoint(mesh, x, y);
  return find(mesh, point) === undefined ? undefined : nearestOf(mesh.vertices, point);
}

/** `weights` stretch the differences along x and y. */
export function nearestOf(vertices: Float32Array, point: Vector, weights = [1, 1]): number {
  let [nearest, least] = [0, Number.POSITIVE_INFINITY];
  for (let at = 0; at < vertices.length; at += 4) {
    const distance =
      ((vertices[at] - point[0]) * weights[0]) ** 2 +
      ((vertices[at + 1] - point[1]) * weights[1]) ** 2 +
      (vertices[at + 2] - point[2]) ** 2;
    if (distance < least) [nearest, least] = [at / 4, distance];
  }
  return nearest;
}
