import type { LabelPlacer } from "../../src/plot/drawing/label-placer.ts";
import type { Mark, Rect } from "../../src/plot/drawing/marks.ts";
import { isolineMarks, needsTracing } from "../../src/plot/isolines/isoline-marks.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";
import type { FieldLayer } from "../../src/plot/picture.ts";
import type { Gpu } from "./gpu.ts";
import { paintTables } from "./paint-tables.ts";
import type { Sampled } from "./sample-layer.ts";
import { readSampled, sampleDerived, sampleLayer } from "./sample-layer.ts";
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
  /** Undefined in a draft, which leaves out dashes and labels. */
  placer: LabelPlacer | undefined;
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
  { gpu, viewport, pixelRatio }: Surface,
  { field: { buffer: field, normaliser }, region }: Sampled,
  paint: Paint,
): void {
  const { defines, uniforms } = bindPaint(gpu, paint, normaliser, pixelRatio);
  const azimuth = ((paint.relief ?? 0) * Math.PI) / 180;
  const strength =
    (RELIEF_RUN * Math.sqrt(viewport.width * viewport.height)) /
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

/** Samples the layer into a buffer and paints it. Returns what of it must be drawn as vectors. */
export function drawFieldLayer(surface: Surface, layer: FieldLayer): Mark[] {
  const { gpu, frame, viewport, placer } = surface;
  const sampled = sampleLayer(gpu, layer, frame, viewport);
  const traced = placer && needsTracing(layer);
  paintField(surface, sampled, traced ? { ...layer.paint, lines: [] } : layer.paint);
  for (const { expression, paint, whole } of layer.derived ?? []) {
    const field = sampleDerived(sampled.field, "derived", expression, Normaliser.for(paint));
    paintField(surface, { field, region: whole ? undefined : sampled.region }, paint);
  }
  return traced ? isolineMarks(layer, readSampled(sampled), frame, placer) : [];
}
