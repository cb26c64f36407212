// The values that a view of a mesh needs. They are all that a new time step sends to the GPU.
import { nodeCount, ownValues } from "../../mesh/cell-mesh.ts";
import { nodeValues } from "../../mesh/cell-values.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { distanceBetween, type Point } from "../drawing/marks.ts";
import { withBlends } from "./cell-bins.ts";
import { type Merged, mergedInBins } from "./cell-means.ts";
import { type CellPeak, peaksInBins } from "./cell-peaks.ts";
import { type CellView, cellViewOf } from "./cell-view.ts";
import type { Viewing } from "./fineness.ts";
import type { CellSampler } from "./sampler.ts";

/** The pointer picks a peak from this many pixels away. */
const PEAK_REACH = 2;

export interface ShownCells {
  /** For each face of the buckets, and for each of their records. */
  faces?: FloatArray;
  corners?: FloatArray;
  merged?: Merged;
  peaks: CellPeak[];
}

function gathered(like: FloatArray, places: Int32Array, valueAt: (place: number) => number): FloatArray {
  const values = allocateLike(like, places.length) as FloatArray;
  for (let i = 0; i < places.length; i++) if (places[i] >= 0) values[i] = valueAt(places[i]);
  return values;
}

function cornerValues({ mesh, values }: CellSampler, nodes: Int32Array): FloatArray {
  const valueAt = nodeValues(mesh, values);
  if (mesh.location === "node") return gathered(values, nodes, valueAt);
  const [known, means] = [new Uint8Array(nodeCount(mesh)), new Float64Array(nodeCount(mesh))];
  return gathered(values, nodes, (node) => {
    if (!known[node]) means[node] = valueAt(node);
    known[node] = 1;
    return means[node];
  });
}

function compute(sampler: CellSampler, view: CellView): ShownCells {
  const { mesh, values, interpolation, merging } = sampler;
  const { buckets, bins } = view;
  const own = ownValues(mesh, values);
  const onFaces = mesh.location === "face";
  const sources = bins ? withBlends(bins, own) : own;
  const merged = bins && mergedInBins(bins, sources, merging);
  return {
    faces: buckets && onFaces ? gathered(own, buckets.faces, (face) => own[face]) : undefined,
    corners: buckets && (!onFaces || interpolation !== "nearest") ? cornerValues(sampler, buckets.nodes) : undefined,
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
  const key = JSON.stringify([sampler.merging, sampler.interpolation === "nearest"]);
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
  return shownCells(sampler, view).peaks.findLast(({ at }) => {
    const page = viewing.space.toPage(at);
    return page && distanceBetween(page, pointer) <= PEAK_REACH;
  })?.source;
}
