// The values that a view of a mesh needs. They are all that a new time step sends to the GPU.
import { ownValues } from "../../mesh/cell-mesh.ts";
import { Smoothing } from "../../mesh/cell-smoothing.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { distanceBetween, type Point } from "../drawing/marks.ts";
import { withBlends } from "./cell-bins.ts";
import type { Buckets } from "./cell-buckets.ts";
import { type Merged, mergedInBins } from "./cell-means.ts";
import { type CellPeak, pagesOfPeak, peaksInBins } from "./cell-peaks.ts";
import { type CellView, cellViewOf } from "./cell-view.ts";
import type { Viewing } from "./fineness.ts";
import type { CellSampler } from "./sampler.ts";

/** The pointer picks a peak from this many pixels away. */
const PEAK_REACH = 2;
/** In texels. What happens between the ends of a shorter edge cannot be seen. */
const SHORT_EDGE = 4;

export interface ShownCells {
  /** For each face of the buckets, and for each of their records. */
  faces?: FloatArray;
  corners?: FloatArray;
  /** Of the edge that ends at each record; NaN where it is the mean of the ends. */
  middles?: FloatArray;
  merged?: Merged;
  peaks: CellPeak[];
}

function gathered(own: FloatArray, places: Int32Array): FloatArray {
  const values = allocateLike(own, places.length) as FloatArray;
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) values[i] = own[places[i]];
  return values;
}

function smoothed(
  smoothing: Smoothing,
  own: FloatArray,
  { nodes, records }: Buckets,
): Pick<ShownCells, "corners" | "middles"> {
  const [corners, middles] = [0, 1].map(() => allocateLike(own, nodes.length) as FloatArray);
  for (let record = 0; record < nodes.length; record++)
    if (nodes[record] >= 0) corners[record] = smoothing.atNode(nodes[record]);
  middles.fill(Number.NaN);
  // Backwards, so that a face's last corner is known at its first.
  for (let to = nodes.length - 1, last = to; to > 0; to--) {
    if (nodes[to] < 0) {
      last = to - 1;
      continue;
    }
    const from = nodes[to - 1] < 0 ? last : to - 1;
    const square = (records[4 * to] - records[4 * from]) ** 2 + (records[4 * to + 1] - records[4 * from + 1]) ** 2;
    if (square > SHORT_EDGE ** 2) middles[to] = smoothing.atMiddle(nodes[from], nodes[to], corners[from], corners[to]);
  }
  return { corners, middles };
}

function compute(sampler: CellSampler, view: CellView): ShownCells {
  const { mesh, values, interpolation, merging } = sampler;
  const { buckets, bins } = view;
  const own = ownValues(mesh, values);
  const onFaces = mesh.location === "face";
  const smooths = onFaces && interpolation !== "nearest" && (buckets || bins?.blends.length);
  const smoothing = smooths ? new Smoothing(mesh, own, true) : undefined;
  // A face's own value is what counts for the lowest, the highest and the commonest.
  const smoothAtNode =
    smoothing && (merging?.rule.statistic ?? "mean") === "mean"
      ? (node: number, face: number): number => (Number.isFinite(own[face]) ? smoothing.atNode(node) : Number.NaN)
      : undefined;
  const sources = bins ? withBlends(bins, own, onFaces ? smoothAtNode : (node) => own[node]) : own;
  const merged = bins && mergedInBins(bins, sources, merging);
  return {
    faces: buckets && onFaces ? gathered(own, buckets.faces) : undefined,
    corners: buckets && !onFaces ? gathered(own, buckets.nodes) : undefined,
    ...(buckets && smoothing && smoothed(smoothing, own, buckets)),
    merged,
    peaks: merged ? peaksInBins(mesh, view, sources, merged.values, merging) : [],
  };
}

const results = new WeakMap<CellView, WeakMap<FloatArray, Map<string, WeakRef<ShownCells>>>>();
/** Keeps the latest alive. Those of other time steps may go, though their values are still in the cache. */
const latest = new WeakMap<CellView, ShownCells[]>();
const KEPT_RESULTS = 6;

export function shownCells(sampler: CellSampler, view: CellView): ShownCells {
  const ofView = results.get(view) ?? new WeakMap();
  const known = ofView.get(sampler.values) ?? new Map();
  // The view stands for the interpolation.
  const key = JSON.stringify(sampler.merging ?? null);
  const shown: ShownCells = known.get(key)?.deref() ?? compute(sampler, view);
  results.set(view, ofView.set(sampler.values, known.set(key, new WeakRef(shown))));
  latest.set(view, [shown, ...(latest.get(view) ?? []).filter((other) => other !== shown)].slice(0, KEPT_RESULTS));
  return shown;
}

/** The face or node of the peak that is drawn at a point, in data coordinates. */
export function peakNear(sampler: CellSampler, viewing: Viewing, point: Point): number | undefined {
  const view = cellViewOf(sampler.mesh, sampler.interpolation, viewing);
  const pointer = viewing.space.toPage(point);
  if (!view || !pointer) return undefined;
  return shownCells(sampler, view).peaks.findLast(({ at }) =>
    pagesOfPeak(sampler.mesh, viewing, at).some((page) => distanceBetween(page, pointer) <= PEAK_REACH),
  )?.source;
}
