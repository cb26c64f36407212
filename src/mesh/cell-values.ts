// A field's value inside a face: the twin of shaders/sampling/cells.frag.glsl.
import type { FloatArray } from "../model/values.ts";
import { faceBounds } from "./cell-bounds.ts";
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
import { type CellMesh, faceCount, nodeCount, ownValues } from "./cell-mesh.ts";
import { shortWay } from "./mesh.ts";

type Point = [number, number];

/** Node n belongs to the faces from `faces[starts[n]]` up to `faces[starts[n + 1]]`. */
interface Incidence {
  starts: Int32Array;
  faces: Int32Array;
}

const incidences = new WeakMap<CellMesh, Incidence>();

function incidenceOf(mesh: CellMesh): Incidence {
  const known = incidences.get(mesh);
  if (known) return known;
  const { corners } = mesh;
  const starts = new Int32Array(nodeCount(mesh) + 1);
  const faces = new Int32Array(corners.length);
  for (let at = 0; at < corners.length; at++) starts[corners[at]]++;
  for (let node = 1; node < starts.length; node++) starts[node] += starts[node - 1];
  for (let face = 0, count = faceCount(mesh); face < count; face++)
    for (let at = mesh.starts[face]; at < mesh.starts[face + 1]; at++) faces[--starts[corners[at]]] = face;
  incidences.set(mesh, { starts, faces });
  return { starts, faces };
}

/** Gives a node its own value, or the mean of its faces' by inverse distance. Missing faces have no part in that. */
export function nodeValues(mesh: CellMesh, values: FloatArray): (node: number) => number {
  const own = ownValues(mesh, values);
  if (mesh.location === "node") return (node) => own[node];
  const { nodes, sphere, period } = mesh;
  const { starts, faces } = incidenceOf(mesh);
  const bounds = faceBounds(mesh);
  return (node) => {
    let mean = Number.NaN;
    let weights = 0;
    for (let at = starts[node], end = starts[node + 1]; at < end; at++) {
      const face = faces[at];
      if (!Number.isFinite(own[face])) continue;
      const dx = shortWay(bounds[4 * face] - nodes[3 * node], period);
      const dy = bounds[4 * face + 1] - nodes[3 * node + 1];
      const dz = sphere ? bounds[4 * face + 2] - nodes[3 * node + 2] : 0;
      const weight = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz + 1);
      // A running mean leaves equal values exactly as they are.
      mean = weights ? mean + ((own[face] - mean) * weight) / (weights + weight) : own[face];
      weights += weight;
    }
    return mean;
  };
}

/** The tangent of half the angle that an edge spans at the origin. */
function halfTangent(a: Point, b: Point): number {
  const [lengths, along, across] = [Math.hypot(...a) * Math.hypot(...b), a[0] * b[0] + a[1] * b[1], turning(a, b)];
  return along > 0 ? across / (lengths + along) : (lengths - along) / (across || 1e-12 * lengths);
}

/** At the origin, by Floater's mean value coordinates: linear in a triangle and along any edge, and smooth in any polygon. */
function betweenCorners(outline: Point[], values: number[]): number {
  const distances = outline.map((corner) => Math.hypot(...corner));
  if (distances.includes(0)) return values[distances.indexOf(0)];
  const tangents = sidesOf(outline).map(([a, b]) => halfTangent(a, b));
  const weights = distances.map((distance, k) => (tangents[k] + (tangents.at(k - 1) as number)) / distance);
  const rise = weights.reduce((total, weight, k) => total + weight * (values[k] - values[0]), 0);
  return values[0] + rise / weights.reduce((total, weight) => total + weight);
}

function smoothValue(mesh: CellMesh, values: FloatArray, face: number, at: Point): number {
  const places = [...cornersOfFace(mesh, face), centreOfFace(mesh, face)];
  const outline = offsetsFrom(mesh, framePointOf(mesh, at), places);
  const centre = outline.pop() as Point;
  const known = nodesOfFace(mesh, face).map(nodeValues(mesh, values));
  let value = betweenCorners(outline, known);
  if (mesh.location === "face") {
    const own = ownValues(mesh, values)[face];
    const aroundCentre = outline.map(([x, y]): Point => [x - centre[0], y - centre[1]]);
    const inset = distanceToOutline(outline);
    value += ((own - betweenCorners(aroundCentre, known)) * inset) / (inset + Math.hypot(...centre));
    known.push(own);
  }
  return Math.max(Math.min(...known), Math.min(Math.max(...known), value));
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
  if (interpolation !== "nearest") return smoothValue(mesh, values, face, at);
  return ownValues(mesh, values)[mesh.location === "face" ? face : nearestNodeOf(mesh, face, at)];
}
