// Sorts the faces in view into those that can be seen and those that are merged. So the GPU holds about as many faces as
// there are pixels, whatever the mesh's size, and holds them relative to the view, where float32 is enough.
import { type CellMesh, faceCount, nodeCount } from "../../mesh/cell-mesh.ts";
import { type Bins, BinWriter } from "./cell-bins.ts";
import { type Buckets, BucketWriter } from "./cell-buckets.ts";
import { type CellSight, type Charts, cellSightOf, chartsFor, covers, curvatureOf } from "./cell-charts.ts";
import { binRasters, bucketRasters } from "./cell-rasters.ts";
import { type Output, overflows, Sweep } from "./cell-sweep.ts";
import type { Viewing } from "./fineness.ts";
import type { Interpolation } from "./sampler.ts";

/** Earlier views are kept for the panels of one picture and for a zoom to and fro, up to these. */
const KEPT_VIEWS = 8;
const KEPT_BYTES = 2 ** 27;

export interface CellView {
  charts: Charts;
  buckets?: Buckets;
  bins?: Bins;
}

function build(mesh: CellMesh, sight: CellSight, blends: boolean, coarseness = 1): CellView {
  const charts = chartsFor(mesh, sight, coarseness);
  const onNodes = mesh.location === "node";
  const output: Output = {
    buckets: new BucketWriter(bucketRasters(charts.boxes)),
    bins: new BinWriter(binRasters(charts.boxes, curvatureOf(charts)), onNodes ? nodeCount(mesh) : faceCount(mesh)),
    binnedBy: new Uint8Array(onNodes ? nodeCount(mesh) : 0),
    blends,
    thinSamples: 0,
  };
  for (const [chart, box] of charts.boxes.entries()) {
    output.bins.nextChart();
    for (const turns of mesh.period ? [-1, 0, 1] : [0]) if (box) new Sweep(mesh, charts, output, chart, turns).run();
  }
  if (overflows(output)) return build(mesh, sight, blends, 2 * coarseness);
  return { charts, buckets: output.buckets.finish(), bins: output.bins.finish() };
}

const bytesOf = ({ buckets, bins }: CellView): number =>
  [...Object.values(buckets ?? {}), ...Object.values(bins ?? {})].reduce(
    (total, part) => total + (ArrayBuffer.isView(part) ? part.byteLength : 0),
    0,
  );

const views = new WeakMap<CellMesh, { key: string; view: CellView }[]>();

/** The same one while the scale holds and a pan stays near. Undefined where nothing is in view. */
export function cellViewOf(mesh: CellMesh, interpolation: Interpolation, viewing: Viewing): CellView | undefined {
  const sight = mesh.location === "edge" ? undefined : cellSightOf(mesh, viewing);
  if (!sight) return undefined;
  const blends = interpolation !== "nearest";
  const key = `${sight.texel} ${blends}`;
  const kept = views.get(mesh) ?? [];
  const found = kept.find((other) => other.key === key && covers(other.view.charts, sight)) ?? {
    key,
    view: build(mesh, sight, blends),
  };
  let room = KEPT_BYTES;
  const others = kept.filter((other) => {
    if (other !== found) room -= bytesOf(other.view);
    return other !== found && room > 0;
  });
  views.set(mesh, [found, ...others].slice(0, KEPT_VIEWS));
  return found.view;
}
