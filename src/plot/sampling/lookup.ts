// Where each pixel column and row falls in a grid. Worked out here in float64, for width + height pixels,
// it lets the shader draw any spacing, scale and offset exactly, with one fetch per axis.
import type { Scale } from "../scales/scale.ts";
import { type Cells, type GridAxis, indexBefore } from "./grid.ts";
import type { GridSampler } from "./sampler.ts";

/** RGBA texels, a pixel each: sample index (-1 outside), fraction to the next, row of the y lookup, unused. */
export interface Lookup {
  data: Float32Array;
  width: number;
  /** For bicubic sampling the second row holds four weights. */
  rows: number;
}

const OUTSIDE = -1;

function emptyLookup(width: number, rows: number): Lookup {
  return { data: new Float32Array(width * rows * 4).fill(OUTSIDE), width, rows };
}

/** Hermite weights of the samples i-1 to i+2, with slopes from the parabola through each sample and its neighbours. */
function cubicWeights(centres: Float64Array, i: number, t: number): number[] {
  const weights = [0, (1 + 2 * t) * (1 - t) ** 2, t * t * (3 - 2 * t), 0];
  const span = centres[i + 1] - centres[i];
  for (const [node, factor] of [
    [i, t * (1 - t) ** 2],
    [i + 1, t * t * (t - 1)],
  ]) {
    const middle = Math.max(1, Math.min(centres.length - 2, node));
    const trio = [middle - 1, middle, middle + 1];
    for (const j of trio) {
      const [a, b] = trio.filter((other) => other !== j).map((other) => centres[other]);
      const slope = ((centres[node] - a + (centres[node] - b)) / (centres[j] - a)) * (span / (centres[j] - b));
      weights[j - i + 1] += factor * slope;
    }
  }
  return weights;
}

function interpolatingLookup(
  { tables, reach }: GridAxis,
  valueAt: (pixel: number) => number,
  width: number,
  cubic: boolean,
): Lookup {
  const lookup = emptyLookup(width, cubic ? 2 : 1);
  const { centres } = tables[0];
  const last = centres.length - 1;
  const ends = reach ?? [centres[0], centres[last]];
  for (let pixel = 0; pixel < width; pixel++) {
    const value = valueAt(pixel);
    if (!(value >= Math.min(...ends) && value <= Math.max(...ends))) continue;
    const i = Math.max(0, Math.min(last - 1, indexBefore(centres, value)));
    const fraction = Math.max(0, Math.min(1, (value - centres[i]) / (centres[i + 1] - centres[i]))) || 0;
    lookup.data.set([i, fraction, 0], pixel * 4);
    if (cubic)
      lookup.data.set(
        last > 1 ? cubicWeights(centres, i, fraction) : [0, 1 - fraction, fraction, 0],
        (width + pixel) * 4,
      );
  }
  return lookup;
}

function paintCells(
  { data, width }: Lookup,
  row: number,
  { lower, upper }: Cells,
  pixelOf: (value: number) => number,
): void {
  const paint = (pixel: number, cell: number): void => {
    const at = (row * width + pixel) * 4;
    data[at] = cell;
    data[at + 1] = data[at + 2] = 0;
  };
  for (let i = 0; i < lower.length; i++) {
    const [a, b] = [pixelOf(lower[i]), pixelOf(upper[i])];
    const [first, end] = [Math.ceil(Math.min(a, b)), Math.ceil(Math.max(a, b))];
    for (let pixel = Math.max(0, first); pixel < Math.min(width, end); pixel++) paint(pixel, i);
    // A short burst between two outages may hold no pixel's centre.
    const nearest = Math.round((a + b) / 2);
    if (first === end && nearest >= 0 && nearest < width && data[(row * width + nearest) * 4] === OUTSIDE)
      paint(nearest, i);
  }
}

/** Lookups for `width` by `height` device pixels that span the two scales, from their domains' starts. */
export function gridLookups(
  { grid, interpolation }: GridSampler,
  x: Scale,
  y: Scale,
  width: number,
  height: number,
): [Lookup, Lookup] {
  const valueAt =
    (scale: Scale, count: number) =>
    (pixel: number): number =>
      scale.toValue(scale.pixels[0] + ((pixel + 0.5) / count) * (scale.pixels[1] - scale.pixels[0]));
  if (interpolation !== "nearest") {
    const cubic = interpolation === "smooth";
    return [
      interpolatingLookup(grid.x, valueAt(x, width), width, cubic),
      interpolatingLookup(grid.y, valueAt(y, height), height, cubic),
    ];
  }
  const pixelOf =
    (scale: Scale, count: number) =>
    (value: number): number => {
      // On a log scale, a cell that reaches below zero runs off the low end.
      const pixel = scale.toPixel(value <= 0 && Number.isNaN(scale.toPixel(value)) ? 1e-300 : value);
      return ((pixel - scale.pixels[0]) / (scale.pixels[1] - scale.pixels[0])) * count - 0.5;
    };
  const columns = emptyLookup(width, 1);
  paintCells(columns, 0, grid.x.tables[0], pixelOf(x, width));
  const rowOfTable = new Map<number, number>();
  for (let at = 0; at < columns.data.length; at += 4) {
    const table = grid.y.tableOf?.[columns.data[at]] ?? 0;
    if (!rowOfTable.has(table)) rowOfTable.set(table, rowOfTable.size);
    columns.data[at + 2] = rowOfTable.get(table) ?? 0;
  }
  const rows = emptyLookup(height, rowOfTable.size);
  for (const [table, row] of rowOfTable) paintCells(rows, row, grid.y.tables[table], pixelOf(y, height));
  return [columns, rows];
}
