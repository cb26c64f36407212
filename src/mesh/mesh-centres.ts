import type { MeshLocation, StatedMesh } from "../model/topology.ts";
import { anglesOf, plus, unitVector, type Vector } from "../sphere/vector.ts";

/** The x or y of each of `count` values: its node, or the mean of its face's or its edge's nodes. NaN where it has none. */
export function meshCentres(
  { x, y, faces, edges = new Int32Array(), valueIndices }: StatedMesh,
  { location, geographic }: { location: MeshLocation; geographic: boolean },
  count: number,
  axis: number,
): Float64Array {
  const { nodes, width } = faces && location === "face" ? faces : { nodes: edges, width: 2 };
  const centreOf = (item: number): number => {
    if (location === "node") return (axis ? y : x)[item];
    let sum: Vector = [0, 0, 0];
    for (let at = item * width; at < (item + 1) * width && nodes[at] >= 0; at++) {
      const node = nodes[at];
      const isRepeated = at > item * width && x[node] === x[nodes[at - 1]] && y[node] === y[nodes[at - 1]];
      if (!isRepeated) sum = plus(sum, geographic ? unitVector(x[node], y[node]) : [x[node], y[node], 1]);
    }
    if (nodes[item * width] < 0) return Number.NaN;
    return geographic ? anglesOf(sum)[axis] : sum[axis] / sum[2];
  };
  const centres = new Float64Array(count).fill(Number.NaN);
  for (let item = (location === "node" ? x.length : nodes.length / width) - 1; item >= 0; item--) {
    const index = valueIndices?.[item] ?? item;
    if (index >= 0) centres[index] = centreOf(item);
  }
  return centres;
}
