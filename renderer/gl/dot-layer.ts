import type { DotLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Surface } from "./field-layer.ts";
import { bindPaint } from "./field-layer.ts";
import { bindForward } from "./space-binding.ts";

export function drawDotLayer(
  { gpu, frame, viewport, pixelRatio }: Surface,
  { space, dots, paint, scale, rimmed }: DotLayer,
): void {
  const { vertices, values, radii } = dots;
  const normaliser = Normaliser.for(paint);
  const [forward, painting] = [bindForward(space, frame, dots), bindPaint(gpu, paint, normaliser, pixelRatio)];
  gpu.run({
    fragment: "layers/dots.frag.glsl",
    slots: forward.slots,
    defines: [...forward.defines, ...painting.defines, radii && "SIZED", rimmed && "RIMMED"],
    target: viewport,
    uniforms: {
      ...forward.uniforms,
      ...painting.uniforms,
      scale: scale * pixelRatio,
      ...(rimmed && { rimWidth: pixelRatio }),
    },
    geometry: {
      vertex: "layers/dots.vert.glsl",
      primitive: "points",
      count: values.length,
      attributes: {
        vertex: { buffer: gpu.dataBuffer(vertices, "buffer", () => vertices), size: 3, stride: 16 },
        value: {
          buffer: gpu.dataBuffer(values, `buffer ${normaliser.key}`, () => normaliser.applyToAll(values)),
          size: 1,
        },
        ...(radii && { radius: { buffer: gpu.dataBuffer(radii, "buffer", () => radii), size: 1 } }),
      },
    },
  });
}
