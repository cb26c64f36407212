import Delaunator from "delaunator";
import type { Vector } from "../sphere/vector.ts";
import { crossProduct, dot, unitOf } from "../sphere/vector.ts";
import { indexed } from "./bucket-tree.ts";
import { frameOf, isPosition, longestEdgeOf, type Mesh, meshPoint, type Positions, type Shape } from "./mesh.ts";

/** Up to this ratio of their spans, x and y are taken to be alike, and distances are true. Beyond it each spans 1. */
const MAX_ISOTROPIC_ASPECT = 10;

export interface TriangleMesh extends Mesh {
  /** Each point's vertex; -1 where it has no position. Points that coincide share one. */
  vertexOf: Int32Array;
  /** The cells that are shown. */
  cells: Int32Array;
}

interface Triangles {
  corners: number[];
  opposites: number[];
}

/** Float32 decides what coincides, because the GPU must see the very triangles that were made. */
function distinctVertices(
  positions: Positions,
  frame: ReturnType<typeof frameOf>,
): { vertices: Float32Array; vertexOf: Int32Array } {
  const { x, y, sphere } = positions;
  const vertices = new Float32Array(4 * x.length);
  const bits = new Int32Array(vertices.buffer);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * x.length + 2))).fill(-1);
  const vertexOf = new Int32Array(x.length).fill(-1);
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    if (!isPosition(x[i], y[i], sphere)) continue;
    const at = 4 * count;
    // Rounding about 0 makes one point of each pole, and of the longitudes -180 and 180.
    const point = meshPoint(frame, x[i], y[i]);
    for (let k = 0; k < 3; k++) vertices[at + k] = Math.abs(point[k]) < 1e-12 ? 0 : point[k];
    const same = (other: number): boolean =>
      bits[4 * other] === bits[at] && bits[4 * other + 1] === bits[at + 1] && bits[4 * other + 2] === bits[at + 2];
    const mixed = Math.imul(
      Math.imul(bits[at], 0x9e3779b1) ^ Math.imul(bits[at + 1] ^ (bits[at + 1] >>> 15), 0x85ebca6b) ^ bits[at + 2],
      0xc2b2ae35,
    );
    let slot = mixed >>> Math.clz32(slots.length - 1);
    while (slots[slot] >= 0 && !same(slots[slot])) slot = (slot + 1) % slots.length;
    if (slots[slot] < 0) slots[slot] = count++;
    vertexOf[i] = slots[slot];
  }
  return { vertices: vertices.slice(0, 4 * count), vertexOf };
}

function delaunay(count: number, place: (vertex: number) => [number, number]): Triangles {
  const coordinates = new Float64Array(2 * count);
  for (let vertex = 0; vertex < count; vertex++) coordinates.set(place(vertex), 2 * vertex);
  const { triangles, halfedges } = new Delaunator(coordinates);
  return { corners: Array.from(triangles), opposites: Array.from(halfedges) };
}

const vectorAt = (vertices: Float32Array, vertex: number): Vector =>
  unitOf([vertices[4 * vertex], vertices[4 * vertex + 1], vertices[4 * vertex + 2]]);

/**
 * A stereographic projection keeps circles, and so keeps Delaunay's rule. It is made from the last vertex, which then
 * lies at infinity and closes the triangulation by joining each edge of the hull.
 */
function sphericalDelaunay(vertices: Float32Array): Triangles {
  const last = vertices.length / 4 - 1;
  const pole = vectorAt(vertices, last);
  const east = unitOf(crossProduct(Math.abs(pole[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], pole));
  const north = crossProduct(pole, east);
  const { corners, opposites } = delaunay(last, (vertex) => {
    const away = vectorAt(vertices, vertex).map((value, k) => value - pole[k]) as Vector;
    return [dot(away, east) / dot(away, away), dot(away, north) / dot(away, away)];
  });
  const hull = [...opposites.keys()].filter((edge) => opposites[edge] < 0);
  const fanFrom = new Map(hull.map((edge, i) => [corners[edge], corners.length + 3 * i]));
  for (const edge of hull) {
    const from = corners[edge];
    const to = corners[edge % 3 === 2 ? edge - 2 : edge + 1];
    const added = corners.length;
    const next = fanFrom.get(to) ?? 0;
    corners.push(to, from, last);
    [opposites[edge], opposites[added]] = [added, edge];
    [opposites[added + 2], opposites[next + 1]] = [next + 1, added + 2];
  }
  return { corners, opposites };
}

/** Points within a hemisphere are also joined round the back; those triangles face the sphere's centre. */
function facesOutwards(vertices: Float32Array, corners: number[], cell: number): boolean {
  const [a, b, c] = [0, 1, 2].map((k) => vectorAt(vertices, corners[3 * cell + k]));
  const side = (to: Vector): Vector => [to[0] - a[0], to[1] - a[1], to[2] - a[2]];
  const normal = crossProduct(side(b), side(c));
  return dot(normal, a) > 1e-7 * Math.sqrt(dot(normal, normal));
}

/** The Delaunay triangles of the points, which fill their convex hull. It has no cells if they all lie on a line. */
export function triangleMesh(positions: Positions): TriangleMesh {
  const frame = frameOf(positions);
  const [wide, narrow] = [Math.max(...frame.unit), Math.min(...frame.unit)];
  if (wide < MAX_ISOTROPIC_ASPECT * narrow) frame.unit = [wide, wide];
  const { vertices, vertexOf } = distinctVertices(positions, frame);
  const count = vertices.length / 4;
  const triangles = (): Triangles => {
    if (count < 3) return { corners: [], opposites: [] };
    if (!frame.sphere) return delaunay(count, (vertex) => [vertices[4 * vertex], vertices[4 * vertex + 1]]);
    return count > 3 ? sphericalDelaunay(vertices) : { corners: [0, 1, 2, 2, 1, 0], opposites: [4, 3, 5, 1, 0, 2] };
  };
  const { corners, opposites } = triangles();
  const real = Array.from(
    { length: corners.length / 3 },
    (_, cell) => !frame.sphere || facesOutwards(vertices, corners, cell),
  );
  const padded = (valueAt: (edge: number) => number): Float32Array =>
    new Float32Array(4 * real.length).map((_, i) => (i % 4 < 3 ? valueAt(i - (i >> 2)) : 0));
  const shape: Shape = {
    ...frame,
    vertices,
    period: 0,
    columns: 0,
    corners: padded((edge) => corners[edge]),
    opposites: padded((edge) => (real[Math.floor(opposites[edge] / 3)] ? opposites[edge] : -1)),
  };
  const { longestEdge } = positions;
  const cells = [...real.keys()].filter(
    (cell) => real[cell] && (longestEdge === null || longestEdgeOf(shape, cell) <= longestEdge),
  );
  return { ...indexed(shape, cells), vertexOf, cells: Int32Array.from(cells) };
}
