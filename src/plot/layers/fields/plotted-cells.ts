import { countsOf, indicesAt, rowMajorStrides } from "../../../model/selection.ts";
import type { Topology } from "../../../model/topology.ts";
import { type CellData, meshRanges } from "../../data/fields/cell-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import { besideOf } from "../../sampling/placement.ts";
import type { Space } from "../../spaces/space.ts";
import { edgePlaces } from "./edge-places.ts";
import { facePlaces } from "./face-places.ts";
import { basicsOf, extremePositions, type Plotted } from "./plotted.ts";

/** Where a mesh's values lie. A value is known by its position among those that are picked. */
export interface ValuePlaces extends Pick<Plotted, "samplers" | "valueAt"> {
  valueUnder(point: Point, space: Space): { position: number; at: Point } | undefined;
  placeOf(position: number): Point | undefined;
}

/** Such as "cell 12", from an index for each of the mesh's dimensions. */
export function cellName({ noun, location }: Topology, indices: number[]): string {
  const number = indices.length > 1 ? `[${indices.join(", ")}]` : indices[0];
  return `${noun ?? (location === "face" ? "cell" : location)} ${number}`;
}

export function plottedCells(data: CellData): Plotted {
  const { subject, topology, values, cells, x } = data;
  const ranges = meshRanges(subject, topology);
  const counts = countsOf(ranges);
  const { samplers, valueAt, valueUnder, placeOf } =
    "ends" in cells ? edgePlaces(cells, values, topology) : facePlaces(cells, data);
  const inExtent = (at: Point | undefined): Point | undefined =>
    at && besideOf(at, [(x.extent[0] + x.extent[1]) / 2, 0], topology.geographic);
  return {
    ...basicsOf(data),
    statistics: statisticsOf(values),
    reduced: false,
    ...{ samplers, valueAt },
    edges: "ends" in cells ? { ...cells, values } : undefined,
    extremes() {
      const ends = extremePositions(values).map((position) => ({
        at: inExtent(placeOf(position)),
        value: values[position],
      }));
      return ends.every((end): end is { at: Point; value: number } => Boolean(end.at)) ? ends : [];
    },
    spread: cells.spread.length ? () => cells.spread : undefined,
    sampleAt(point, space) {
      const found = valueUnder(point, space);
      if (!found) return undefined;
      const inMesh = indicesAt(counts, found.position).map((at, i) => ranges[i].start + at * ranges[i].step);
      const index = selectionOf(subject.plan).map(({ start }, dim) => inMesh[topology.dims.indexOf(dim)] ?? start);
      const which = cellName(topology, inMesh);
      return {
        ...sampleProbe(subject, index, values, found.position),
        index,
        at: besideOf(found.at, point, topology.geographic),
        which,
      };
    },
    positionOf(index) {
      const picked = topology.dims.map((dim, i) =>
        counts[i] > 1 ? (index[dim] - ranges[i].start) / ranges[i].step : 0,
      );
      if (picked.some((at, i) => at < 0 || at >= counts[i] || at % 1)) return undefined;
      return inExtent(placeOf(rowMajorStrides(counts).reduce((total, stride, i) => total + stride * picked[i], 0)));
    },
    meshLines: () => [],
  };
}
