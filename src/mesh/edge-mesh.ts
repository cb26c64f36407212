// A mesh's edges, in blocks of neighbours, so that a zoomed picture or the pointer looks at few of them.

import { DataError } from "../model/errors.ts";
import type { MeshLocation, StatedMesh } from "../model/topology.ts";
import { spreadBits } from "../sphere/healpix.ts";
import { frameOf, isPosition, type Mesh, meshPoint } from "./mesh.ts";

export const BLOCK_EDGES = 512;
export const BLOCK_NUMBERS = 6;
/** The GPU counts in float32. */
const MAX_EDGES = 2 ** 24;
const ORDER_BITS = 10;

export interface EdgeMesh extends Pick<Mesh, "sphere" | "origin" | "unit"> {
  /** Eight numbers an edge: for each end its vertex, as `Mesh` has them, and the index of its value. */
  ends: Float32Array;
  /** For each block: the centre and the radius of a ball round it, then its longest and its mean edge. All in the vertices' units. */
  blocks: Float32Array;
  /** Edges are straight in longitude and latitude. */
  alongGraticule: boolean;
}

export const edgeCount = ({ ends }: EdgeMesh): number => ends.length / 8;

/** The edges in Morton's order of their first nodes. */
function byNeighbourhood({ x, y }: StatedMesh, pairs: Int32Array, edges: Int32Array): Int32Array {
  if (edges.length <= BLOCK_EDGES) return edges;
  const { origin, unit } = frameOf({ x, y, sphere: false, longestEdge: null });
  const last = 2 ** ORDER_BITS - 1;
  const keys = edges.map((edge) => {
    const node = pairs[2 * edge];
    const column = spreadBits(((x[node] - origin[0]) / unit[0]) * last);
    return column | (spreadBits(((y[node] - origin[1]) / unit[1]) * last) << 1);
  });
  const starts = new Int32Array(4 ** ORDER_BITS + 1);
  for (const key of keys) starts[key + 1]++;
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const ordered = new Int32Array(edges.length);
  for (let i = 0; i < edges.length; i++) ordered[starts[keys[i]]++] = edges[i];
  return ordered;
}

const chordAt = (ends: Float32Array, at: number): number =>
  Math.sqrt((ends[at + 4] - ends[at]) ** 2 + (ends[at + 5] - ends[at + 1]) ** 2 + (ends[at + 6] - ends[at + 2]) ** 2);

function blocksOf(ends: Float32Array, sphere: boolean): Float32Array {
  const blocks = new Float32Array(BLOCK_NUMBERS * Math.ceil(ends.length / 8 / BLOCK_EDGES));
  for (let block = 0; block * BLOCK_NUMBERS < blocks.length; block++) {
    const part = ends.subarray(8 * BLOCK_EDGES * block, 8 * BLOCK_EDGES * (block + 1));
    let [x, y, z, radius, longest, total] = [0, 0, 0, 0, 0, 0];
    for (let at = 0; at < part.length; at += 4) {
      x += part[at];
      y += part[at + 1];
      z += part[at + 2];
    }
    const share = sphere ? Math.hypot(x, y, z) || 1 : part.length / 4;
    [x, y, z] = [x / share, y / share, z / share];
    for (let at = 0; at < part.length; at += 4)
      radius = Math.max(radius, (part[at] - x) ** 2 + (part[at + 1] - y) ** 2 + (part[at + 2] - z) ** 2);
    for (let at = 0; at < part.length; at += 8) {
      longest = Math.max(longest, chordAt(part, at));
      total += chordAt(part, at);
    }
    // On a sphere an edge may bulge out of the ball round its ends.
    const reach = Math.sqrt(radius) + (sphere ? longest / 2 : 0);
    blocks.set([x, y, z, reach, longest, total / (part.length / 8)], BLOCK_NUMBERS * block);
  }
  return blocks;
}

/** `location` is what the values belong to. */
export function edgeMesh(mesh: StatedMesh, sphere: boolean, location: MeshLocation): EdgeMesh {
  const { x, y, valueIndices, edges: pairs = new Int32Array() } = mesh;
  if (pairs.length / 2 > MAX_EDGES)
    throw new DataError(`${pairs.length / 2} edges are too many to draw; pick at most ${MAX_EDGES} with an index`);
  const valueIndexAt = (end: number): number => {
    const item = location === "node" ? pairs[end] : end >> 1;
    return valueIndices?.[item] ?? item;
  };
  const isDrawn = (end: number): boolean => isPosition(x[pairs[end]], y[pairs[end]], sphere) && valueIndexAt(end) >= 0;
  const drawn = new Int32Array(pairs.length / 2);
  let count = 0;
  for (let edge = 0; edge < drawn.length; edge++) if (isDrawn(2 * edge) && isDrawn(2 * edge + 1)) drawn[count++] = edge;

  const frame = frameOf({ x, y, sphere, longestEdge: null });
  const vertices = new Float32Array(3 * x.length);
  for (let node = 0; node < x.length; node++) vertices.set(meshPoint(frame, x[node], y[node]), 3 * node);
  const ordered = byNeighbourhood(mesh, pairs, drawn.subarray(0, count));
  const ends = new Float32Array(8 * count);
  for (let i = 0; i < 2 * count; i++) {
    const end = 2 * ordered[i >> 1] + (i & 1);
    for (let axis = 0; axis < 3; axis++) ends[4 * i + axis] = vertices[3 * pairs[end] + axis];
    ends[4 * i + 3] = valueIndexAt(end);
  }
  return { ...frame, ends, blocks: blocksOf(ends, sphere), alongGraticule: sphere && Boolean(mesh.alongGraticule) };
}
