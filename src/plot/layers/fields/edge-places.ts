// Values on a mesh's edges, or on a network's nodes, under the pointer.

import { edgeCount } from "../../../mesh/edge-mesh.ts";
import { meshPoint } from "../../../mesh/mesh.ts";
import type { Topology } from "../../../model/topology.ts";
import type { FloatArray } from "../../../model/values.ts";
import { dot, plus, type Vector } from "../../../sphere/vector.ts";
import { distanceBetween, type Point } from "../../drawing/marks.ts";
import { blocksIn, type Edges, endOf, planeWindow, pointAlong, valueIndexOf } from "../../sampling/edges.ts";
import { besideOf, straightened } from "../../sampling/placement.ts";
import type { Space } from "../../spaces/space.ts";
import type { ValuePlaces } from "./plotted-cells.ts";

/** The pointer picks an edge from this many pixels away. */
const REACH = 12;

interface Nearest {
  edge: number;
  share: number;
  distance: number;
}

/** `weights` stretch a plane's axes. */
function nearestEdge(edges: Edges, point: Point, weights: Point = [1, 1]): Nearest | undefined {
  const { sphere, transforms } = edges;
  const target = meshPoint(edges, ...straightened(transforms, point));
  const weighed = ([x, y, z]: Vector): Vector => [x * weights[0], y * weights[1], z];
  const towards = (vertex: Vector): Vector => plus(target, vertex, -1);
  const blocks = blocksIn(edges).map((block) => ({
    ...block,
    least: Math.min(...weights) * (Math.hypot(...towards(block.centre)) - block.radius),
  }));
  let best: Nearest | undefined;
  for (const { first, count, least } of blocks.sort((a, b) => a.least - b.least)) {
    if (best && least > best.distance) break;
    for (let edge = first; edge < first + count; edge++) {
      const from = endOf(edges, edge, 0);
      const [run, offset] = [plus(endOf(edges, edge, 1), from, -1), towards(from)];
      const [ahead, aside] = [weighed(run), weighed(offset)];
      const share = Math.max(0, Math.min(1, dot(aside, ahead) / dot(ahead, ahead) || 0));
      const onEdge = plus(from, run, share);
      const gap = sphere ? plus(target, onEdge, -1 / Math.sqrt(dot(onEdge, onEdge))) : plus(aside, ahead, -share);
      const distance = Math.sqrt(dot(gap, gap));
      if (!best || distance < best.distance) best = { edge, share, distance };
    }
  }
  return best;
}

export function edgePlaces(edges: Edges, values: FloatArray, { location }: Topology): ValuePlaces {
  const shareOfValue = (end: number): number => (location === "node" ? end : 0.5);
  return {
    samplers: () => [],
    valueAt(point) {
      const nearest = nearestEdge(edges, point);
      if (!nearest) return Number.NaN;
      const { edge, share, distance } = nearest;
      const length = Math.hypot(...plus(endOf(edges, edge, 1), endOf(edges, edge, 0), -1));
      return distance > length ? Number.NaN : values[valueIndexOf(edges, edge, Math.round(share))];
    },
    valueUnder(point, space: Space) {
      const weights =
        space.kind === "plane" && !edges.sphere ? planeWindow(edges, space).map(({ pixels }) => pixels) : undefined;
      const nearest = nearestEdge(edges, point, weights as Point | undefined);
      if (!nearest) return undefined;
      const { edge, share } = nearest;
      const [pointer, onEdge] = [point, besideOf(pointAlong(edges, edge, share), point, edges.sphere)].map((at) =>
        space.toPage(at),
      );
      if (!pointer || !onEdge || distanceBetween(pointer, onEdge) > REACH) return undefined;
      const end = Math.round(share);
      return { position: valueIndexOf(edges, edge, end), at: pointAlong(edges, edge, shareOfValue(end)) };
    },
    placeOf(position) {
      for (let edge = 0; edge < edgeCount(edges); edge++)
        for (let end = 0; end < 2; end++)
          if (valueIndexOf(edges, edge, end) === position) return pointAlong(edges, edge, shareOfValue(end));
      return undefined;
    },
  };
}
