import { range } from "d3-array";
import { countsOf, indicesAt, positionIn, rowMajorStrides } from "../../../model/selection.ts";
import type { Topology } from "../../../model/topology.ts";
import { type CellData, meshRanges } from "../../data/fields/cell-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import type { Edges } from "../../sampling/edges.ts";
import type { Space } from "../../spaces/space.ts";
import { edgePlaces } from "./edge-places.ts";
import { basicsOf, extremePositions, type Plotted } from "./plotted.ts";

/** Where a mesh's values lie. A value is known by its position among those that are picked. */
export interface ValuePlaces extends Pick<Plotted, "samplers" | "valueAt"> {
  valueUnder(point: Point, space: Space): { position: number; at: Point } | undefined;
  placeOf(position: number): Point | undefined;
}

export const nounOf = ({ noun, location }: Topology): string => noun ?? (location === "face" ? "cell" : location);

export function plottedCells(data: CellData): Plotted {
  const { subject, topology, values, extent, edges, wireframe } = data;
  const ranges = meshRanges(subject, topology);
  const counts = countsOf(ranges);
  const { samplers, valueAt, valueUnder, placeOf } = edgePlaces(edges as Edges, values, topology);
  return {
    ...basicsOf(data),
    statistics: statisticsOf(values),
    reduced: false,
    ...{ samplers, valueAt, wireframe },
    edges: edges && { ...edges, values },
    extremes() {
      const ends = extremePositions(values).map((position) => ({ at: placeOf(position), value: values[position] }));
      return ends.every((end): end is { at: Point; value: number } => Boolean(end.at)) ? ends : [];
    },
    spread: () => range(0, extent.spread.length, 2).map((i) => [extent.spread[i], extent.spread[i + 1]]),
    sampleAt(point, space) {
      const found = valueUnder(point, space);
      if (!found) return undefined;
      const inMesh = indicesAt(counts, found.position).map((at, i) => ranges[i].start + at * ranges[i].step);
      const index = selectionOf(subject.plan).map(({ start }, dim) => inMesh[topology.dims.indexOf(dim)] ?? start);
      const which = `${nounOf(topology)} ${inMesh.length > 1 ? `[${inMesh.join(", ")}]` : inMesh[0]}`;
      return { ...sampleProbe(subject, index, values, found.position), index, at: found.at, which };
    },
    positionOf(index) {
      const picked = topology.dims.map((dim, i) => (counts[i] > 1 ? positionIn(ranges[i], index[dim]) : 0));
      if (picked.some((at, i) => at < 0 || at >= counts[i])) return undefined;
      return placeOf(rowMajorStrides(counts).reduce((total, stride, i) => total + stride * picked[i], 0));
    },
    meshLines: () => [],
  };
}
