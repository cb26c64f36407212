import type { Texture2D } from "regl";
import type { FloatArray } from "../../src/model/values.ts";
import { gridLookups } from "../../src/plot/sampling/lookup.ts";
import type { GridSampler } from "../../src/plot/sampling/sampler.ts";
import type { Binding, SampleTarget } from "./space-binding.ts";

/** Runs the grid shader, with `placing` to find each pixel's place in the grid. */
export function runGridPass(
  { gpu, buffer, normaliser }: SampleTarget,
  { grid, interpolation }: Omit<GridSampler, "kind">,
  placing: Binding,
): void {
  const { values, companion, x, y } = grid;
  const [width, height] = [x.indices.length, y.indices.length];
  const upload = (array: FloatArray): Texture2D =>
    gpu.dataTexture(array, normaliser.key, { width, height }, () => normaliser.applyToAll(array));
  gpu.run({
    fragment: "sampling/grid.frag.glsl",
    slots: placing.slots,
    defines: [interpolation.toUpperCase(), companion && "COMPANION", ...placing.defines],
    target: buffer,
    uniforms: {
      grid: upload(values),
      ...(companion && { companion: upload(companion) }),
      gridSize: [width, height],
      ...placing.uniforms,
    },
  });
}

export function sampleGrid(target: SampleTarget, sampler: GridSampler): void {
  const { gpu, space, frame, size } = target;
  const [x, y] = [space.x.cutTo([frame.x, frame.x + frame.width]), space.y.cutTo([frame.y + frame.height, frame.y])];
  const [columns, rows] = gridLookups(sampler, x, y, size.width, size.height);
  runGridPass(target, sampler, {
    slots: { place: "spaces/plane-grid.glsl" },
    defines: [],
    uniforms: {
      xLookup: gpu.table("xLookup", columns.data, columns.width),
      yLookup: gpu.table("yLookup", rows.data, rows.width),
    },
  });
}
