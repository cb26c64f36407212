// Marks on a canvas, as marks.tsx has them in SVG. It is many times quicker than decoding an SVG for each frame of a movie.

import type { GroupMark, Mark, PathMark, TextMark } from "../../src/plot/drawing/marks.ts";
import { dashLengths } from "../../src/plot/drawing/marks.ts";
import { BASELINE_DROP, fontOf, HALO_WIDTH } from "./font.ts";

type Context = OffscreenCanvasRenderingContext2D;

/** Moves the corners of straight lines onto whole device pixels, or with `middle` into their middles. */
function snapped(d: string, { a: ratio, e, f }: DOMMatrix, middle: boolean): string {
  if (/[^MLZ\d .e-]/.test(d)) return d;
  const snap = (text: string, shift: number): number => {
    const device = Number(text) * ratio + shift;
    return ((middle ? Math.floor(device - 0.01) + 0.5 : Math.round(device)) - shift) / ratio;
  };
  return d.replace(/([ML])(\S+) ([^MLZ]+)/g, (_, step, x, y) => `${step}${snap(x, e)} ${snap(y, f)}`);
}

function paintPath(context: Context, { d, stroke, width = 1, dash = "solid", fill, evenOdd, crisp }: PathMark): void {
  const matrix = context.getTransform();
  if (fill && fill !== "none") {
    context.fillStyle = fill;
    context.fill(new Path2D(crisp ? snapped(d, matrix, false) : d), evenOdd ? "evenodd" : "nonzero");
  }
  if (!stroke || !width) return;
  const pixels = Math.max(1, Math.round(width * matrix.a));
  Object.assign(context, {
    strokeStyle: stroke,
    lineWidth: crisp ? pixels / matrix.a : width,
    lineCap: crisp ? "square" : "round",
  });
  context.setLineDash(dashLengths(dash, width));
  context.stroke(new Path2D(crisp ? snapped(d, matrix, pixels % 2 === 1) : d));
}

function paintText(
  context: Context,
  { text, at, size, color, anchor = "middle", angle = 0, bold, halo }: TextMark,
): void {
  context.translate(...at);
  context.rotate((angle * Math.PI) / 180);
  Object.assign(context, {
    font: fontOf(size, bold),
    textAlign: anchor === "middle" ? "center" : anchor,
    fillStyle: color,
    strokeStyle: halo,
    lineWidth: HALO_WIDTH,
  });
  if (halo) context.strokeText(text, 0, BASELINE_DROP * size);
  context.fillText(text, 0, BASELINE_DROP * size);
}

function paintGroup(context: Context, { marks, clip, transform = "" }: GroupMark): void {
  for (const [, kind, x, y] of transform.matchAll(/(translate|scale)\((\S+?)(?: (\S+))?\)/g))
    if (kind === "scale") context.scale(Number(x), Number(y ?? x));
    else context.translate(Number(x), Number(y ?? 0));
  if (clip) context.clip(new Path2D(clip), "evenodd");
  paintMarks(context, marks);
}

export function paintMarks(context: Context, marks: Mark[]): void {
  Object.assign(context, { lineJoin: "round", textRendering: "geometricPrecision" });
  for (const mark of marks) {
    context.save();
    if (mark.kind === "path") paintPath(context, mark);
    else if (mark.kind === "text") paintText(context, mark);
    else paintGroup(context, mark);
    context.restore();
  }
}
