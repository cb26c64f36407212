import { curvatureOf } from "../../src/plot/sampling/cell-charts.ts";
import { type CellPeak, pagesOfPeak } from "../../src/plot/sampling/cell-peaks.ts";
import { BUCKET, type Raster } from "../../src/plot/sampling/cell-rasters.ts";
import { shownCells } from "../../src/plot/sampling/cell-shown.ts";
import { type CellView, cellViewOf } from "../../src/plot/sampling/cell-view.ts";
import { FEW_PEAKS } from "../../src/plot/sampling/merged.ts";
import type { CellSampler } from "../../src/plot/sampling/sampler.ts";
import { bindCharts } from "./cell-charts.ts";
import type { SampleTarget } from "./space-binding.ts";

function rasterTable({ charts, buckets, bins }: CellView): Float32Array {
  const boxOf = (raster?: Raster): number[] =>
    raster ? [raster.left, raster.bottom, raster.columns, raster.rows] : [0, 0, 0, 0];
  return Float32Array.from(
    charts.boxes.flatMap((_, chart) => {
      const rasters = [buckets?.rasters[chart], bins?.rasters[chart]];
      return [...rasters.flatMap(boxOf), ...rasters.map((raster) => raster?.start ?? 0), 0, 0];
    }),
  );
}

function drawPeaks(target: SampleTarget, { mesh, coarseness = 1 }: CellSampler, peaks: CellPeak[]): void {
  const { gpu, buffer, frame, normaliser } = target;
  const points = peaks.flatMap(({ at, value }) =>
    pagesOfPeak(mesh, target, at).flatMap(([x, y]) => [
      (2 * (x - frame.x)) / frame.width - 1,
      1 - (2 * (y - frame.y)) / frame.height,
      normaliser.apply(value),
    ]),
  );
  if (!points.length) return;
  const peak = gpu.dataBuffer(peaks, "peaks", () => new Float32Array(points.length));
  // Their number changes with the view.
  peak(Float32Array.from(points));
  gpu.run({
    fragment: "sampling/cell-peaks.frag.glsl",
    target: buffer,
    uniforms: { size: coarseness * (peaks.length <= FEW_PEAKS ? 2 : 1) },
    geometry: {
      vertex: "sampling/cell-peaks.vert.glsl",
      primitive: "points",
      count: points.length / 3,
      attributes: { peak: { buffer: peak, size: 3 } },
    },
  });
}

export function sampleCells(target: SampleTarget, sampler: CellSampler): void {
  const { gpu, buffer, frame, size, space, normaliser } = target;
  const { mesh, interpolation, wireframe, coarseness = 1 } = sampler;
  const pixelRatio = size.width / frame.width;
  const view = cellViewOf(mesh, interpolation, { frame, space, pixelRatio: pixelRatio / coarseness });
  if (!view?.buckets && !view?.bins) return;
  const { charts, buckets } = view;
  const { faces, corners, middles, merged, peaks } = shownCells(sampler, view);
  const placing = bindCharts(target, charts);
  const longer = Math.max(...charts.texel);
  gpu.run({
    fragment: "sampling/cells.frag.glsl",
    slots: placing.slots,
    defines: [
      ...placing.defines,
      ...(buckets
        ? [
            "BUCKETS",
            `BUCKET ${BUCKET.toFixed(1)}`,
            buckets.nodes.length === 4 * buckets.faces.length && "TRIANGLES",
            faces && "ON_FACES",
            interpolation === "nearest" && "NEAREST",
            wireframe && "WIREFRAME",
          ]
        : []),
      merged && "BINS",
      merged?.stepped && "STEPPED",
    ],
    target: buffer,
    uniforms: {
      ...placing.uniforms,
      curvature: curvatureOf(charts),
      rasters: gpu.table("rasters", rasterTable(view), 3),
      ...(buckets && {
        buckets: gpu.list(buckets.buckets, 4),
        entries: gpu.list(buckets.entries, 4),
        records: gpu.list(buckets.records, 4),
        aspect: charts.texel.map((steps) => steps / longer),
        wireWidth: (wireframe?.width ?? 0) * (target.pixelRatio ?? pixelRatio),
      }),
      ...(faces && { faceValues: gpu.list(faces, 1, normaliser) }),
      ...(corners && { cornerValues: gpu.list(corners, 1, normaliser) }),
      ...(middles && { middleValues: gpu.list(middles, 1, normaliser) }),
      ...(merged && { bins: gpu.list(merged.values, 1, normaliser) }),
    },
  });
  drawPeaks(target, sampler, peaks);
}
