// Primitives on a canvas. That is many times quicker than decoding an SVG for each frame of a movie.
import type { Mark } from "../../src/plot/drawing/marks.ts";
import { fontOf } from "./font.ts";
import { onPixels } from "./on-pixels.ts";
import { DEFAULT_STYLE, type Lettering, type Nest, primitiveOf, type Shape, type Stroke } from "./primitives.ts";

type Context = OffscreenCanvasRenderingContext2D;

const TEXT_ALIGN = { start: "start", middle: "center", end: "end" } as const;

function setStroke(context: Context, { color, width, dashes, cap }: Stroke): void {
  Object.assign(context, { strokeStyle: color, lineWidth: width, lineCap: cap });
  context.setLineDash(dashes);
}

function paintShape(context: Context, shape: Shape): void {
  for (const { d, fill, fillRule, stroke } of shape.crisp ? onPixels(shape, context.getTransform()) : [shape]) {
    const path = new Path2D(d);
    if (fill) {
      context.fillStyle = fill;
      context.fill(path, fillRule);
    }
    if (stroke) {
      setStroke(context, stroke);
      context.stroke(path);
    }
  }
}

function paintLettering(context: Context, lettering: Lettering): void {
  const { text, pivot, degrees, drop, anchor, size, weight, fill, halo } = lettering;
  context.translate(...pivot);
  context.rotate((degrees * Math.PI) / 180);
  Object.assign(context, { font: fontOf(size, weight), textAlign: TEXT_ALIGN[anchor], fillStyle: fill });
  if (halo) {
    setStroke(context, halo);
    context.strokeText(text, 0, drop);
  }
  context.fillText(text, 0, drop);
}

function paintNest(context: Context, { moves, clip, marks }: Nest): void {
  for (const { kind, by } of moves) context[kind](...by);
  if (clip) context.clip(new Path2D(clip.d), clip.fillRule);
  paintMarks(context, marks);
}

export function paintMarks(context: Context, marks: Mark[]): void {
  Object.assign(context, { lineJoin: DEFAULT_STYLE.join, textRendering: DEFAULT_STYLE.textRendering });
  for (const mark of marks) {
    const primitive = primitiveOf(mark);
    if (!primitive) continue;
    context.save();
    if (primitive.kind === "shape") paintShape(context, primitive);
    else if (primitive.kind === "lettering") paintLettering(context, primitive);
    else paintNest(context, primitive);
    context.restore();
  }
}
