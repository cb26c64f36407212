import type { Rect } from "../../src/plot/drawing/marks.ts";
import type { FieldLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";
import type { Gpu } from "./gpu.ts";
import { paintTables } from "./paint-tables.ts";
import type { Sampled } from "./sample-layer.ts";
import { sampleDerived, sampleLayer } from "./sample-layer.ts";
import type { Binding } from "./space-binding.ts";

/** A slope that crosses the whole range in this share of the frame is lit as if it stood at 45 degrees. */
const RELIEF_RUN = 0.3;

/** One panel of the frame that is being drawn. */
export interface Surface {
  gpu: Gpu;
  frame: Rect;
  /** The frame in device pixels, from the canvas's lower left. */
  viewport: Rect;
  pixelRatio: number;
  /** The panel's frame, where `frame` is only the part of it that a tile shows. */
  whole: Rect;
}

export function bindPaint(gpu: Gpu, paint: Paint, normaliser: Normaliser, pixelRatio: number): Omit<Binding, "slots"> {
  const { bands, palette, numbers, defines } = paintTables(paint, normaliser, pixelRatio);
  return {
    defines,
    uniforms: {
      ...numbers,
      bands: gpu.table("bands", bands.data, bands.width),
      palette: gpu.table("palette", palette.data, palette.width),
    },
  };
}

function paintField(
  { gpu, viewport, pixelRatio, whole }: Surface,
  { field: { buffer: field, normaliser }, region }: Sampled,
  paint: Paint,
): void {
  const { defines, uniforms } = bindPaint(gpu, paint, normaliser, pixelRatio);
  const azimuth = ((paint.relief ?? 0) * Math.PI) / 180;
  const strength =
    (RELIEF_RUN * pixelRatio * Math.sqrt(whole.width * whole.height)) /
    (normaliser.apply(paint.range[1]) - normaliser.apply(paint.range[0]));
  gpu.run({
    fragment: "layers/field.frag.glsl",
    defines: [
      ...defines,
      paint.lines.length > 0 && "LINES",
      paint.relief !== undefined && "RELIEF",
      region && "REGION",
    ],
    target: viewport,
    uniforms: {
      ...uniforms,
      ...(region && { region: region.buffer }),
      field,
      fieldSize: [viewport.width, viewport.height],
      origin: [viewport.x, viewport.y],
      pixelRatio,
      light: [strength * Math.sin(azimuth), strength * Math.cos(azimuth)],
    },
  });
}

/** Samples the layer into a buffer and paints it. */
export function drawFieldLayer(surface: Surface, layer: FieldLayer, withLines = true): void {
  const sampled = sampleLayer(surface.gpu, layer, surface.frame, surface.viewport);
  paintField(surface, sampled, withLines ? layer.paint : { ...layer.paint, lines: [] });
  for (const { expression, paint, whole } of layer.derived ?? []) {
    const field = sampleDerived(sampled.field, "derived", expression, Normaliser.for(paint));
    paintField(surface, { field, region: whole ? undefined : sampled.region }, paint);
  }
}
