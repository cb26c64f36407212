// The nodes of a stated mesh, in the steps of its frame.
import type { StatedMesh } from "../model/topology.ts";
import type { Interval } from "../model/transform.ts";
import { RADIANS } from "../sphere/vector.ts";
import { type CellFrame, STEPS, transformsOf } from "./cell-frame.ts";
import { isPosition } from "./mesh.ts";

/** As a node's third number. */
export const NO_POSITION = -(2 ** 31);
/** Neighbours mostly lie together in a file, so a table that fits the processor's cache finds most repeats. */
const RECENT_BITS = 15;
const MERIDIANS = 720;

type Placer = (stated: number, nodes: Int32Array, at: number) => void;

function placerOf({ x, y }: StatedMesh, frame: CellFrame): Placer {
  const { sphere, geographic, period, origin, unit } = frame;
  const [across, up] = transformsOf(frame);
  return (stated, nodes, at) => {
    const u = geographic ? x[stated] : across.forward(x[stated]);
    const v = geographic ? y[stated] : up.forward(y[stated]);
    if (!isPosition(u, v, geographic)) {
      nodes[at] = nodes[at + 1] = 0;
      nodes[at + 2] = NO_POSITION;
    } else if (sphere) {
      const radius = STEPS * Math.cos(v * RADIANS);
      nodes[at] = Math.floor(radius * Math.cos(u * RADIANS) + 0.5);
      nodes[at + 1] = Math.floor(radius * Math.sin(u * RADIANS) + 0.5);
      nodes[at + 2] = Math.floor(STEPS * Math.sin(v * RADIANS) + 0.5);
    } else {
      const steps = Math.floor((u - origin[0]) / unit[0] + 0.5);
      const rise = Math.floor((v - origin[1]) / unit[1] + 0.5);
      nodes[at] = period ? steps & (period - 1) : steps;
      nodes[at + 1] = rise;
      // A node that is not in use may lie beyond what the steps can count.
      nodes[at + 2] = period || (nodes[at] === steps && nodes[at + 1] === rise) ? 0 : NO_POSITION;
    }
  };
}

export function placedNodes(mesh: StatedMesh, frame: CellFrame): Int32Array {
  const { x } = mesh;
  const place = placerOf(mesh, frame);
  const nodes = new Int32Array(3 * x.length);
  for (let i = 0; i < x.length; i++) place(i, nodes, 3 * i);
  return nodes;
}

export const hashOf = (a: number, b: number, c: number): number =>
  Math.imul(Math.imul(a, 0x9e3779b1) ^ Math.imul(b ^ (b >>> 15), 0x85ebca6b) ^ c, 0xc2b2ae35);

/** One node for each position; `nodeOf` has it for each stated node. */
export function joinedNodes(mesh: StatedMesh, frame: CellFrame): { nodes: Int32Array; nodeOf: Int32Array } {
  const { x, y } = mesh;
  const place = placerOf(mesh, frame);
  const nodes = new Int32Array(3 * x.length);
  const nodeOf = new Int32Array(x.length);
  const recent = new Int32Array(2 ** RECENT_BITS);
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(x.length + 2)));
  const mask = slots.length - 1;
  const [perX, perY] = frame.geographic ? [2 ** 21, 2 ** 21] : frame.unit.map((unit) => 1 / unit);
  let count = 0;
  for (let i = 0; i < x.length; i++) {
    const key = hashOf((x[i] * perX) | 0, (y[i] * perY) | 0, 0) >>> (32 - RECENT_BITS);
    const before = recent[key];
    recent[key] = i;
    if (before < i && x[before] === x[i] && y[before] === y[i]) {
      nodeOf[i] = nodeOf[before];
      continue;
    }
    place(i, nodes, 3 * count);
    const a = nodes[3 * count];
    const b = nodes[3 * count + 1];
    const c = nodes[3 * count + 2];
    let slot = hashOf(a, b, c) >>> Math.clz32(mask);
    // A slot holds its node's number plus 1.
    for (; slots[slot]; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot] - 3;
      if (nodes[at] === a && nodes[at + 1] === b && nodes[at + 2] === c) break;
    }
    slots[slot] ||= ++count;
    nodeOf[i] = slots[slot] - 1;
  }
  return { nodes: nodes.slice(0, 3 * count), nodeOf };
}

/** What is left of a turn beside the widest gap between the longitudes in each narrow sector. */
function shortestSpan(lows: Float64Array, highs: Float64Array): Interval {
  const held = [...lows.keys()].filter((sector) => lows[sector] <= highs[sector]);
  const spans = held.map(
    (sector, i): Interval => [lows[sector], i ? highs[held[i - 1]] + 360 : highs[held.at(-1) ?? 0]],
  );
  const [west, east] = spans.reduce((best, span) => (span[1] - span[0] < best[1] - best[0] ? span : best));
  return west >= 180 ? [west - 360, east - 360] : [west, east];
}

/** Of the nodes that `used` names. */
export function extentOfNodes(
  { x, y }: StatedMesh,
  geographic: boolean,
  nodes: Int32Array,
  nodeOf: Int32Array | undefined,
  used: Int32Array,
): [Interval, Interval] {
  const wanted = new Uint8Array(nodes.length / 3);
  for (let i = 0; i < used.length; i++) wanted[used[i]] = 1;
  const lows = new Float64Array(geographic ? MERIDIANS : 1).fill(Number.POSITIVE_INFINITY);
  const highs = lows.map((low) => -low);
  let [bottom, top] = [lows[0], highs[0]];
  for (let i = 0; i < x.length; i++) {
    const node = nodeOf ? nodeOf[i] : i;
    if (!wanted[node] || nodes[3 * node + 2] === NO_POSITION) continue;
    wanted[node] = 0;
    const across = geographic ? x[i] - 360 * Math.floor(x[i] / 360) : x[i];
    const sector = geographic ? Math.min(MERIDIANS - 1, (across * MERIDIANS) / 360) | 0 : 0;
    if (across < lows[sector]) lows[sector] = across;
    if (across > highs[sector]) highs[sector] = across;
    if (y[i] < bottom) bottom = y[i];
    if (y[i] > top) top = y[i];
  }
  if (bottom > top)
    return [
      [0, 1],
      [0, 1],
    ];
  return [geographic ? shortestSpan(lows, highs) : [lows[0], highs[0]], [bottom, top]];
}
