import type { Framebuffer2D, Texture2D } from "regl";
import type { FloatArray } from "../../src/model/values.ts";
import type { Size } from "../../src/plot/drawing/marks.ts";
import type { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Space } from "../../src/plot/picture.ts";
import { gridLookups } from "../../src/plot/sampling/lookup.ts";
import type { GridSampler } from "../../src/plot/sampling/sampler.ts";
import type { Gpu } from "./gpu.ts";

/** Where and how a layer's samplers write. */
export interface SampleTarget {
  gpu: Gpu;
  buffer: Framebuffer2D;
  size: Size;
  space: Space;
  normaliser: Normaliser;
}

export function sampleGrid({ gpu, buffer, size, space, normaliser }: SampleTarget, sampler: GridSampler): void {
  const { values, companion, x, y } = sampler.grid;
  const [width, height] = [x.indices.length, y.indices.length];
  const upload = (array: FloatArray): Texture2D =>
    gpu.dataTexture(array, normaliser.key, { width, height }, () => normaliser.applyToAll(array));
  const [columns, rows] = gridLookups(sampler, space.x, space.y, size.width, size.height);
  gpu.run({
    fragment: "sampling/grid.frag.glsl",
    slots: { space: "spaces/plane-grid.glsl" },
    defines: [sampler.interpolation.toUpperCase(), companion && "COMPANION"],
    target: buffer,
    uniforms: {
      grid: upload(values),
      ...(companion && { companion: upload(companion) }),
      gridSize: [width, height],
      xLookup: gpu.table("xLookup", columns.data, columns.width),
      yLookup: gpu.table("yLookup", rows.data, rows.width),
    },
  });
}
