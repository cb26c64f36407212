// The lone extremes among faces that are too small to see.
import { faceCentre } from "../../mesh/cell-locate.ts";
import { type CellMesh, faceCount, nodeCount, nodePosition } from "../../mesh/cell-mesh.ts";
import type { FloatArray } from "../../model/values.ts";
import { findPeaks } from "../../summary/peaks.ts";
import type { Point } from "../drawing/marks.ts";
import type { Bins } from "./cell-bins.ts";
import { curvatureOf } from "./cell-charts.ts";
import { eachChart, isCircular, nearestBin, pairsFor } from "./cell-means.ts";
import { BUCKET } from "./cell-rasters.ts";
import type { CellView } from "./cell-view.ts";
import type { Viewing } from "./fineness.ts";
import type { Merging } from "./merged.ts";

export interface CellPeak {
  /** The face or node. */
  source: number;
  at: Point;
  value: number;
}

/** A plane that shows more turns than this has its peaks in the first of them. */
const MAX_TURNS = 16;

/** Where a peak is drawn. A plane of longitudes has it in each turn that is in view. */
export function pagesOfPeak(
  { geographic }: CellMesh,
  { frame, space }: Omit<Viewing, "pixelRatio">,
  [x, y]: Point,
): Point[] {
  let longitudes = [x];
  if (geographic && space.kind === "plane") {
    const ends = [frame.x, frame.x + frame.width].map((pixel) => (space.x.toValue(pixel) - x) / 360);
    const [first, last] = [Math.ceil(Math.min(...ends)), Math.floor(Math.max(...ends))];
    longitudes = Array.from({ length: Math.min(MAX_TURNS, last - first + 1) }, (_, k) => x + 360 * (first + k));
  }
  return longitudes.map((longitude) => space.toPage([longitude, y])).filter((page) => page !== undefined);
}

/** Gives the empty bins the value of a face that is seen there, since a few small faces need ground to stand out from. */
function fillFromSeen(
  [lows, highs]: Float64Array[],
  bins: Bins,
  view: CellView,
  mesh: CellMesh,
  values: FloatArray,
): void {
  if (!view.buckets) return;
  const { buckets, entries, faces, nodes, rasters } = view.buckets;
  const squeeze = curvatureOf(view.charts) ** 2 / 4;
  for (const [chart, { start, left, bottom, columns, rows }] of bins.rasters.entries()) {
    const over = rasters[chart];
    for (let y = bottom, bin = start; y < bottom + rows; y++)
      for (let x = left; x < left + columns; x++, bin++) {
        if (!Number.isNaN(lows[bin])) continue;
        const factor = 1 / (BUCKET * (1 - (x * x + y * y) * squeeze));
        const column = Math.floor(x * factor) - over.left;
        const row = Math.floor(y * factor) - over.bottom;
        const bucket = 4 * (over.start + row * over.columns + column);
        if (column < 0 || row < 0 || column >= over.columns || row >= over.rows || !buckets[bucket + 1]) continue;
        const entry = 4 * (buckets[bucket] | 0);
        lows[bin] = highs[bin] =
          values[mesh.location === "face" ? faces[entries[entry + 2] | 0] : nodes[(entries[entry] | 0) + 1]];
      }
  }
}

/** Which way a sample goes cannot be foreseen, so one that changes nothing is written aside, to the first of each list. */
function widen(
  bins: Bins,
  values: FloatArray,
  [lows, highs]: Float64Array[],
  first: number,
  end: number,
  columns: number,
): void {
  const { sources, places, fractions } = bins;
  for (let i = first; i < end; i++) {
    const value = values[sources[i]];
    if (value - value !== 0) continue;
    const bin = places[i] + ((fractions[i] >> 7) & 1) + (fractions[i] >> 15) * columns;
    lows[bin & -Number(value < lows[bin])] = value;
    highs[bin & -Number(value > highs[bin])] = value;
  }
}

function fillEmpty(lows: Float64Array, highs: Float64Array, shown: FloatArray): void {
  for (let bin = 0; bin < lows.length; bin++) if (lows[bin] > highs[bin]) lows[bin] = highs[bin] = shown[bin];
}

/** The lowest and the highest sample in each bin; where it has none, what it shows. */
function extremesIn(bins: Bins, values: FloatArray, shown: FloatArray): Float64Array[] {
  const pairs = pairsFor(bins);
  const lows = pairs.subarray(0, shown.length).fill(Number.POSITIVE_INFINITY);
  const highs = pairs.subarray(shown.length).fill(Number.NEGATIVE_INFINITY);
  eachChart(bins, (first, end, columns) => widen(bins, values, [lows, highs], first, end, columns));
  // The first bin lies beyond its chart.
  lows[0] = Number.POSITIVE_INFINITY;
  fillEmpty(lows, highs, shown);
  return [lows, highs];
}

/** The samples that make the peaks, each with how far it is from what its bin shows. */
function risesOf(bins: Bins, values: FloatArray, shown: FloatArray, peaks: Map<number, number[]>): Map<number, number> {
  const rises = new Map<number, number>();
  const marked = new Uint8Array(shown.length);
  for (const bin of peaks.keys()) marked[bin] = 1;
  eachChart(bins, (first, end, columns) => {
    for (let i = first; i < end; i++) {
      const bin = nearestBin(bins, i, columns);
      if (!marked[bin]) continue;
      const [source, wanted] = [bins.sources[i], peaks.get(bin) ?? []];
      const at = wanted.indexOf(values[source]);
      if (at >= 0) rises.set(source, Math.abs(wanted.splice(at, 1)[0] - shown[bin]));
    }
  });
  return rises;
}

/** `shown` is what the bins show. The least striking come first. */
export function peaksInBins(
  mesh: CellMesh,
  view: CellView,
  values: FloatArray,
  shown: FloatArray,
  merging: Merging | undefined,
): CellPeak[] {
  const { bins } = view;
  if (!bins || !merging?.peaks || isCircular(values, merging)) return [];
  const extremes = extremesIn(bins, values, shown);
  fillFromSeen(extremes, bins, view, mesh, values);
  const { statistic } = merging.rule;
  const peaks = new Map<number, number[]>();
  for (const { start, columns, rows } of bins.rasters) {
    const [lows, highs] = extremes.map((list) => list.subarray(start, start + columns * rows));
    for (const { column, row, high, value } of columns ? findPeaks(lows, highs, columns) : []) {
      const bin = start + row * columns + column;
      if (statistic === "mean" || high === (statistic === "max")) peaks.set(bin, [...(peaks.get(bin) ?? []), value]);
    }
  }
  const onFaces = mesh.location === "face";
  return [...(peaks.size ? risesOf(bins, values, shown, peaks) : [])]
    .filter(([source]) => source < (onFaces ? faceCount : nodeCount)(mesh))
    .sort((a, b) => a[1] - b[1])
    .map(([source]) => ({
      source,
      at: (onFaces ? faceCentre : nodePosition)(mesh, source) as Point,
      value: values[source],
    }));
}
