import Delaunator from "delaunator";
import type { Vector } from "../sphere/vector.ts";
import { crossProduct, dot, unitOf } from "../sphere/vector.ts";
import { indexed } from "./bucket-tree.ts";
import { distinctVertices } from "./distinct-vertices.ts";
import { areClustered, withoutBridges } from "./gaps.ts";
import { frameOf, longestEdgeOf, type Mesh, type Positions, type Shape } from "./mesh.ts";

/** Up to this ratio of their spans, x and y are taken to be alike, and distances are true. Beyond it each spans 1. */
const MAX_ISOTROPIC_ASPECT = 10;

export interface TriangleMesh extends Mesh {
  /** Each point's vertex; -1 where it has no position. Points that coincide share one. */
  vertexOf: Int32Array;
  /** The cells that are shown. */
  cells: Int32Array;
  /** Where that was asked: the points gather in some parts of the Earth and leave others empty. */
  clustered?: boolean;
}

/** For longitudes and latitudes: whether to leave out the cells that bridge empty parts, or only to say if there are many. */
export const GAP_RULES = ["open", "measure"] as const;
export type GapRule = (typeof GAP_RULES)[number];

interface Triangles {
  corners: Int32Array;
  opposites: Int32Array;
}

function delaunay(coordinates: Float64Array): Triangles {
  const { triangles, halfedges } = new Delaunator(coordinates);
  return { corners: new Int32Array(triangles.buffer, triangles.byteOffset, triangles.length), opposites: halfedges };
}

function planeDelaunay(vertices: Float32Array): Triangles {
  const coordinates = new Float64Array(vertices.length / 2);
  for (let at = 0; at < coordinates.length; at += 2) {
    coordinates[at] = vertices[2 * at];
    coordinates[at + 1] = vertices[2 * at + 1];
  }
  return delaunay(coordinates);
}

/** Three doubles for each vertex, since float32 leaves it a little off the sphere. */
function directionsOf(vertices: Float32Array): Float64Array {
  const directions = new Float64Array((vertices.length / 4) * 3);
  for (let from = 0, to = 0; from < vertices.length; from += 4) {
    const x = vertices[from];
    const y = vertices[from + 1];
    const z = vertices[from + 2];
    const factor = 1 / Math.sqrt(x * x + y * y + z * z);
    directions[to++] = x * factor;
    directions[to++] = y * factor;
    directions[to++] = z * factor;
  }
  return directions;
}

/** Of all directions but the last, which it is made from. */
function stereographic(directions: Float64Array): Float64Array {
  const pole = Array.from(directions.subarray(-3)) as Vector;
  const east = unitOf(crossProduct(Math.abs(pole[2]) < 0.9 ? [0, 0, 1] : [1, 0, 0], pole));
  const north = crossProduct(pole, east);
  const coordinates = new Float64Array(2 * (directions.length / 3 - 1));
  for (let from = 0, to = 0; to < coordinates.length; from += 3) {
    const away: Vector = [directions[from] - pole[0], directions[from + 1] - pole[1], directions[from + 2] - pole[2]];
    coordinates[to++] = dot(away, east) / dot(away, away);
    coordinates[to++] = dot(away, north) / dot(away, away);
  }
  return coordinates;
}

/**
 * A stereographic projection keeps circles, and so keeps Delaunay's rule. It is made from the last vertex, which then
 * lies at infinity and closes the triangulation by joining each edge of the hull.
 */
function sphericalDelaunay(directions: Float64Array): Triangles {
  const last = directions.length / 3 - 1;
  if (last === 2) return { corners: Int32Array.of(0, 1, 2, 2, 1, 0), opposites: Int32Array.of(4, 3, 5, 1, 0, 2) };
  const open = delaunay(stereographic(directions));
  const hull: number[] = [];
  for (let edge = open.opposites.indexOf(-1); edge >= 0; edge = open.opposites.indexOf(-1, edge + 1)) hull.push(edge);
  const [corners, opposites] = [open.corners, open.opposites].map((edges) => {
    const longer = new Int32Array(edges.length + 3 * hull.length);
    longer.set(edges);
    return longer;
  });
  const fanFrom = new Map(hull.map((edge, i) => [corners[edge], open.corners.length + 3 * i]));
  for (const [i, edge] of hull.entries()) {
    const to = corners[edge % 3 === 2 ? edge - 2 : edge + 1];
    const added = open.corners.length + 3 * i;
    const next = fanFrom.get(to) ?? 0;
    corners.set([to, corners[edge], last], added);
    [opposites[edge], opposites[added]] = [added, edge];
    [opposites[added + 2], opposites[next + 1]] = [next + 1, added + 2];
  }
  return { corners, opposites };
}

/** Points within a hemisphere are also joined round the back; those triangles face the sphere's centre. */
function cellsFacingInwards(directions: Float64Array, corners: Int32Array): number[] {
  const cells: number[] = [];
  for (let edge = 0; edge < corners.length; edge += 3) {
    const a = 3 * corners[edge];
    const b = 3 * corners[edge + 1];
    const c = 3 * corners[edge + 2];
    const from: Vector = [directions[a], directions[a + 1], directions[a + 2]];
    const normal = crossProduct(
      [directions[b] - from[0], directions[b + 1] - from[1], directions[b + 2] - from[2]],
      [directions[c] - from[0], directions[c + 1] - from[1], directions[c + 2] - from[2]],
    );
    if (!(dot(normal, from) > 1e-7 * Math.sqrt(dot(normal, normal)))) cells.push(edge / 3);
  }
  return cells;
}

/** `unreal` lists the triangles that are no cells. */
function trianglesOf(vertices: Float32Array, sphere: boolean): Triangles & { unreal: number[] } {
  if (vertices.length / 4 < 3) return { corners: new Int32Array(), opposites: new Int32Array(), unreal: [] };
  if (!sphere) return { ...planeDelaunay(vertices), unreal: [] };
  const directions = directionsOf(vertices);
  const triangles = sphericalDelaunay(directions);
  return { ...triangles, unreal: cellsFacingInwards(directions, triangles.corners) };
}

/** From three numbers a cell to four. */
function padded(edges: Int32Array): Float32Array {
  const result = new Float32Array((edges.length / 3) * 4);
  for (let from = 0, to = 0; from < edges.length; from += 3, to += 4) {
    result[to] = edges[from];
    result[to + 1] = edges[from + 1];
    result[to + 2] = edges[from + 2];
  }
  return result;
}

function shownCells(shape: Shape, count: number, unreal: number[], longestEdge: number | null): Int32Array {
  const cells = new Int32Array(count);
  let shown = 0;
  for (let cell = 0, skipped = 0; cell < count; cell++) {
    if (skipped < unreal.length && unreal[skipped] === cell) skipped++;
    else if (longestEdge === null || longestEdgeOf(shape, cell) <= longestEdge) cells[shown++] = cell;
  }
  return shown < count ? cells.slice(0, shown) : cells;
}

/** The Delaunay triangles of the points, which fill their convex hull. It has no cells if they all lie on a line. */
export function triangleMesh(positions: Positions & { gaps?: GapRule }): TriangleMesh {
  const frame = frameOf(positions);
  const [wide, narrow] = [Math.max(...frame.unit), Math.min(...frame.unit)];
  if (wide < MAX_ISOTROPIC_ASPECT * narrow) frame.unit = [wide, wide];
  const { vertices, vertexOf } = distinctVertices(positions, frame);
  const { corners, opposites, unreal } = trianglesOf(vertices, frame.sphere);
  const facingUnreal = unreal.flatMap((cell) => Array.from(opposites.subarray(3 * cell, 3 * cell + 3)));
  for (const edge of facingUnreal) opposites[edge] = -1;
  const shape: Shape = {
    ...frame,
    vertices,
    period: 0,
    columns: 0,
    corners: padded(corners),
    opposites: padded(opposites),
  };
  const all = shownCells(shape, corners.length / 3, unreal, positions.longestEdge);
  const cells = positions.gaps === "open" ? withoutBridges(shape, all) : all;
  const clustered = positions.gaps === "measure" ? areClustered(shape, all) : undefined;
  return { ...indexed(shape, cells), vertexOf, cells, clustered };
}
