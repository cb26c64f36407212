import { range } from "d3-array";
import { vertexPosition } from "../../../mesh/mesh.ts";
import { positionIn } from "../../../model/selection.ts";
import type { MeshData, PlacedGrid } from "../../data/fields/mesh-data.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { gridDims } from "../../data/subject/subject.ts";
import type { Point } from "../../drawing/marks.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import type { Grid } from "../../sampling/grid.ts";
import { blend, evenChoice, SPREAD_SIDE } from "../../sampling/grid.ts";
import { acrossSeams, placeOf, positionAt } from "../../sampling/placement.ts";
import type { MeshSampler } from "../../sampling/sampler.ts";
import type { Plotted } from "./plotted.ts";
import { basicsOf, extremePositions } from "./plotted.ts";
import { gridLines, gridSample, interpolationFor } from "./plotted-grid.ts";

/** Where a grid's samples are among the slice's. */
function spacingOf(subject: Subject, grid: Grid): Pick<MeshSampler, "first" | "step"> {
  const [x, y] = gridDims(subject).map((dim, axis) => {
    const { start, step } = subject.plan.picks[dim];
    const { indices } = axis ? grid.y : grid.x;
    return [(indices[0] - start) / step, (indices[1] - indices[0]) / step || 1];
  });
  return { first: [x[0], y[0]], step: [x[1], y[1]] };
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
  const { subject, overview, details = [], placement } = data;
  const grids = [overview, ...details].map((grid) => ({ grid, ...spacingOf(subject, grid) }));
  const locate = (place: Point): { grid: PlacedGrid; place: Point } => {
    const inside = grids.map(({ grid, first, step }) => {
      const inGrid = place.map((at, axis) => (at - first[axis]) / step[axis]) as Point;
      const last = [grid.x.indices.length - 1, grid.y.indices.length - 1];
      return {
        grid,
        holds: inGrid.every((at, axis) => at >= 0 && at <= last[axis]),
        place: inGrid.map((at, axis) => Math.min(at, last[axis])) as Point,
      };
    });
    return inside.findLast(({ holds }) => holds) ?? inside[0];
  };
  const [columns, rows] = placement.counts;
  return {
    ...basicsOf(data),
    statistics: statisticsOf(overview.values),
    reduced: (details[0] ?? overview).reduced,
    extremes: () =>
      overview.reduced
        ? []
        : extremePositions(overview.values).flatMap((at) => {
            const position = positionAt(placement, [at % columns, Math.floor(at / columns)]);
            return position ? [position] : [];
          }),
    spread() {
      const { mesh } = placement;
      const [across, up] = [mesh.columns, mesh.vertices.length / 4 / mesh.columns].map((count) =>
        evenChoice(range(count), SPREAD_SIDE),
      );
      return up.flatMap((row) => across.map((column) => vertexPosition(mesh, row * mesh.columns + column)));
    },
    samplers: (asked) =>
      grids.map((spaced) => ({
        kind: "mesh",
        placement,
        ...spaced,
        interpolation: interpolationFor(subject, spaced.grid, asked),
      })),
    sampleAt(point) {
      const found = placeOf(placement, point);
      if (!found) return undefined;
      const nearest = acrossSeams(placement, [Math.round(found[0]), Math.round(found[1])]);
      const { grid, place } = locate(nearest);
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
