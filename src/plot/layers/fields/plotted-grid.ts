import { range } from "d3-array";
import { datumText, numberDatum } from "../../../model/datum.ts";
import type { Peak } from "../../../summary/summary.ts";
import { modulusOfParts } from "../../data/fields/complex-parts.ts";
import type { GridData } from "../../data/fields/grid-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Subject } from "../../data/subject/subject.ts";
import { gridDims, onSphere } from "../../data/subject/subject.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { curvedAxesOf, placeAlongAxis } from "../../sampling/curved-axis.ts";
import type { Grid, GridAxis } from "../../sampling/grid.ts";
import { blend, cellAt, evenChoice, indexBefore, SPREAD_SIDE, skipsSamples } from "../../sampling/grid.ts";
import { peaksOf } from "../../sampling/merged.ts";
import { mergeableOf, mergedGrid } from "../../sampling/merged-grid.ts";
import type { Interpolation } from "../../sampling/sampler.ts";
import { peakUnder } from "./peak-sample.ts";
import type { Extreme, Plotted, Sample } from "./plotted.ts";
import { basicsOf, extremePositions, statisticsBehind } from "./plotted.ts";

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
  const isColor = subject.field.image?.channelDim !== undefined;
  // A block's value is that of no sample, so its first sample is read, unless that is several numbers.
  if (!grid.companion && !isColor)
    return { ...sampleProbe(subject, index, grid.summary ? undefined : grid.values, position), index };
  const mean = grid.summary ? "mean " : "";
  if (!grid.companion) return { value: mean + sampleProbe(subject, index, grid.values, position).value, index };
  const [real, imaginary] = [grid.values, grid.companion].map((part) =>
    datumText(numberDatum(part[position], part instanceof Float32Array)),
  );
  return {
    value: `${mean}${real} ${imaginary.startsWith("-") ? "−" : "+"} ${imaginary.replace(/^-/, "")}i`,
    units: subject.field.units,
    index,
  };
}

export function peakSample(subject: Subject, grid: Grid, { column, row, index }: Peak): Omit<Sample, "at"> {
  return index ? { ...sampleProbe(subject, index, undefined, 0), index } : gridSample(subject, grid, column, row);
}

/** Of the sample that a cell's index names. */
const placeOfCell = ({ blocks, tables }: GridAxis, cell: number, table = 0): number =>
  (blocks?.firsts ?? tables[table].centres)[cell];

/** Within a block, samples are taken to be evenly spaced. */
function peakPosition(subject: Subject, { x, y }: Grid, { column, row, index }: Peak): Point {
  const [across, up] = gridDims(subject).map((dim, at) => {
    const [axis, cell] = at ? [y, row] : [x, column];
    const first = placeOfCell(axis, cell, at ? y.tableOf?.[column] : 0);
    if (!index || !axis.blocks) return first;
    const share = (index[dim] - axis.indices[cell]) / subject.plan.picks[dim].step / (axis.blocks.sizes[cell] - 1) || 0;
    return first + share * 2 * (axis.tables[0].centres[cell] - first);
  });
  return [across, up];
}

export const gridLines = (columns: number, rows: number, at: (column: number, row: number) => Point): Point[][] => [
  ...range(rows).map((row) => range(columns).map((column) => at(column, row))),
  ...range(columns).map((column) => range(rows).map((row) => at(column, row))),
];

function sampleIn(subject: Subject, grid: Grid, [x, y]: Point): Sample | undefined {
  const column = cellAt(grid.x.tables[0], x);
  const table = grid.y.tableOf?.[column] ?? 0;
  const row = column < 0 ? -1 : cellAt(grid.y.tables[table], y);
  return row < 0
    ? undefined
    : { ...gridSample(subject, grid, column, row), at: [placeOfCell(grid.x, column), placeOfCell(grid.y, row, table)] };
}

function placeAlong({ tables: [{ centres }], reach }: GridAxis, value: number): number {
  const i = Math.min(centres.length - 2, indexBefore(centres, value));
  const fraction = (value - centres[i]) / (centres[i + 1] - centres[i]);
  if (fraction <= 1) return i + fraction;
  const held = reach && (value - reach[0]) * (reach[1] - value) >= 0;
  return held ? (i < 0 ? 0 : centres.length - 1) : Number.NaN;
}

function valueIn({ values, x, y }: Grid, point: Point): number {
  const place: Point = [placeAlong(x, point[0]), placeAlong(y, point[1])];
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
        at: [placeOfCell(grid.x, column), placeOfCell(grid.y, row)],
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

const moduli = new WeakMap<Grid, Grid>();

function modulusOf(grid: Grid): Grid {
  const { values, companion = values, ...rest } = grid;
  const modulus = moduli.get(grid) ?? { ...rest, values: modulusOfParts([values, companion]) };
  moduli.set(grid, modulus);
  return modulus;
}

/** The same sample in another grid; undefined where that does not hold it. */
function peakIn(subject: Subject, grid: Grid, peak: Peak): Peak | undefined {
  const [column, row] = gridDims(subject).map((dim, at) => {
    const { indices, blocks } = at ? grid.y : grid.x;
    return indices.findIndex((first, cell) => {
      const place = ((peak.index?.[dim] ?? Number.NaN) - first) / subject.plan.picks[dim].step;
      return place >= 0 && place < (blocks?.sizes[cell] ?? 1);
    });
  });
  return column < 0 || row < 0 ? undefined : { ...peak, column, row };
}

function extremesOf(subject: Subject, overview: Grid, finest: Grid): Extreme[] {
  if (overview.summary)
    return (overview.summary.ends ?? []).map((end) => {
      // The overview's block may be wide, with samples that are far from evenly spaced.
      const finer = peakIn(subject, finest, end);
      return { at: peakPosition(subject, finer ? finest : overview, finer ?? end), value: end.value };
    });
  const [xs, ys] = [finest.x.tables[0].centres, finest.y.tables[0].centres];
  return (finest.summary ? [] : extremePositions(finest.values)).map((at) => ({
    at: [xs[at % xs.length], ys[Math.floor(at / xs.length)]],
    sampled: finest.reduced,
  }));
}

export function plottedGrid(data: GridData): Plotted {
  const { subject, overview, details = [], merging } = data;
  const finestFirst = [...details, overview];
  const [finest] = finestFirst;
  const lookup: GridLookup =
    subject.needs.space === "plane" ? { sample: sampleIn, value: valueIn } : curvedLookup(onSphere(subject));
  const [xs, ys] = [finest.x.tables[0].centres, finest.y.tables[0].centres];
  return {
    ...basicsOf(data),
    statistics: statisticsBehind(overview),
    reduced: finest.reduced,
    skips: skipsSamples(finest),
    samplers: (asked, viewing) =>
      [overview, ...details].map((grid) => ({
        kind: "grid",
        grid: merging ? mergedGrid(grid, merging, viewing) : grid,
        interpolation: interpolationFor(subject, grid, asked),
      })),
    sampleAt(point, space) {
      for (const grid of finestFirst) {
        const sample = lookup.sample(subject, grid, point);
        if (!sample) continue;
        const positionOf = (peak: Peak): Point => peakPosition(subject, grid, peak);
        const found = peakUnder(peaksOf(mergeableOf(grid), merging), positionOf, point, space);
        return found ? { ...peakSample(subject, grid, found.peak), at: found.at } : sample;
      }
      return undefined;
    },
    extremes: () => extremesOf(subject, overview, finest),
    modulus:
      overview.companion &&
      (() => plottedGrid({ ...data, overview: modulusOf(overview), details: details.map(modulusOf) })),
    spread() {
      const [across, up] = [overview.x, overview.y].map(({ tables }) => evenChoice(tables[0].centres, SPREAD_SIDE));
      return up.flatMap((y) => across.map((x): Point => [x, y]));
    },
    positionOf(index) {
      const { x, y } = overview;
      const [column, row] = gridDims(subject).map((dim, axis) => {
        const distances = Array.from((axis ? y : x).indices, (held) => Math.abs(held - index[dim]));
        return distances.indexOf(Math.min(...distances));
      });
      return [x.tables[0].centres[column], y.tables[y.tableOf?.[column] ?? 0].centres[row]];
    },
    valueAt: (point) =>
      finestFirst.map((grid) => lookup.value(grid, point)).find((value) => !Number.isNaN(value)) ?? Number.NaN,
    meshLines: (limit) =>
      finest.reduced || 2 * xs.length * ys.length > limit
        ? undefined
        : gridLines(xs.length, ys.length, (column, row) => [xs[column], ys[row]]),
  };
}
