// The two rasters over each chart: buckets, which list the faces that can be seen, and bins, which merge those that cannot.
import type { Interval } from "../../model/transform.ts";
import type { Box } from "./cell-charts.ts";

/** In texels. */
export const BUCKET = 3;
/** Bins reach this far beyond their chart, so that its edge cannot show. */
const OVERLAP = 2;

/** One chart's part of a list, in rows. `left` and `bottom` count its own units. */
export interface Raster {
  start: number;
  left: number;
  bottom: number;
  columns: number;
  rows: number;
}

export const endOf = (rasters: Raster[]): number =>
  rasters.reduce((total, { columns, rows }) => total + columns * rows, 0);

function laidOut(boxes: (Box | undefined)[]): Raster[] {
  const rasters: Raster[] = [];
  for (const box of boxes) {
    const [left, bottom] = box?.map(([low]) => Math.floor(low)) ?? [0, 0];
    const [columns, rows] = box ? [Math.ceil(box[0][1]) - left, Math.ceil(box[1][1]) - bottom] : [0, 0];
    rasters.push({ start: endOf(rasters), left, bottom, columns, rows });
  }
  return rasters;
}

export const bucketRasters = (boxes: (Box | undefined)[]): Raster[] =>
  laidOut(boxes.map((box) => box?.map(([low, high]) => [(low - 1) / BUCKET, (high + 1) / BUCKET]) as Box | undefined));

/**
 * From a chart to its bins, as a factor. Bins are stereographic, as that keeps them within a quarter of one size.
 * `curvature` is a texel's angle, and 0 on a plane.
 */
export const shrinkageAt = (x: number, y: number, curvature: number): number =>
  2 / (1 + Math.sqrt(1 + (x * x + y * y) * curvature * curvature));

export function binRasters(boxes: (Box | undefined)[], curvature: number): Raster[] {
  const shrunk = (along: Interval, [low, high]: Interval): Interval => {
    const across = [low, high, Math.max(low, Math.min(high, 0))];
    const ends = along.flatMap((end) => across.map((other) => end * shrinkageAt(end, other, curvature)));
    return [Math.min(...ends) - OVERLAP, Math.max(...ends) + OVERLAP + 1];
  };
  return laidOut(boxes.map((box) => box && [shrunk(box[0], box[1]), shrunk(box[1], box[0])]));
}

/** Makes room in a list that is filled from its start. */
export function grown<T extends Int32Array | Uint16Array | Float32Array | Float64Array>(list: T, length: number): T {
  if (length <= list.length) return list;
  const longer = new (list.constructor as new (length: number) => T)(Math.max(length, 2 * list.length));
  longer.set(list);
  return longer;
}
