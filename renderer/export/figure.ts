// Writes a picture or an animation, for the window and for `isopleth render` alike.

import type { FigureOptions, Place } from "../../src/launch/outputs.ts";
import { frameRateFor, isMovie, SCREEN_DPI } from "../../src/launch/outputs.ts";
import { parseIndex } from "../../src/model/address.ts";
import { DataError, UsageError } from "../../src/model/errors.ts";
import type { Note } from "../../src/model/note.ts";
import { indicesOf, whole } from "../../src/model/selection.ts";
import { steadyPatches, withPatches } from "../../src/plot/animation.ts";
import { compose } from "../../src/plot/compose.ts";
import type { ViewContext } from "../../src/plot/data/cache/context.ts";
import { animatedDial, dialsOf, frameAt } from "../../src/plot/dials.ts";
import type { Canvas } from "../../src/plot/drawing/marks.ts";
import type { Theme } from "../../src/plot/drawing/theme.ts";
import { notesOn } from "../../src/plot/explain/notes.ts";
import type { Picture } from "../../src/plot/figure/picture.ts";
import { loadSubjects } from "../../src/plot/lineup.ts";
import { checkLayersLoaded, loadWholeScene } from "../../src/plot/load.ts";
import { measure } from "../drawing/font.ts";
import { discardGpu } from "../gl/shared-gpu.ts";
import { ask } from "../host/bridge.ts";
import { Cancelled } from "../host/reader-client.ts";
import { FrameCache } from "./frame-cache.ts";
import { encodePng } from "./png.ts";
import { Rasteriser } from "./rasteriser.ts";

/** An image within an SVG or a PDF has at least this many pixels to one of the page. */
const MIN_IMAGE_RATIO = 2;

export type Drawing = { graph(canvas: Canvas): Picture } | { context(canvas: Canvas): ViewContext; notes?: Note[] };

export interface Sink {
  /** A movie comes in pieces; the sink's owner ends the file. */
  write(bytes: Uint8Array, place?: Place): Promise<unknown>;
  /** It throws if the user has cancelled. */
  checkpoint(fraction: number): void;
  /** Is told of each picture's notes. Without it, they are not worked out. */
  noted?(notes: Note[]): void;
}

async function pictureOf(context: ViewContext, sink: Sink): Promise<Picture> {
  const scene = await loadWholeScene(context);
  checkLayersLoaded(scene);
  sink.noted?.(await notesOn(context, scene, scene));
  return compose(context.view, scene, context.canvas);
}

async function animationOf(
  context: ViewContext,
  { animate }: FigureOptions,
  sink: Sink,
): Promise<{ count: number; pictures: AsyncGenerator<Picture> }> {
  const lineup = await loadSubjects(context);
  const dials = dialsOf(lineup);
  const played = animatedDial(dials, animate);
  const dial = dials[played];
  const view = withPatches(context.view, await steadyPatches(context, lineup, played));
  // A range in the address limits the frames.
  const picked = parseIndex(view.layers[dial.layer].data[0].index, dial.subject.field.shape)[dial.dim];
  const positions = indicesOf(picked.count > 1 ? picked : whole(dial.size));
  async function* pictures(): AsyncGenerator<Picture> {
    let { cache } = context;
    for (const [done, position] of positions.entries()) {
      sink.checkpoint(done / positions.length);
      cache = new FrameCache(cache);
      yield pictureOf({ ...context, cache, view: frameAt(view, lineup, dial, position) }, sink);
    }
  }
  return { count: positions.length, pictures: pictures() };
}

async function writeAnimation(
  context: ViewContext,
  rasteriser: Rasteriser,
  options: FigureOptions,
  sink: Sink,
): Promise<void> {
  const { count, pictures } = await animationOf(context, options, sink);
  if (isMovie(options.format)) {
    const { encodeMovie } = await import("./movie.ts");
    const film = { pictures, count, fps: options.fps ?? frameRateFor(count) };
    await encodeMovie(rasteriser, film, options, (bytes, at) => sink.write(bytes, { at }));
    return;
  }
  let frame = 0;
  for await (const picture of pictures)
    await sink.write(await encodePng(rasteriser, picture, options.dpi), { frame: frame++ });
}

async function vectorBytes(picture: Picture, { format }: FigureOptions, imageRatio: number): Promise<Uint8Array> {
  const svg = await (await import("./svg.tsx")).encodeSvg(picture, imageRatio);
  if (format === "svg") return new TextEncoder().encode(svg);
  return ask({ type: "makePdf", svg, width: picture.width, height: picture.height });
}

export async function writeFigure(drawing: Drawing, theme: Theme, options: FigureOptions, sink: Sink): Promise<void> {
  const { format, dpi, bare } = options;
  const pixelRatio = dpi / SCREEN_DPI;
  const canvas = {
    width: options.width / pixelRatio,
    height: options.height / pixelRatio,
    pixelRatio,
    bare,
    pen: { theme, measure },
  };
  const imageRatio = format === "svg" || format === "pdf" ? Math.max(MIN_IMAGE_RATIO, pixelRatio) : pixelRatio;
  if ("context" in drawing && drawing.notes?.length) sink.noted?.(drawing.notes);
  const rasteriser = new Rasteriser(pixelRatio);
  try {
    if (isMovie(format) || options.animate !== undefined) {
      if ("graph" in drawing) throw new DataError("a structure graph makes no animation; name a dataset");
      return await writeAnimation(drawing.context(canvas), rasteriser, options, sink);
    }
    const picture =
      "graph" in drawing ? drawing.graph(canvas) : await pictureOf(drawing.context({ ...canvas, imageRatio }), sink);
    await sink.write(
      format === "png"
        ? await encodePng(rasteriser, picture, dpi, sink.checkpoint)
        : await vectorBytes(picture, options, imageRatio),
    );
  } catch (error) {
    if (!(error instanceof DataError || error instanceof UsageError || error instanceof Cancelled)) discardGpu(true);
    throw error;
  } finally {
    rasteriser.dispose();
  }
}
