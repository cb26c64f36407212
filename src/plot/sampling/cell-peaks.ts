// The lone extremes among faces that are too small to see.
import { faceCentre } from "../../mesh/cell-locate.ts";
import { type CellMesh, nodePosition } from "../../mesh/cell-mesh.ts";
import type { FloatArray } from "../../model/values.ts";
import { findPeaks } from "../../summary/peaks.ts";
import type { Point } from "../drawing/marks.ts";
import type { Bins } from "./cell-bins.ts";
import { eachChart, isCircular, nearestBin } from "./cell-means.ts";
import { BUCKET } from "./cell-rasters.ts";
import type { CellView } from "./cell-view.ts";
import type { Merging } from "./merged.ts";

export interface CellPeak {
  /** The face or node. */
  source: number;
  at: Point;
  value: number;
}

/** Gives the empty bins the value of a face that is seen there, since a few small faces need ground to stand out from. */
function fillFromSeen(ground: FloatArray, bins: Bins, view: CellView, mesh: CellMesh, values: FloatArray): void {
  if (!view.buckets) return;
  const { buckets, entries, faces, nodes, rasters } = view.buckets;
  const squeeze = view.curvature ** 2 / 4;
  for (const [chart, { start, left, bottom, columns, rows }] of bins.rasters.entries()) {
    const over = rasters[chart];
    for (let y = bottom, bin = start; y < bottom + rows; y++)
      for (let x = left; x < left + columns; x++, bin++) {
        if (bins.reached[bin]) continue;
        const factor = 1 / (BUCKET * (1 - (x * x + y * y) * squeeze));
        const column = Math.floor(x * factor) - over.left;
        const row = Math.floor(y * factor) - over.bottom;
        const bucket = 4 * (over.start + row * over.columns + column);
        if (column < 0 || row < 0 || column >= over.columns || row >= over.rows || !buckets[bucket + 1]) continue;
        const entry = 4 * (buckets[bucket] | 0);
        ground[bin] =
          values[mesh.location === "face" ? faces[entries[entry + 2] | 0] : nodes[(entries[entry] | 0) + 1]];
      }
  }
}

/** `merged` is what the bins show. The least striking come first. */
export function peaksInBins(
  mesh: CellMesh,
  view: CellView,
  values: FloatArray,
  merged: FloatArray,
  merging: Merging | undefined,
): CellPeak[] {
  const { bins } = view;
  if (!bins || !merging?.peaks || isCircular(values, merging)) return [];
  const { sources } = bins;
  const lows = merged.slice();
  fillFromSeen(lows, bins, view, mesh, values);
  const highs = lows.slice();
  const held = new Uint8Array(lows.length);
  eachChart(bins, (first, end, columns) => {
    for (let i = first; i < end; i++) {
      const value = values[sources[i]];
      if (value - value !== 0) continue;
      const bin = nearestBin(bins, i, columns);
      if (!held[bin] || value < lows[bin]) lows[bin] = value;
      if (!held[bin] || value > highs[bin]) highs[bin] = value;
      held[bin] = 1;
    }
  });
  const { statistic } = merging.rule;
  const [LOW, HIGH] = [2, 4];
  let any = false;
  for (const { start, columns, rows } of bins.rasters) {
    const [low, high] = [lows, highs].map((list) => list.subarray(start, start + columns * rows));
    for (const peak of columns ? findPeaks(low, high, columns) : []) {
      if (statistic !== "mean" && peak.high !== (statistic === "max")) continue;
      held[start + peak.row * columns + peak.column] |= peak.high ? HIGH : LOW;
      any = true;
    }
  }
  const rises = new Map<number, number>();
  eachChart(bins, (first, end, columns) => {
    for (let i = first; any && i < end; i++) {
      const bin = nearestBin(bins, i, columns);
      if (held[bin] < LOW) continue;
      const value = values[sources[i]];
      const side = held[bin] & (value === highs[bin] && held[bin] & HIGH ? HIGH : value === lows[bin] ? LOW : 0);
      if (side) rises.set(sources[i], Math.abs(value - merged[bin]));
      held[bin] &= ~side;
    }
  });
  const positionOf = mesh.location === "face" ? faceCentre : nodePosition;
  return [...rises]
    .sort((a, b) => a[1] - b[1])
    .map(([source]) => ({ source, at: positionOf(mesh, source) as Point, value: values[source] }));
}
