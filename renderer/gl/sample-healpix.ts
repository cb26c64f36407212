import type { HealpixSampler } from "../../src/plot/sampling/sampler.ts";
import type { SampleTarget } from "./space-binding.ts";
import { bindSpace } from "./space-binding.ts";

export function sampleHealpix(
  target: SampleTarget,
  { nside, nested, values, tiles, interpolation }: HealpixSampler,
): void {
  const { gpu, buffer, normaliser } = target;
  const { slots, defines, uniforms } = bindSpace(target);
  gpu.run({
    fragment: "sampling/healpix.frag.glsl",
    slots,
    defines: [...defines, interpolation.toUpperCase(), nested && "NESTED", tiles && "TILED"],
    target: buffer,
    uniforms: {
      ...uniforms,
      nside,
      values: gpu.list(values, 1, normaliser),
      ...(tiles && { slots: gpu.list(tiles.slots, 1), tileSide: tiles.side }),
    },
  });
}
