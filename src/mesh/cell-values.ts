// A field's value inside a face: the twin of shaders/sampling/cell-values.glsl.
import type { FloatArray } from "../model/values.ts";
import { framePointOf } from "./cell-frame.ts";
import {
  centreOfFace,
  cornersOfFace,
  distanceToOutline,
  faceAt,
  nearestNodeOf,
  nodesOfFace,
  offsetsFrom,
  sidesOf,
  turning,
} from "./cell-locate.ts";
import { type CellMesh, ownValues } from "./cell-mesh.ts";
import { Smoothing } from "./cell-smoothing.ts";

type Point = [number, number];

/** The tangent of half the angle that an edge spans at the origin. */
function halfTangent(a: Point, b: Point): number {
  const [lengths, along, across] = [Math.hypot(...a) * Math.hypot(...b), a[0] * b[0] + a[1] * b[1], turning(a, b)];
  return along > 0 ? across / (lengths + along) : (lengths - along) / (across || 1e-12 * lengths);
}

/**
 * At the origin, by Floater's mean value coordinates: linear in a triangle and along any edge, and smooth in any polygon.
 * `bulges` says how far the middle of each edge is above the mean of its ends.
 */
function betweenCorners(outline: Point[], values: number[], bulges: number[] = []): number {
  const distances = outline.map((corner) => Math.hypot(...corner));
  if (distances.includes(0)) return values[distances.indexOf(0)];
  let [rises, weights] = [0, 0];
  for (const [k, [a, b]] of sidesOf(outline).entries()) {
    const [tangent, next] = [halfTangent(a, b), (k + 1) % outline.length];
    weights += tangent / distances[k] + tangent / distances[next];
    rises += tangent * ((values[k] - values[0]) / distances[k] + (values[next] - values[0]) / distances[next]);
    rises += (tangent * 2 * (bulges[k] || 0)) / Math.max(distances[k], distances[next]);
  }
  return values[0] + rises / weights;
}

const within = (known: number[], value: number): number =>
  Math.max(Math.min(...known), Math.min(Math.max(...known), value));

function smoothValue(mesh: CellMesh, own: FloatArray, face: number, at: Point): number {
  const places = [...cornersOfFace(mesh, face), centreOfFace(mesh, face)];
  const outline = offsetsFrom(mesh, framePointOf(mesh, at), places);
  const centre = outline.pop() as Point;
  const nodes = nodesOfFace(mesh, face);
  const smoothing = mesh.location === "face" ? new Smoothing(mesh, own) : undefined;
  const corners = nodes.map((node) => (smoothing ? smoothing.atNode(node) : own[node]));
  if (!smoothing) return within(corners, betweenCorners(outline, corners));
  const ends = nodes.map((_, k) => [k, (k + 1) % nodes.length]);
  const middles = ends.map(([a, b]) => smoothing.atMiddle(nodes[a], nodes[b], corners[a], corners[b]));
  const bulges = ends.map(([a, b]) => middles[a] - (corners[a] + corners[b]) / 2);
  const aroundCentre = outline.map(([x, y]): Point => [x - centre[0], y - centre[1]]);
  // What the outline misses at the centre is made up there, and ever less towards the outline.
  const missed = own[face] - betweenCorners(aroundCentre, corners, bulges);
  const inset = distanceToOutline(outline);
  return within(
    [own[face], ...corners, ...middles.filter(Number.isFinite)],
    betweenCorners(outline, corners, bulges) + (missed * inset) / (inset + Math.hypot(...centre)),
  );
}

/** NaN where there is none. */
export function cellValueAt(
  mesh: CellMesh,
  values: FloatArray,
  at: Point,
  interpolation: "nearest" | "linear" | "smooth",
): number {
  const face = faceAt(mesh, at);
  if (face === undefined || mesh.location === "edge") return Number.NaN;
  if (interpolation !== "nearest") return smoothValue(mesh, ownValues(mesh, values), face, at);
  return ownValues(mesh, values)[mesh.location === "face" ? face : nearestNodeOf(mesh, face, at)];
}
