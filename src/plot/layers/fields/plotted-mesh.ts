import { range } from "d3-array";
import { vertexPosition } from "../../../mesh/mesh.ts";
import { positionIn } from "../../../model/selection.ts";
import type { Peak } from "../../../summary/summary.ts";
import type { MeshData, PlacedGrid } from "../../data/fields/mesh-data.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { gridDims } from "../../data/subject/subject.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Grid } from "../../sampling/grid.ts";
import { blend, evenChoice, SPREAD_SIDE, skipsSamples } from "../../sampling/grid.ts";
import { peaksOf } from "../../sampling/merged.ts";
import { mergeableOf, mergedMeshGrid, positionBetweenNodes } from "../../sampling/merged-grid.ts";
import { acrossSeams, placeOf, positionAt } from "../../sampling/placement.ts";
import type { MeshSampler } from "../../sampling/sampler.ts";
import { peakUnder } from "./peak-sample.ts";
import type { Plotted } from "./plotted.ts";
import { basicsOf, extremePositions, statisticsBehind } from "./plotted.ts";
import { gridLines, gridSample, interpolationFor, peakSample } from "./plotted-grid.ts";

/** Where a grid's samples are among the slice's. */
function spacingOf(subject: Subject, grid: Grid): Pick<MeshSampler, "first" | "step" | "start"> {
  const [x, y] = gridDims(subject).map((dim, axis) => {
    const { start, step } = subject.plan.picks[dim];
    const { indices } = axis ? grid.y : grid.x;
    return [(indices[0] - start) / step, (indices[1] - indices[0]) / step || 1];
  });
  const [start, step]: Point[] = [0, 1].map((part) => [x[part], y[part]]);
  const first = start.map((at, axis) => (grid.summary ? at + (step[axis] - 1) / 2 : at)) as Point;
  return { first, step, start };
}

/** A line is broken where a position is missing, or on a plane where it crosses the seam of the longitudes. */
function unbroken(line: Point[], periodic: boolean): Point[][] {
  const pieces: Point[][] = [[]];
  for (const [i, point] of line.entries()) {
    if (Number.isNaN(point[0]) || (periodic && Math.abs(point[0] - line[i - 1]?.[0]) > 180)) pieces.push([]);
    if (!Number.isNaN(point[0])) pieces[pieces.length - 1].push(point);
  }
  return pieces;
}

export function plottedMesh(data: MeshData): Plotted {
  const { subject, overview, details = [], placement, merging } = data;
  const grids = [overview, ...details].map((grid) => ({ grid, ...spacingOf(subject, grid) }));
  const locate = (place: Point): { grid: PlacedGrid; place: Point } => {
    const inside = grids.map(({ grid, first, step }) => {
      const inGrid = place.map((at, axis) => (at - first[axis]) / step[axis]) as Point;
      const last = [grid.x.indices.length - 1, grid.y.indices.length - 1];
      return {
        grid,
        holds: inGrid.every((at, axis) => at >= 0 && at <= last[axis]),
        place: inGrid.map((at, axis) => Math.max(0, Math.min(at, last[axis]))) as Point,
      };
    });
    return inside.findLast(({ holds }) => holds) ?? inside[0];
  };
  const [columns, rows] = placement.counts;
  const positionOfPeak = (grid: Grid, { column, row, index }: Peak): Point | undefined => {
    const place = gridDims(subject).map((dim, axis) =>
      positionIn(subject.plan.picks[dim], index?.[dim] ?? (axis ? grid.y.indices[row] : grid.x.indices[column])),
    ) as Point;
    return positionAt(placement, place) ?? positionBetweenNodes(placement, place);
  };
  return {
    ...basicsOf(data),
    statistics: statisticsBehind(overview),
    reduced: (details[0] ?? overview).reduced,
    skips: skipsSamples(details[0] ?? overview),
    extremes() {
      const ends = overview.reduced
        ? (overview.summary?.ends ?? [])
        : extremePositions(overview.values).map((at, end) => ({
            column: at % columns,
            row: Math.floor(at / columns),
            value: overview.values[at],
            high: end === 1,
          }));
      const found = ends.flatMap((end) => {
        const at = positionOfPeak(overview, end);
        return at ? [{ at, value: end.value }] : [];
      });
      return found.length === ends.length ? found : [];
    },
    spread() {
      const { mesh } = placement;
      const [across, up] = [mesh.columns, mesh.vertices.length / 4 / mesh.columns].map((count) =>
        evenChoice(range(count), SPREAD_SIDE),
      );
      return up.flatMap((row) => across.map((column) => vertexPosition(mesh, row * mesh.columns + column)));
    },
    samplers: (asked, viewing) =>
      grids.map((spaced) => ({
        kind: "mesh",
        placement,
        ...spaced,
        grid: merging ? mergedMeshGrid({ ...spaced, placement }, merging, viewing) : spaced.grid,
        interpolation: interpolationFor(subject, spaced.grid, asked),
      })),
    sampleAt(point, space) {
      const found = placeOf(placement, point);
      if (!found) return undefined;
      const nearest = acrossSeams(placement, [Math.round(found[0]), Math.round(found[1])]);
      const { grid, place } = locate(nearest);
      const peaks = peaksOf(mergeableOf(grid), merging);
      const lone = peakUnder(peaks, (peak) => positionOfPeak(grid, peak), point, space);
      if (lone) return { ...peakSample(subject, grid, lone.peak), at: lone.at };
      const [column, row] = place.map(Math.round);
      if (grid.unplaced?.mask[row * grid.x.indices.length + column]) return undefined;
      return {
        ...gridSample(subject, grid, column, row),
        at: (!grid.reduced && positionAt(placement, nearest)) || point,
      };
    },
    positionOf: (index) =>
      positionAt(placement, gridDims(subject).map((dim) => positionIn(subject.plan.picks[dim], index[dim])) as Point),
    valueAt(point) {
      const found = placeOf(placement, point);
      if (!found) return Number.NaN;
      const { grid, place } = locate(found);
      return blend((column, row) => grid.values[row * grid.x.indices.length + column], place);
    },
    meshLines(limit) {
      if (2 * columns * rows > limit || !positionAt(placement, [0, 0])) return undefined;
      return gridLines(columns, rows, (column, row) => positionAt(placement, [column, row]) as Point).flatMap((line) =>
        unbroken(line, placement.mesh.period > 0),
      );
    },
  };
}
