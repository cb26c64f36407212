import { groundTrack, outlineOf, type SweepData } from "../../data/fields/sweep-data.ts";
import { gridDims } from "../../data/subject/subject.ts";
import type { Point } from "../../drawing/marks.ts";
import { blend, skipsSamples } from "../../sampling/grid.ts";
import { peaksOf } from "../../sampling/merged.ts";
import { mergeableOf, mergedMeshGrid } from "../../sampling/merged-grid.ts";
import { placeOf } from "../../sampling/placement.ts";
import { peakUnder } from "./peak-sample.ts";
import { basicsOf, extremePositions, type Plotted, statisticsBehind } from "./plotted.ts";
import { gridLines, gridSample, interpolationFor } from "./plotted-grid.ts";

export function plottedSweep(data: SweepData): Plotted {
  const { subject, site, polar, laid, rays, merging } = data;
  const [azimuths, ranges] = [polar.x, polar.y].map(({ tables }) => tables[0].centres);
  const centreOf = (ray: number, gate: number): Point => groundTrack(site, azimuths[ray])(ranges[gate]);
  const placeAt = (point: Point): Point | undefined =>
    placeOf(laid.placement, point)?.map((at, axis) => Math.max(0, at - laid.first[axis]) / laid.step[axis]) as
      | Point
      | undefined;
  return {
    ...basicsOf(data),
    statistics: statisticsBehind(polar),
    reduced: polar.reduced,
    skips: skipsSamples(polar),
    samplers: (asked, viewing) => [
      {
        kind: "mesh",
        ...laid,
        grid: merging ? mergedMeshGrid(laid, merging, viewing) : laid.grid,
        interpolation: interpolationFor(subject, polar, asked),
      },
    ],
    sampleAt(point, space) {
      const place = placeAt(point)?.map(Math.round);
      if (!place) return undefined;
      const peaks = peaksOf(mergeableOf(laid.grid), merging);
      const lone = peakUnder(peaks, ({ column, row }) => centreOf(rays[column], row), point, space)?.peak;
      const [ray, gate] = lone ? [rays[lone.column], lone.row] : [rays[place[0]], place[1]];
      if (!(ray >= 0 && gate < ranges.length)) return undefined;
      return { ...gridSample(subject, polar, ray, gate), at: centreOf(ray, gate) };
    },
    positionOf(index) {
      const [ray, gate] = gridDims(subject).map((dim, axis) => (axis ? polar.y : polar.x).indices.indexOf(index[dim]));
      return ray < 0 || gate < 0 ? undefined : centreOf(ray, gate);
    },
    spread: () => outlineOf(data),
    valueAt(point) {
      const place = placeAt(point);
      return place ? blend((column, row) => laid.grid.values[row * rays.length + column], place) : Number.NaN;
    },
    extremes: () =>
      extremePositions(polar.values).map((at) => ({
        at: centreOf(at % azimuths.length, Math.floor(at / azimuths.length)),
        value: polar.values[at],
        sampled: polar.reduced,
      })),
    meshLines: (limit) =>
      2 * polar.values.length > limit ? undefined : gridLines(azimuths.length, ranges.length, centreOf),
  };
}
