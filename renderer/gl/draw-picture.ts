import type { Mark } from "../../src/plot/drawing/marks.ts";
import type { Picture } from "../../src/plot/picture.ts";
import { drawDotLayer } from "./dot-layer.ts";
import { drawFieldLayer } from "./field-layer.ts";
import type { Gpu } from "./gpu.ts";

/** Draws a picture's layers on the GPU's canvas. Returns the marks that come out of them: traced lines and labels. */
export function drawPicture(gpu: Gpu, picture: Picture, pixelRatio: number, draft = false): Mark[] {
  const device = (length: number): number => Math.round(length * pixelRatio);
  const size = { width: device(picture.width), height: device(picture.height) };
  const placer = draft ? undefined : picture.placer.fork();
  gpu.beginFrame(size);
  const marks = picture.panels.flatMap((panel) => {
    const { x, y, width, height } = panel.frame;
    const viewport = {
      x: device(x),
      y: size.height - device(y) - device(height),
      width: device(width),
      height: device(height),
    };
    const surface = { gpu, frame: panel.frame, viewport, pixelRatio, placer };
    return panel.layers.flatMap((layer) => {
      if (layer.kind === "field") return drawFieldLayer(surface, layer);
      drawDotLayer(surface, layer);
      return [];
    });
  });
  gpu.endFrame();
  return marks;
}
