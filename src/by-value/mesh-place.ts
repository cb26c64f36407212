// The value of a mesh that stands for a place.

import type { StatedMesh, Topology } from "../model/topology.ts";
import { anglesOf, centringOn, plus, rotate, unitVector, wrapDegrees } from "../sphere/vector.ts";
import { nearestTo, outside, type Place, type Places, sampleNear } from "./places.ts";

/** A place this near to an edge, in parts of its length, is on it. */
const ON_EDGE = 1e-4;

/**
 * Three numbers for each node: its x and y as seen from the place, and a depth that is negative on the far side.
 * Seen from above the place, a great circle passes it on the same side as the straight line between its ends does.
 */
function nodesAround({ x, y, alongGraticule }: StatedMesh, geographic: boolean, place: Place): Float64Array {
  const seen = new Float64Array(3 * x.length);
  const centring = centringOn(...place);
  for (let node = 0; node < x.length; node++) {
    const [across, up] = [x[node] - place[0], y[node] - place[1]];
    if (!geographic) seen.set([across, up, 1], 3 * node);
    else if (alongGraticule) seen.set([wrapDegrees(across, -180), up, unitVector(across, 0)[0]], 3 * node);
    else {
      const [depth, east, north] = rotate(centring, unitVector(x[node], y[node]));
      seen.set([east, north, depth], 3 * node);
    }
  }
  return seen;
}

function lieOf(seen: Float64Array, row: Int32Array): "inside" | "edge" | undefined {
  const corners = row.includes(-1) ? row.indexOf(-1) : row.length;
  let [inside, touches, depth] = [false, false, 0];
  for (let corner = 0; corner < corners; corner++) {
    const [a, b] = [3 * row[corner], 3 * row[(corner + 1) % corners]];
    const [x, y, dx, dy] = [seen[a], seen[a + 1], seen[b] - seen[a], seen[b + 1] - seen[a + 1]];
    if (y > 0 !== seen[b + 1] > 0 && x - (y * dx) / dy > 0) inside = !inside;
    const squared = dx * dx + dy * dy;
    const along = Math.max(0, Math.min(1, -(x * dx + y * dy) / squared));
    touches ||= (x + along * dx) ** 2 + (y + along * dy) ** 2 <= ON_EDGE ** 2 * squared;
    depth += seen[a + 2];
  }
  if (!(depth > 0)) return undefined;
  return inside ? "inside" : touches ? "edge" : undefined;
}

function faceHolding(mesh: StatedMesh, { geographic, location }: Topology, place: Place): number | undefined {
  const { faces, valueIndices } = mesh;
  if (!faces) return undefined;
  const seen = nodesAround(mesh, geographic, place);
  let touched: number | undefined;
  for (let face = 0; face < faces.nodes.length / faces.width; face++) {
    if (location === "face" && valueIndices?.[face] === -1) continue;
    const lie = lieOf(seen, faces.nodes.subarray(face * faces.width, (face + 1) * faces.width));
    if (lie === "inside") return face;
    if (lie) touched ??= face;
  }
  return touched;
}

/** Of the nodes or the edges' middles, whichever hold the values. NaN for one that has none. */
function valuePlaces({ x, y, edges = new Int32Array(), valueIndices }: StatedMesh, topology: Topology): Places {
  const { geographic, location } = topology;
  const middle = (a: number, b: number): Place =>
    geographic
      ? anglesOf(plus(unitVector(x[a], y[a]), unitVector(x[b], y[b])))
      : [(x[a] + x[b]) / 2, (y[a] + y[b]) / 2];
  const count = location === "edge" ? edges.length / 2 : x.length;
  const places = {
    x: new Float64Array(count).fill(Number.NaN),
    y: new Float64Array(count).fill(Number.NaN),
    geographic,
  };
  for (let at = 0; at < count; at++)
    if (valueIndices?.[at] !== -1)
      [places.x[at], places.y[at]] = location === "edge" ? middle(edges[2 * at], edges[2 * at + 1]) : [x[at], y[at]];
  return places;
}

/** The flat index of the value of the face that holds a place, or of the nearest node or edge, which lies at `near`. */
export function valueAt(mesh: StatedMesh, topology: Topology, place: Place): { position: number; near?: Place } {
  const positionOf = (element: number): number => mesh.valueIndices?.[element] ?? element;
  const face = faceHolding(mesh, topology, place);
  const hasFaces = Boolean(mesh.faces?.nodes.length);
  if (face === undefined && (hasFaces || topology.location === "face"))
    throw outside({ ...mesh, geographic: topology.geographic }, place, "the cells of the mesh");
  if (face !== undefined && topology.location === "face") return { position: positionOf(face) };
  const places = valuePlaces(mesh, topology);
  const found = hasFaces ? nearestTo(places, place) : sampleNear(places, place);
  return { position: positionOf(found), near: [places.x[found], places.y[found]] };
}
