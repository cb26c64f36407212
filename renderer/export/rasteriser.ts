import type { Mark, Size } from "../../src/plot/drawing/marks.ts";
import { inset, intersection, pageOfSize, type Rect } from "../../src/plot/drawing/marks.ts";
import type { Picture } from "../../src/plot/figure/picture.ts";
import { hasLayers, sheetsOf } from "../../src/plot/figure/picture.ts";
import { paintMarks } from "../drawing/paint-marks.ts";
import { drawPicture, tracedMarks } from "../gl/draw-picture.ts";
import { borrowedGpu } from "../gl/shared-gpu.ts";
import type { SolidRenderer } from "../scene/solid-renderer.ts";

const TILE = { width: 2048, height: 1024 };
/** Lines and dots near a tile's edge depend on what lies this far beyond it. */
const OVERLAP = 16;

export class GraphicsLost extends Error {
  constructor() {
    super("the graphics context was lost while drawing");
  }
}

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
    if (picture.panels.some(({ solid }) => solid))
      this.solids ??= new (await import("../scene/solid-renderer.ts")).SolidRenderer();
    const placer = picture.placer.fork();
    const sheets = sheetsOf(picture).map((panels) => {
      const traced = hasLayers(panels) ? tracedMarks(borrowedGpu(), panels, placer, pixelRatio) : [];
      return { panels, marks: [...traced, ...panels.flatMap(({ marks }) => marks)] };
    });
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
      for (const { panels, marks } of sheets) {
        for (let x = 0; x < width; x += TILE.width) {
          const tile = { x, y, width: Math.min(TILE.width, width - x), height: context.canvas.height };
          this.drawTile(context, { ...picture, panels }, tile);
        }
        paint(marks);
      }
      paint(picture.marks);
      yield context;
    }
  }

  /** `tile` is in pixels of the whole image. */
  private drawTile(band: OffscreenCanvasRenderingContext2D, picture: Picture, tile: Rect): void {
    const { pixelRatio, solids } = this;
    const drawn = intersection(inset(tile, -Math.ceil(OVERLAP * pixelRatio)), pageOfSize(this.sizeOf(picture))) ?? tile;
    const [x, y, width, height] = [drawn.x, drawn.y, drawn.width, drawn.height].map((length) => length / pixelRatio);
    const part = { x, y, width, height };
    const copy = (from: HTMLCanvasElement): void => {
      band.drawImage(
        from,
        tile.x - drawn.x,
        tile.y - drawn.y,
        tile.width,
        tile.height,
        tile.x,
        0,
        tile.width,
        tile.height,
      );
      // A lost context draws nothing, and does not say so.
      if (from.getContext("webgl2")?.isContextLost()) throw new GraphicsLost();
    };
    if (solids && picture.panels.some(({ solid }) => solid)) {
      solids.draw(picture, pixelRatio, part);
      copy(solids.canvas);
    }
    if (!hasLayers(picture.panels)) return;
    drawPicture(borrowedGpu(), picture, pixelRatio, { part, traced: true });
    copy(borrowedGpu().canvas);
  }

  dispose(): void {
    this.solids?.dispose();
  }
}
