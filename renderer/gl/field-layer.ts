import type { Rect } from "../../src/plot/drawing/marks.ts";
import type { FieldLayer } from "../../src/plot/figure/picture.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";
import { type CellSampler, wireframeOf } from "../../src/plot/sampling/sampler.ts";
import type { Gpu } from "./gpu.ts";
import { colorUniform, paintTables } from "./paint-tables.ts";
import { bindGrid } from "./sample-grid.ts";
import type { Sampled } from "./sample-layer.ts";
import { sampleDerived, sampleLayer, samplersInView } from "./sample-layer.ts";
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

/** Supplies the values from buffers. */
function bindSampled({ field, region }: Sampled, wireframe?: CellSampler["wireframe"]): Binding {
  return {
    slots: { field: "sampling/buffered-field.glsl" },
    defines: [region && "REGION", wireframe && "WIREFRAME"],
    uniforms: {
      field: field.buffer,
      ...(region && { region: region.buffer }),
      ...(wireframe && { wireColor: colorUniform(wireframe.color) }),
    },
  };
}

function paintField(
  { gpu, viewport, pixelRatio, whole }: Surface,
  values: Binding,
  normaliser: Normaliser,
  paint: Paint,
): void {
  const { defines, uniforms } = bindPaint(gpu, paint, normaliser, pixelRatio);
  const azimuth = ((paint.relief ?? 0) * Math.PI) / 180;
  const strength =
    (RELIEF_RUN * pixelRatio * Math.sqrt(whole.width * whole.height)) /
    (normaliser.apply(paint.range[1]) - normaliser.apply(paint.range[0]));
  gpu.run({
    fragment: "layers/field.frag.glsl",
    defines: [...defines, paint.lines.length > 0 && "LINES", paint.relief !== undefined && "RELIEF", ...values.defines],
    slots: values.slots,
    target: viewport,
    uniforms: {
      ...uniforms,
      ...values.uniforms,
      fieldSize: [viewport.width, viewport.height],
      origin: [viewport.x, viewport.y],
      pixelRatio,
      light: [strength * Math.sin(azimuth), strength * Math.cos(azimuth)],
    },
  });
}

/** Paints the layer, from a buffer of its samples unless it is one grid and no pixel needs its neighbours. */
export function drawFieldLayer(surface: Surface, layer: FieldLayer, withLines = true): void {
  const { gpu, frame, viewport } = surface;
  const { space, region, derived = [] } = layer;
  const paint = withLines ? layer.paint : { ...layer.paint, lines: [] };
  const normaliser = Normaliser.for(paint);
  const [first, ...others] = samplersInView(layer);
  const plain = !paint.lines.length && paint.relief === undefined && !region && !derived.length;
  if (plain && first?.kind === "grid" && !others.length) {
    const grid = bindGrid({ gpu, frame, size: viewport, space, normaliser }, first);
    paintField(surface, { ...grid, slots: { ...grid.slots, field: "sampling/grid-field.glsl" } }, normaliser, paint);
    return;
  }
  const sampled = sampleLayer(gpu, layer, frame, viewport);
  paintField(surface, bindSampled(sampled, wireframeOf(layer.samplers)), normaliser, paint);
  for (const { expression, paint, whole } of derived) {
    const field = sampleDerived(sampled.field, "derived", expression, Normaliser.for(paint));
    paintField(surface, bindSampled({ field, region: whole ? undefined : sampled.region }), field.normaliser, paint);
  }
}
