import type { Mark } from "../../src/plot/drawing/marks.ts";
import type { Picture } from "../../src/plot/picture.ts";
import { Marks } from "../drawing/marks.tsx";
import { drawPicture } from "../gl/draw-picture.ts";
import { sharedGpu } from "../gl/shared-gpu.ts";
import { svgText } from "./svg-text.tsx";

async function drawMarks(
  context: OffscreenCanvasRenderingContext2D,
  { width, height }: Picture,
  marks: Mark[],
): Promise<void> {
  if (!marks.length) return;
  const text = await svgText({ width, height }, <Marks marks={marks} />);
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([text], { type: "image/svg+xml" }));
  await image.decode();
  context.drawImage(image, 0, 0, context.canvas.width, context.canvas.height);
  URL.revokeObjectURL(image.src);
}

/** The picture in pixels: the same GPU passes and the same SVG as in the window, laid over one another. */
export async function rasterise(picture: Picture, pixelRatio: number): Promise<OffscreenCanvas> {
  const canvas = new OffscreenCanvas(Math.round(picture.width * pixelRatio), Math.round(picture.height * pixelRatio));
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(`a picture of ${canvas.width}x${canvas.height} pixels is too large`);
  if (picture.background) {
    context.fillStyle = picture.background;
    context.fillRect(0, 0, canvas.width, canvas.height);
  }
  await drawMarks(context, picture, picture.backdrop);
  if (picture.panels.some(({ solid }) => solid)) {
    const solids = new (await import("../scene/solid-renderer.ts")).SolidRenderer();
    solids.draw(picture, pixelRatio);
    context.drawImage(solids.canvas, 0, 0);
    solids.dispose();
  }
  let traced: Mark[] = [];
  if (picture.panels.some(({ layers }) => layers.length)) {
    traced = drawPicture(sharedGpu(), picture, pixelRatio);
    context.drawImage(sharedGpu().canvas, 0, 0);
  }
  await drawMarks(context, picture, [...traced, ...picture.panels.flatMap(({ marks }) => marks), ...picture.marks]);
  return canvas;
}
