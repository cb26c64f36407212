import type { Vector } from "../sphere/vector.ts";
import { anglesOf, RADIANS, unitVector } from "../sphere/vector.ts";

/** Cells over points, with an index that finds the cell under any point. Its arrays go to the GPU as they are. */
export interface Mesh {
  /** On a sphere the vertices are unit vectors, and edges are great circles. */
  sphere: boolean;
  /** Four numbers a vertex: x, y, z, 0. On a plane, z is 1 and x and y are `(coordinate − origin) / unit`. */
  vertices: Float32Array;
  origin: [number, number];
  unit: [number, number];
  /** On a plane whose x is a longitude, a full turn in the vertices' units; else 0. */
  period: number;
  /** For a grid of quadrilaterals, the vertices in a row. Cell i then has vertex i as its first corner. */
  columns: number;
  /** For triangles, four numbers a cell: its three corners, and 0. */
  corners?: Float32Array;
  /** For triangles, the half-edge opposite to each of a cell's three, or -1; half-edge 3t+k leaves corner k of cell t. */
  opposites?: Float32Array;
  /** See bucket-tree.ts. */
  nodes: Float32Array;
  entries: Float32Array;
}

export type Shape = Omit<Mesh, "nodes" | "entries">;

/** A point in the vertices' terms. */
export function meshPoint(
  { sphere, origin, unit }: Pick<Mesh, "sphere" | "origin" | "unit">,
  x: number,
  y: number,
): Vector {
  return sphere ? unitVector(x, y) : [(x - origin[0]) / unit[0], (y - origin[1]) / unit[1], 1];
}

/** The inverse of `meshPoint`, for a vertex. */
export function vertexPosition(
  { sphere, origin, unit, vertices }: Pick<Mesh, "sphere" | "origin" | "unit" | "vertices">,
  vertex: number,
): [number, number] {
  const [x, y, z] = [vertices[4 * vertex], vertices[4 * vertex + 1], vertices[4 * vertex + 2]];
  if (sphere) return anglesOf([x, y, z]);
  return [origin[0] + x * unit[0], origin[1] + y * unit[1]];
}

/** A cell's corners in order round it, written into `into`. A triangle's last corner is there twice. */
export function cornersOfCell({ corners, columns }: Shape, cell: number, into: number[] = []): number[] {
  into[0] = corners ? corners[4 * cell] | 0 : cell;
  into[1] = corners ? corners[4 * cell + 1] | 0 : cell + 1;
  into[2] = corners ? corners[4 * cell + 2] | 0 : cell + 1 + columns;
  into[3] = corners ? into[2] : cell + columns;
  return into;
}

/** The difference of two x, the short way round where x is periodic. */
export const shortWay = (difference: number, period: number): number =>
  period ? difference - period * Math.round(difference / period) : difference;

/** In degrees on a sphere, else in the coordinates' units. */
export function edgeLength({ sphere, vertices, unit, period }: Shape, from: number, to: number): number {
  const dx = shortWay(vertices[4 * to] - vertices[4 * from], period);
  const dy = vertices[4 * to + 1] - vertices[4 * from + 1];
  const dz = vertices[4 * to + 2] - vertices[4 * from + 2];
  if (sphere) return (2 * Math.asin(Math.min(1, Math.sqrt(dx * dx + dy * dy + dz * dz) / 2))) / RADIANS;
  return Math.hypot(dx * unit[0], dy * unit[1]);
}

export function longestEdgeOf(shape: Shape, cell: number): number {
  const [a, b, c, d] = cornersOfCell(shape, cell);
  return Math.max(edgeLength(shape, a, b), edgeLength(shape, b, c), edgeLength(shape, c, d), edgeLength(shape, d, a));
}

/** What a mesh is made from. */
export interface Positions {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  sphere: boolean;
  /** Cells with a longer edge are left out. */
  longestEdge: number | null;
}

function spanOf(values: ArrayLike<number>): [origin: number, unit: number] {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i])) continue;
    min = Math.min(min, values[i]);
    max = Math.max(max, values[i]);
  }
  return [min, max - min || 1];
}

/** Brings plane coordinates to between 0 and 1, where float32 can tell them apart whatever their offset. */
export function frameOf({ x, y, sphere }: Positions): Pick<Mesh, "sphere" | "origin" | "unit"> {
  const [across, up] = [spanOf(x), spanOf(y)];
  return { sphere, origin: [across[0], up[0]], unit: [across[1], up[1]] };
}

/** A pole may be stored a rounding error beyond 90. */
export const MAX_LATITUDE = 90.001;

export const isPosition = (x: number, y: number, sphere: boolean): boolean =>
  Number.isFinite(x + y) && !(sphere && Math.abs(y) > MAX_LATITUDE);
