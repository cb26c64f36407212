import { range } from "d3-array";
import { datumText, numberDatum } from "../../../model/datum.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { GridData } from "../../data/fields/grid-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { gridDims, onSphere } from "../../data/subject/subject.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import { curvedAxesOf, placeAlongAxis } from "../../sampling/curved-axis.ts";
import type { Cells, Grid } from "../../sampling/grid.ts";
import { blend, cellAt, evenChoice, indexBefore, SPREAD_SIDE } from "../../sampling/grid.ts";
import type { Interpolation } from "../../sampling/sampler.ts";
import type { Plotted, Sample } from "./plotted.ts";
import { basicsOf, extremePositions } from "./plotted.ts";

/** Categories and packed colours have nothing between them. */
export function interpolationFor(
  { field: { image, categories }, needs }: Subject,
  grid: Grid,
  asked: Interpolation,
): Interpolation {
  const thin = grid.x.indices.length < 2 || grid.y.indices.length < 2;
  const discrete = image?.channelDim !== undefined || (categories && needs.samples !== "smooth" && asked !== "smooth");
  return thin || discrete || grid.y.tables.length > 1 ? "nearest" : asked;
}

export function gridSample(subject: Subject, grid: Grid, column: number, row: number): Omit<Sample, "at"> {
  const [xDim, yDim] = gridDims(subject);
  const index = selectionOf(subject.plan).map(({ start }, dim) =>
    dim === xDim ? grid.x.indices[column] : dim === yDim ? grid.y.indices[row] : start,
  );
  const position = row * grid.x.indices.length + column;
  if (!grid.companion) return { ...sampleProbe(subject, index, grid.values, position), index };
  const [real, imaginary] = [grid.values, grid.companion].map((part) =>
    datumText(numberDatum(part[position], part instanceof Float32Array)),
  );
  return {
    value: `${real} ${imaginary.startsWith("-") ? "−" : "+"} ${imaginary.replace(/^-/, "")}i`,
    units: subject.field.units,
    index,
  };
}

export const gridLines = (columns: number, rows: number, at: (column: number, row: number) => Point): Point[][] => [
  ...range(rows).map((row) => range(columns).map((column) => at(column, row))),
  ...range(columns).map((column) => range(rows).map((row) => at(column, row))),
];

function sampleIn(subject: Subject, grid: Grid, [x, y]: Point): Sample | undefined {
  const column = cellAt(grid.x.tables[0], x);
  const table = grid.y.tables[grid.y.tableOf?.[column] ?? 0];
  const row = column < 0 ? -1 : cellAt(table, y);
  return row < 0
    ? undefined
    : { ...gridSample(subject, grid, column, row), at: [grid.x.tables[0].centres[column], table.centres[row]] };
}

function placeAlong({ centres }: Cells, value: number): number {
  const i = Math.min(centres.length - 2, indexBefore(centres, value));
  const fraction = (value - centres[i]) / (centres[i + 1] - centres[i]);
  return fraction <= 1 ? i + fraction : Number.NaN;
}

function valueIn({ values, x, y }: Grid, point: Point): number {
  const place: Point = [placeAlong(x.tables[0], point[0]), placeAlong(y.tables[0], point[1])];
  return blend((column, row) => values[row * x.indices.length + column] ?? Number.NaN, place);
}

/** How the CPU looks a point up in a grid. */
interface GridLookup {
  sample(subject: Subject, grid: Grid, point: Point): Sample | undefined;
  value(grid: Grid, point: Point): number;
}

function curvedLookup(sphere: boolean): GridLookup {
  const placeIn = (grid: Grid, point: Point, nearest: boolean): Point =>
    curvedAxesOf(grid, sphere).map((axis, i) => placeAlongAxis(axis, point[i], nearest)) as Point;
  return {
    sample(subject, grid, point) {
      const [across, row] = placeIn(grid, point, true);
      const column = across % grid.x.indices.length;
      if (Number.isNaN(column + row)) return undefined;
      return {
        ...gridSample(subject, grid, column, row),
        at: [grid.x.tables[0].centres[column], grid.y.tables[0].centres[row]],
      };
    },
    value(grid, point) {
      const { length } = grid.x.indices;
      return blend(
        (column, row) => grid.values[row * length + (column % length)] ?? Number.NaN,
        placeIn(grid, point, false),
      );
    },
  };
}

const moduli = new WeakMap<FloatArray, FloatArray>();

function modulusOf({ values, companion = values, ...rest }: Grid): Grid {
  if (!moduli.has(values))
    moduli.set(
      values,
      values.map((real, i) => Math.hypot(real, companion[i])),
    );
  return { ...rest, values: moduli.get(values) as FloatArray };
}

export function plottedGrid(data: GridData): Plotted {
  const { subject, overview, details = [] } = data;
  const finestFirst = [...details, overview];
  const [finest] = finestFirst;
  const lookup: GridLookup =
    subject.needs.space === "plane" ? { sample: sampleIn, value: valueIn } : curvedLookup(onSphere(subject));
  const [xs, ys] = [finest.x.tables[0].centres, finest.y.tables[0].centres];
  return {
    ...basicsOf(data),
    statistics: statisticsOf(overview.values),
    reduced: finest.reduced,
    samplers: (asked) =>
      [overview, ...details].map((grid) => ({
        kind: "grid",
        grid,
        interpolation: interpolationFor(subject, grid, asked),
      })),
    sampleAt: (point) => finestFirst.map((grid) => lookup.sample(subject, grid, point)).find(Boolean),
    extremes: () =>
      extremePositions(finest.values).map((at): Point => [xs[at % xs.length], ys[Math.floor(at / xs.length)]]),
    modulus:
      overview.companion &&
      (() => plottedGrid({ ...data, overview: modulusOf(overview), details: details.map(modulusOf) })),
    spread() {
      const [across, up] = [overview.x, overview.y].map(({ tables }) => evenChoice(tables[0].centres, SPREAD_SIDE));
      return up.flatMap((y) => across.map((x): Point => [x, y]));
    },
    positionOf(index) {
      const [x, y] = gridDims(subject).map((dim, axis) => {
        const { indices, tables } = axis ? overview.y : overview.x;
        const distances = Array.from(indices, (held) => Math.abs(held - index[dim]));
        return tables[0].centres[distances.indexOf(Math.min(...distances))];
      });
      return [x, y];
    },
    valueAt: (point) =>
      finestFirst.map((grid) => lookup.value(grid, point)).find((value) => !Number.isNaN(value)) ?? Number.NaN,
    meshLines: (limit) =>
      finest.reduced || 2 * xs.length * ys.length > limit
        ? undefined
        : gridLines(xs.length, ys.length, (column, row) => [xs[column], ys[row]]),
  };
}
