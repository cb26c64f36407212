import type { Mark, Size } from "../../src/plot/drawing/marks.ts";
import { inset, intersection } from "../../src/plot/drawing/marks.ts";
import type { Picture } from "../../src/plot/figure/picture.ts";
import { paintMarks } from "../drawing/paint-marks.ts";
import { drawPicture, tracedMarks } from "../gl/draw-picture.ts";
import { sharedGpu } from "../gl/shared-gpu.ts";
import type { SolidRenderer } from "../scene/solid-renderer.ts";

const TILE = { width: 2048, height: 1024 };
/** Lines and dots near a tile's edge depend on what lies this far beyond it. */
const OVERLAP = 16;

/** Turns pictures into pixels with the window's own GPU passes, a tile at a time, so that no texture limits their size. */
export class Rasteriser {
  private solids: SolidRenderer | undefined;

  constructor(private readonly pixelRatio: number) {}

  sizeOf({ width, height }: Size): Size {
    return { width: Math.round(width * this.pixelRatio), height: Math.round(height * this.pixelRatio) };
  }

  /** The picture in bands from the top. A band's canvas is used again for the next. */
  async *bands(picture: Picture): AsyncGenerator<OffscreenCanvasRenderingContext2D> {
    const { pixelRatio } = this;
    const { width, height } = this.sizeOf(picture);
    const layered = picture.panels.some(({ layers }) => layers.length);
    const solid = picture.panels.some((panel) => panel.solid);
    if (solid) this.solids ??= new (await import("../scene/solid-renderer.ts")).SolidRenderer();
    const traced = layered ? tracedMarks(sharedGpu(), picture, pixelRatio) : [];
    const over = [...traced, ...picture.panels.flatMap(({ marks }) => marks), ...picture.marks];
    const context = new OffscreenCanvas(width, 1).getContext("2d", { willReadFrequently: true });
    if (!context) throw new Error(`a picture ${width} pixels wide is too large`);
    for (let y = 0; y < height; y += TILE.height) {
      context.canvas.height = Math.min(TILE.height, height - y);
      context.fillStyle = picture.background ?? "transparent";
      context.fillRect(0, 0, width, TILE.height);
      const paint = (marks: Mark[]): void => {
        context.setTransform(pixelRatio, 0, 0, pixelRatio, 0, -y);
        paintMarks(context, marks);
        context.resetTransform();
      };
      paint(picture.backdrop);
      for (let x = 0; x < width; x += TILE.width) {
        const tile = { x, y, width: Math.min(TILE.width, width - x), height: context.canvas.height };
        const drawn =
          intersection(inset(tile, -Math.ceil(OVERLAP * pixelRatio)), { x: 0, y: 0, width, height }) ?? tile;
        const part = {
          x: drawn.x / pixelRatio,
          y: drawn.y / pixelRatio,
          width: drawn.width / pixelRatio,
          height: drawn.height / pixelRatio,
        };
        const copy = (from: HTMLCanvasElement): void =>
          context.drawImage(from, x - drawn.x, y - drawn.y, tile.width, tile.height, x, 0, tile.width, tile.height);
        if (solid) this.solids?.draw(picture, pixelRatio, part);
        if (solid && this.solids) copy(this.solids.canvas);
        if (layered) drawPicture(sharedGpu(), picture, pixelRatio, { part, traced: true });
        if (layered) copy(sharedGpu().canvas);
      }
      paint(over);
      yield context;
    }
  }

  dispose(): void {
    this.solids?.dispose();
  }
}
