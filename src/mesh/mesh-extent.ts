import type { StatedMesh } from "../model/topology.ts";
import type { Interval } from "../model/transform.ts";
import { wrapDegrees } from "../sphere/vector.ts";
import { isPosition, shortWay } from "./mesh.ts";

/** About so many nodes show how far a mesh reaches. */
const SPREAD_NODES = 2000;

/** How far the cells of a mesh reach. It is from infinity down where there are none. */
export interface MeshExtent {
  /** Longitudes run from west to east, past 180 where the cells cross the date line. */
  x: Interval;
  y: Interval;
  minPositive: [x: number, y: number];
  /** x and y in turn, of the outermost nodes and of some others. */
  spread: Float64Array;
  /** How many nodes have a position, and belong to no cell that is drawn. */
  loneNodes: number;
}

/** The degrees of longitude that edges pass through. */
class Meridians {
  private readonly crossed = new Uint8Array(360);

  cross(from: number, run: number): void {
    const west = Math.min(from, from + run);
    for (let degree = Math.ceil(west); degree < west + Math.abs(run); degree++)
      this.crossed[((degree % 360) + 360) % 360] = 1;
  }

  touch(longitude: number): void {
    this.crossed[((Math.round(longitude) % 360) + 360) % 360] = 1;
  }

  /** The middle of the widest range of longitudes that no cell reaches into. */
  middleOfGap(): number | undefined {
    let [widest, end, width] = [0, 0, 0];
    for (let degree = 0; degree < 720; degree++) {
      width = this.crossed[degree % 360] ? 0 : width + 1;
      if (width > widest) [widest, end] = [width, degree];
    }
    return widest ? end - (widest - 1) / 2 : undefined;
  }
}

export function meshExtent({ x, y, faces, edges }: StatedMesh, geographic: boolean, ofEdges: boolean): MeshExtent {
  const { nodes, width } = faces && !ofEdges ? faces : { nodes: edges ?? new Int32Array(), width: 2 };
  const placed = new Uint8Array(x.length);
  for (let node = 0; node < x.length; node++) placed[node] = Number(isPosition(x[node], y[node], geographic));
  const used = new Uint8Array(x.length);
  const meridians = new Meridians();
  const ys: Interval = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let row = 0; row < nodes.length; row += width) {
    let corners = 0;
    while (corners < width && nodes[row + corners] >= 0 && placed[nodes[row + corners]]) corners++;
    if (corners < width && nodes[row + corners] >= 0) continue;
    let winding = 0;
    for (let k = 0; k < corners; k++) {
      const from = nodes[row + k];
      const to = nodes[row + (k + 1 < corners ? k + 1 : 0)];
      used[from] = 1;
      if (!geographic || Math.abs(y[from]) >= 90 || Math.abs(y[to]) >= 90) continue;
      const run = shortWay(x[to] - x[from], 360);
      winding += run;
      if (Math.abs(run) > 0.5) meridians.cross(x[from], run);
    }
    if (Math.abs(winding) > 359) ys[Number(y[nodes[row]] > 0)] = 90 * Math.sign(y[nodes[row]]);
  }

  const hasLongitude = (node: number): boolean => !geographic || Math.abs(y[node]) < 90;
  if (geographic)
    for (let node = 0; node < x.length; node++) if (used[node] && hasLongitude(node)) meridians.touch(x[node]);
  const gap = geographic ? meridians.middleOfGap() : undefined;
  const xs: Interval = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  const minPositive: Interval = [Number.POSITIVE_INFINITY, Number.POSITIVE_INFINITY];
  const outermost = [-1, -1, -1, -1];
  let [count, loneNodes, leastStored] = [0, 0, Number.POSITIVE_INFINITY];
  for (let node = 0; node < x.length; node++) {
    if (!used[node]) {
      loneNodes += placed[node];
      continue;
    }
    count++;
    const across = gap === undefined ? x[node] : wrapDegrees(x[node], gap - 360);
    leastStored = Math.min(leastStored, x[node]);
    if (hasLongitude(node) && across < xs[0]) [xs[0], outermost[0]] = [across, node];
    if (hasLongitude(node) && across > xs[1]) [xs[1], outermost[1]] = [across, node];
    if (y[node] < ys[0]) [ys[0], outermost[2]] = [y[node], node];
    if (y[node] > ys[1]) [ys[1], outermost[3]] = [y[node], node];
    if (across > 0 && across < minPositive[0]) minPositive[0] = across;
    if (y[node] > 0 && y[node] < minPositive[1]) minPositive[1] = y[node];
  }

  const chosen = outermost.filter((node) => node >= 0);
  const stride = Math.ceil(count / SPREAD_NODES);
  for (let node = 0, seen = 0; node < x.length; node++) if (used[node] && seen++ % stride === 0) chosen.push(node);
  const spread = Float64Array.from(chosen.flatMap((node) => [x[node], y[node]]));
  const extent = { x: xs, y: ys, minPositive, spread, loneNodes };
  if (!geographic || !count) return extent;
  // The file's own range of longitudes is kept.
  const start = leastStored < -1e-6 ? -180 : 0;
  if (gap === undefined) return { ...extent, x: [start, start + 360] };
  const turns = 360 * Math.floor((xs[0] - (xs[1] - xs[0] + wrapDegrees(xs[0]) > 360 ? -180 : start)) / 360);
  return { ...extent, x: [xs[0] - turns, xs[1] - turns] };
}
