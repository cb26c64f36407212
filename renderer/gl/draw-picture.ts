import type { Mark, Rect, Size } from "../../src/plot/drawing/marks.ts";
import type { Picture } from "../../src/plot/picture.ts";
import { drawDotLayer } from "./dot-layer.ts";
import { drawFieldLayer } from "./field-layer.ts";
import type { Gpu } from "./gpu.ts";
import { drawStrokeLayer } from "./stroke-layer.ts";

/** A frame in device pixels, from the canvas's lower left. */
export function viewportOf(page: Size, frame: Rect, pixelRatio: number): Rect {
  const [x, y, width, height, full] = [frame.x, frame.y, frame.width, frame.height, page.height].map((length) =>
    Math.round(length * pixelRatio),
  );
  return { x, y: full - y - height, width, height };
}

/** Draws a picture's layers on the GPU's canvas. Returns the marks that come out of them: traced lines and labels. */
export function drawPicture(gpu: Gpu, picture: Picture, pixelRatio: number, draft = false): Mark[] {
  const device = (length: number): number => Math.round(length * pixelRatio);
  const size = { width: device(picture.width), height: device(picture.height) };
  const placer = draft ? undefined : picture.placer.fork();
  gpu.beginFrame(size);
  const marks = picture.panels.flatMap((panel) => {
    const viewport = viewportOf(picture, panel.frame, pixelRatio);
    const surface = { gpu, frame: panel.frame, viewport, pixelRatio, placer };
    return panel.layers.flatMap((layer) => {
      if (layer.kind === "field") return drawFieldLayer(surface, layer);
      if (layer.kind === "dots") drawDotLayer(surface, layer);
      else drawStrokeLayer(surface, layer);
      return [];
    });
  });
  gpu.endFrame();
  return marks;
}
