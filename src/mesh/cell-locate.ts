// Finds the face under a point: the twin of shaders/sampling/cells.glsl, for the probe.
import { anglesOf, centringOn, plus, rotate, scaled, unitOf, type Vector } from "../sphere/vector.ts";
import { type BoundTest, faceBounds, visitRuns } from "./cell-bounds.ts";
import { dataPointOf, framePointOf, STEPS } from "./cell-frame.ts";
import { type CellMesh, nodePosition } from "./cell-mesh.ts";
import { shortWay } from "./mesh.ts";

type Point = [number, number];

/** In steps: rounding can put a node's own position just outside all of its faces. */
const ROUNDING = 1.5;

export const nodesOfFace = ({ starts, corners }: CellMesh, face: number): number[] =>
  Array.from(corners.subarray(starts[face], starts[face + 1]));

const vectorAt = (list: Int32Array, at: number): Vector => [list[at], list[at + 1], list[at + 2]];

export const cornersOfFace = (mesh: CellMesh, face: number): Vector[] =>
  nodesOfFace(mesh, face).map((node) => vectorAt(mesh.nodes, 3 * node));

/** Places as seen from a point, in steps. On a sphere they are dropped onto its tangent plane. */
export function offsetsFrom({ sphere, period }: CellMesh, point: Vector, places: Vector[]): Point[] {
  if (sphere) {
    const axes = centringOn(...anglesOf(point));
    return places.map((place) => rotate(axes, plus(place, point, -1)).slice(1) as Point);
  }
  const start = shortWay(places[0][0] - point[0], period);
  return places.map(([x, y]) => [start + shortWay(x - places[0][0], period), y - point[1]]);
}

export const turning = (a: Point, b: Point): number => a[0] * b[1] - a[1] * b[0];

export const sidesOf = (outline: Point[]): [Point, Point][] =>
  outline.map((corner, k) => [corner, outline[(k + 1) % outline.length]]);

const surroundsOrigin = (outline: Point[]): boolean =>
  sidesOf(outline).filter(([a, b]) => a[1] > 0 !== b[1] > 0 && turning(a, b) > 0 === b[1] > 0).length % 2 === 1;

/** From the origin. */
export function distanceToOutline(outline: Point[]): number {
  const distances = sidesOf(outline).map(([a, b]) => {
    const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
    const share = Math.max(0, Math.min(1, -(a[0] * dx + a[1] * dy) / (dx * dx + dy * dy) || 0));
    return Math.hypot(a[0] + share * dx, a[1] + share * dy);
  });
  return Math.min(...distances);
}

/** Of faces that overlap, the last. */
export function faceAt(mesh: CellMesh, at: Point): number | undefined {
  const { sphere, period } = mesh;
  const point = framePointOf(mesh, at);
  const [x, y, z] = point;
  const holds: BoundTest = (bounds, i) =>
    sphere
      ? (bounds[i] - x) ** 2 + (bounds[i + 1] - y) ** 2 + (bounds[i + 2] - z) ** 2 <= bounds[i + 3] ** 2
      : Math.abs(shortWay(bounds[i] - x, period)) <= bounds[i + 3] && Math.abs(bounds[i + 1] - y) <= bounds[i + 2];
  const bounds = faceBounds(mesh);
  const near: number[] = [];
  visitRuns(mesh, holds, (first, end) => {
    for (let face = first; face < end; face++) if (bounds[4 * face + 3] > 0 && holds(bounds, 4 * face)) near.push(face);
  });
  const outlineOf = (face: number): Point[] => offsetsFrom(mesh, point, cornersOfFace(mesh, face));
  return (
    near.findLast((face) => surroundsOrigin(outlineOf(face))) ??
    near.findLast((face) => distanceToOutline(outlineOf(face)) < ROUNDING)
  );
}

export function nearestNodeOf(mesh: CellMesh, face: number, at: Point): number {
  const offsets = offsetsFrom(mesh, framePointOf(mesh, at), cornersOfFace(mesh, face));
  const distances = offsets.map((offset) => Math.hypot(...offset));
  return nodesOfFace(mesh, face)[distances.indexOf(Math.min(...distances))];
}

export const faceOutline = (mesh: CellMesh, face: number): Point[] =>
  nodesOfFace(mesh, face).map((node) => nodePosition(mesh, node) as Point);

/** The middle of the longest stretch of the x axis that lies inside. */
function middleOfWidestStretch(outline: Point[]): number {
  const crossings = sidesOf(outline)
    .filter(([a, b]) => a[1] > 0 !== b[1] > 0)
    .map(([a, b]) => turning(a, b) / (b[1] - a[1]))
    .sort((a, b) => a - b);
  let [middle, widest] = [0, 0];
  for (let k = 0; k < crossings.length; k += 2) {
    const width = crossings[k + 1] - crossings[k];
    if (width > widest) [middle, widest] = [crossings[k] + width / 2, width];
  }
  return middle;
}

/** In steps: the mean of the corners, or a point well inside where that does not see every edge from within. */
export function centreOfFace(mesh: CellMesh, face: number): Vector {
  const mean = vectorAt(faceBounds(mesh), 4 * face);
  if (!mesh.sphere) mean[2] = 0;
  const corners = cornersOfFace(mesh, face);
  const axes = centringOn(...anglesOf(mean));
  const outline = mesh.sphere
    ? corners.map((corner) => rotate(axes, corner)).map(([depth, x, y]): Point => [x / depth, y / depth])
    : offsetsFrom(mesh, mean, corners);
  const turns = sidesOf(outline).map(([a, b]) => turning(a, b));
  if (turns.every((turn) => turn >= 0) || turns.every((turn) => turn <= 0)) return mean;
  const shift = middleOfWidestStretch(outline);
  return mesh.sphere ? scaled(unitOf(plus(axes[0], axes[1], shift)), STEPS) : [mean[0] + shift, mean[1], 0];
}

/** Where a smooth field has the face's own value. */
export const faceCentre = (mesh: CellMesh, face: number): Point | undefined =>
  mesh.starts[face + 1] > mesh.starts[face] ? dataPointOf(mesh, centreOfFace(mesh, face)) : undefined;
