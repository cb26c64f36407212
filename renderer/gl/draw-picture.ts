import type { LabelPlacer } from "../../src/plot/drawing/label-placer.ts";
import type { Mark, Rect } from "../../src/plot/drawing/marks.ts";
import { intersection, pageOfSize } from "../../src/plot/drawing/marks.ts";
import type { FieldLayer, Panel, Picture } from "../../src/plot/figure/picture.ts";
import { isolineMarks, needsTracing } from "../../src/plot/layers/tracing/isoline-marks.ts";
import { drawDotLayer } from "./dot-layer.ts";
import { drawFieldLayer } from "./field-layer.ts";
import type { Gpu } from "./gpu.ts";
import type { Sampled } from "./sample-layer.ts";
import { readSampled, sampleLayer } from "./sample-layer.ts";
import { drawSegmentLayer } from "./segment-layer.ts";
import { drawStrokeLayer } from "./stroke-layer.ts";

/** A frame in device pixels, from the lower left of the part of the page that the canvas shows. */
export function viewportOf(part: Rect, frame: Rect, pixelRatio: number): Rect {
  const [x, y, width, height, full] = [frame.x - part.x, frame.y - part.y, frame.width, frame.height, part.height].map(
    (length) => Math.round(length * pixelRatio),
  );
  return { x, y: full - y - height, width, height };
}

/** A frame that shifts a little as its tick labels change mostly keeps its canvas. In device pixels. */
const CANVAS_STEP = 16;

/** The part of the page that the panels' layers can touch, on whole device pixels. */
export function drawnPart({ panels, width, height }: Picture, pixelRatio: number): Rect {
  const frames = panels.filter(({ layers }) => layers.length).map(({ frame }) => frame);
  const step = CANVAS_STEP / pixelRatio;
  const span = (start: "x" | "y", length: "width" | "height", page: number): number[] => {
    const low = Math.max(0, step * Math.floor(Math.min(page, ...frames.map((frame) => frame[start])) / step));
    const high = step * Math.ceil(Math.max(0, ...frames.map((frame) => frame[start] + frame[length])) / step);
    return [low, Math.max(step, Math.min(page, high) - low)];
  };
  const [[x, across], [y, down]] = [span("x", "width", width), span("y", "height", height)];
  return { x, y, width: across, height: down };
}

export interface DrawOptions {
  /** Draw only this part of the page. It must lie on whole device pixels. */
  part?: Rect;
  /** Leave out the lines that `tracedMarks` gives. */
  traced?: boolean;
}

/** Draws a picture's layers on the GPU's canvas. */
export function drawPicture(
  gpu: Gpu,
  picture: Picture,
  pixelRatio: number,
  { part = pageOfSize(picture), traced }: DrawOptions = {},
): void {
  gpu.beginFrame({ width: Math.round(part.width * pixelRatio), height: Math.round(part.height * pixelRatio) });
  for (const panel of picture.panels) {
    const frame = intersection(panel.frame, part, 0.5 / pixelRatio);
    if (!frame) continue;
    const surface = { gpu, frame, whole: panel.frame, viewport: viewportOf(part, frame, pixelRatio), pixelRatio };
    for (const layer of panel.layers) {
      if (layer.kind === "field") drawFieldLayer(surface, layer, !(traced && needsTracing(layer)));
      else if (layer.kind === "dots") drawDotLayer(surface, layer);
      else if (layer.kind === "segments") drawSegmentLayer(surface, layer);
      else drawStrokeLayer(surface, layer);
    }
  }
  gpu.endFrame();
  gpu.flush();
}

const MAX_TRACED_SIDE = 3072;

/** A layer's samples, at up to `pixelRatio`, to be read back. */
export function sampleForTracing(gpu: Gpu, layer: FieldLayer, frame: Rect, pixelRatio: number): Sampled {
  const ratio = Math.min(pixelRatio, MAX_TRACED_SIDE / Math.max(frame.width, frame.height));
  return sampleLayer(gpu, layer, frame, {
    width: Math.ceil(frame.width * ratio - 0.01),
    height: Math.ceil(frame.height * ratio - 0.01),
  });
}

/** The lines with dashes or labels, which the shader cannot draw. Their labels take room from `placer`. */
export function tracedMarks(gpu: Gpu, panels: Panel[], placer: LabelPlacer, pixelRatio: number): Mark[] {
  return panels.flatMap(({ layers, frame }) =>
    layers.flatMap((layer) =>
      layer.kind === "field" && needsTracing(layer)
        ? isolineMarks(layer, readSampled(sampleForTracing(gpu, layer, frame, pixelRatio)), frame, placer)
        : [],
    ),
  );
}
