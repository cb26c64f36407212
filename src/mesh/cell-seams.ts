// Joins corners that two faces state a rounding apart, which would leave a crack and a step in smooth contours.
import { type CellFrame, STEPS } from "./cell-frame.ts";
import { hashOf } from "./cell-nodes.ts";

/** A few of float32's last digits, as a share of the coordinate. */
const ROUNDING = 2 ** -22;
/** No corner moves by more than this share of its shortest edge. */
const EDGE_SHARE = 0.01;
/** The side of a box of the search, in reaches: most searches then stay in one. */
const BOX = 8;
const MAX_COMPARED = 64;

interface Faces {
  nodes: Int32Array;
  starts: Int32Array;
  corners: Int32Array;
}

/** In steps. */
function roundingOf({ geographic, origin, unit }: CellFrame): number {
  if (geographic) return 2 * Math.PI * STEPS * ROUNDING;
  return ROUNDING * (STEPS + Math.max(...origin.map((start, axis) => Math.abs(start) / unit[axis])));
}

/** 0 for a node whose faces close round it, since each of its neighbours then comes twice. */
function opennessOf({ nodes, starts, corners }: Faces): Int32Array {
  const openness = new Int32Array(nodes.length / 3);
  for (let face = 1; face < starts.length; face++)
    for (let end = starts[face], from = end - 1, to = starts[face - 1]; to < end; from = to++) {
      const edge = Math.imul(corners[from] + corners[to], 0x9e3779b1);
      openness[corners[from]] ^= edge;
      openness[corners[to]] ^= edge;
    }
  return openness;
}

const squaredDistance = (nodes: Int32Array, a: number, b: number): number =>
  (nodes[3 * a] - nodes[3 * b]) ** 2 +
  (nodes[3 * a + 1] - nodes[3 * b + 1]) ** 2 +
  (nodes[3 * a + 2] - nodes[3 * b + 2]) ** 2;

/** The square of how far each open node may move. */
function leewaysOf({ nodes, starts, corners }: Faces, openness: Int32Array, reach: number): Float32Array {
  const leeways = new Float32Array(openness.length).fill(reach ** 2);
  for (let face = 1; face < starts.length; face++)
    for (let end = starts[face], from = end - 1, to = starts[face - 1]; to < end; from = to++) {
      const a = corners[from];
      const b = corners[to];
      if (!openness[a] && !openness[b]) continue;
      const leeway = EDGE_SHARE ** 2 * squaredDistance(nodes, a, b);
      if (leeway < leeways[a]) leeways[a] = leeway;
      if (leeway < leeways[b]) leeways[b] = leeway;
    }
  return leeways;
}

/** Changes `corners` in place. */
export function closeSeams(frame: CellFrame, faces: Faces): void {
  const { nodes, corners } = faces;
  const openness = opennessOf(faces);
  let open = 0;
  for (let node = 0; node < openness.length; node++) if (openness[node]) open++;
  if (!open) return;
  const leeways = leewaysOf(faces, openness, roundingOf(frame));
  let widest = 1;
  for (let node = 0; node < openness.length; node++) if (openness[node]) widest = Math.max(widest, leeways[node]);
  const reach = Math.sqrt(widest);
  const bits = Math.ceil(Math.log2(open + 1));
  const heads = new Int32Array(2 ** bits).fill(-1);
  const next = new Int32Array(openness.length);
  const slotOf = (x: number, y: number, z: number): number => hashOf(x, y, z) >>> (32 - bits);
  const boxOf = (at: number, side: number): number => Math.floor((nodes[at] + side * reach) / (BOX * reach) + 0.5);
  const twinOf = (node: number): number => {
    for (let at = 3 * node, x = boxOf(at, -1); x <= boxOf(at, 1); x++)
      for (let y = boxOf(at + 1, -1); y <= boxOf(at + 1, 1); y++)
        for (let z = boxOf(at + 2, -1); z <= boxOf(at + 2, 1); z++)
          for (let other = heads[slotOf(x, y, z)], n = 0; other >= 0 && n < MAX_COMPARED; other = next[other], n++)
            if (squaredDistance(nodes, node, other) <= Math.min(leeways[node], leeways[other])) return other;
    return node;
  };
  const twins = new Int32Array(openness.length);
  for (let node = 0; node < twins.length; node++) {
    twins[node] = openness[node] ? twinOf(node) : node;
    if (!openness[node] || twins[node] !== node) continue;
    const slot = slotOf(boxOf(3 * node, 0), boxOf(3 * node + 1, 0), boxOf(3 * node + 2, 0));
    next[node] = heads[slot];
    heads[slot] = node;
  }
  for (let at = 0; at < corners.length; at++) corners[at] = twins[corners[at]];
}
