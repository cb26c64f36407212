import type { Framebuffer2D } from "regl";
import type { LabelPlacer } from "../../src/plot/drawing/label-placer.ts";
import type { Mark, Rect } from "../../src/plot/drawing/marks.ts";
import { isolineMarks, needsTracing } from "../../src/plot/isolines/isoline-marks.ts";
import type { Raster } from "../../src/plot/isolines/trace.ts";
import { Normaliser } from "../../src/plot/paint/normaliser.ts";
import type { Paint } from "../../src/plot/paint/paint.ts";
import type { FieldLayer, Panel } from "../../src/plot/picture.ts";
import type { Gpu } from "./gpu.ts";
import { paintTables } from "./paint-tables.ts";
import { type SampleTarget, sampleGrid } from "./sample-grid.ts";

/** A slope that crosses the whole range in this share of the frame is lit as if it stood at 45 degrees. */
const RELIEF_RUN = 0.3;

/** One panel of the frame that is being drawn. */
export interface Surface {
  gpu: Gpu;
  panel: Panel;
  /** The panel's frame in device pixels, from the canvas's lower left. */
  viewport: Rect;
  pixelRatio: number;
  /** Undefined in a draft, which leaves out dashes and labels. */
  placer: LabelPlacer | undefined;
}

function readRaster({ gpu, viewport: { width, height } }: Surface, framebuffer: Framebuffer2D): Raster {
  const data = new Float32Array(4 * width * height);
  gpu.regl.read({ framebuffer, data, x: 0, y: 0, width, height });
  return { data, width, height };
}

function paintField(
  { gpu, viewport, pixelRatio }: Surface,
  field: Framebuffer2D,
  paint: Paint,
  normaliser: Normaliser,
): void {
  const { levels, palette, numbers, defines } = paintTables(paint, normaliser, pixelRatio);
  const azimuth = ((paint.relief ?? 0) * Math.PI) / 180;
  const strength = (RELIEF_RUN * Math.sqrt(viewport.width * viewport.height)) / (numbers.range[1] - numbers.range[0]);
  gpu.run({
    fragment: "layers/field.frag.glsl",
    defines: [...defines, paint.lines.length > 0 && "LINES", paint.relief !== undefined && "RELIEF"],
    target: viewport,
    uniforms: {
      ...numbers,
      levels: gpu.table("levels", levels.data, levels.width),
      palette: gpu.table("palette", palette.data, palette.width),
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
  const { gpu, panel, viewport, placer } = surface;
  const normaliser = Normaliser.for(layer.paint);
  const buffer = gpu.floatBuffer("field", viewport);
  const target: SampleTarget = { gpu, buffer, size: viewport, space: panel.space, normaliser };
  for (const sampler of layer.samplers) sampleGrid(target, sampler);
  const traced = placer && needsTracing(layer);
  paintField(surface, buffer, traced ? { ...layer.paint, lines: [] } : layer.paint, normaliser);
  return traced ? isolineMarks(layer, readRaster(surface, buffer), panel.frame, placer) : [];
}
