import { uprightAngle } from "../../drawing/axis.ts";
import { cssOf, type Rgba } from "../../drawing/color.ts";
import { cornersOf, type LabelPlacer } from "../../drawing/label-placer.ts";
import {
  distanceBetween,
  type Mark,
  type PathMark,
  type Point,
  polyline,
  type Rect,
  simplified,
  type TextMark,
} from "../../drawing/marks.ts";
import type { FieldLayer, GpuLayer } from "../../figure/picture.ts";
import { Normaliser } from "../../paint/normaliser.ts";
import type { Paint } from "../../paint/paint.ts";
import type { Raster } from "../../sampling/sampler.ts";
import { labelsFor } from "../../scales/number-ticks.ts";
import { type Isoline, traceIsolines } from "./trace.ts";

/** Along one line, labels are about this many pixels apart. */
const LABEL_SPACING = 380;
const MIN_SAME_LEVEL_DISTANCE = 110;
const MAX_LABELS = 200;
const GAP_MARGIN = 3;
const CASING_WIDTH = 1.6;
const CASING_OPACITY = "80";

/** The shader knows no distance along a line, so dashes and labels need the lines traced. */
export function needsTracing(layer: GpuLayer): boolean {
  if (layer.kind !== "field") return false;
  const { paint, labels, casing } = layer;
  return paint.lines.length > 0 && (Boolean(labels || casing) || paint.lines.some(({ dash }) => dash !== "solid"));
}

function lengthsAlong(points: Point[]): number[] {
  let total = 0;
  return points.map((point, i) => {
    total += i ? distanceBetween(point, points[i - 1]) : 0;
    return total;
  });
}

/** Places for a label of `width`, in stretches along the line; within each, the straightest come first. */
function candidatePlaces(points: Point[], width: number): { at: Point; angle: number }[][] {
  const lengths = lengthsAlong(points);
  const total = lengths[lengths.length - 1];
  const count = total < 2.2 * width + 30 ? 0 : Math.max(1, Math.round(total / LABEL_SPACING));
  const stretches = Array.from({ length: count }, (): { at: Point; angle: number; cost: number }[] => []);
  for (let from = 0, to = 0; count && from < points.length; from += 3) {
    while (to < points.length && lengths[to] - lengths[from] < width + 2 * GAP_MARGIN) to++;
    if (to === points.length) break;
    const [a, b] = [points[from], points[to]];
    const bend = (lengths[to] - lengths[from]) / distanceBetween(a, b) - 1;
    const share = ((lengths[from] + lengths[to]) / 2 / total) * count;
    const angle = uprightAngle([b[0] - a[0], b[1] - a[1]]);
    const cost = 30 * bend + Math.abs((share % 1) - 0.5) + Math.abs(angle) / 300;
    if (bend < 0.08) stretches[Math.floor(share)].push({ at: [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2], angle, cost });
  }
  return stretches.map((places) => places.sort((a, b) => a.cost - b.cost).slice(0, 24));
}

/** Black or white, whichever shows on the fill at a level. Without a fill, the line's own colour. */
function labelColor({ fill, colors, lines, levels, range, transform }: Paint, level: number): string {
  if (fill === "none") return cssOf([...lines[level].color.slice(0, 3), 255] as Rgba);
  const [low, high] = range.map(transform.forward);
  const share = Math.max(0, Math.min(1, (transform.forward(levels[level]) - low) / (high - low)));
  const behind =
    fill === "bands" ? [colors[level], colors[level + 1]] : [colors[Math.round(share * (colors.length - 1))]];
  const lightness = behind.reduce((sum, [r, g, b]) => sum + (0.299 * r + 0.587 * g + 0.114 * b) / behind.length, 0);
  return lightness > 125 ? "#111111" : "#ffffff";
}

function placeLabels(lines: Isoline[], paint: Paint, placer: LabelPlacer, frame: Rect): TextMark[] {
  const size = placer.pen.theme.fontSize - 1;
  const texts = labelsFor(paint.levels, paint.transform);
  const labels: TextMark[] = [];
  for (const { level, points } of lines.toSorted((a, b) => b.points.length - a.points.length)) {
    const text = texts[level];
    const isNew = ({ at }: { at: Point }): boolean =>
      labels.every((other) => other.text !== text || distanceBetween(other.at, at) > MIN_SAME_LEVEL_DISTANCE);
    for (const places of labels.length < MAX_LABELS ? candidatePlaces(points, placer.pen.measure(text, size)) : []) {
      const candidates = places
        .filter(isNew)
        .map(({ at, angle }): TextMark => ({ kind: "text", text, at, angle, size, color: labelColor(paint, level) }));
      labels.push(...placer.place(candidates, frame));
    }
  }
  return labels;
}

export function normalisedLevels(paint: Paint): number[] {
  const normaliser = Normaliser.for(paint);
  return paint.levels.map((level) => Math.fround(normaliser.apply(level)));
}

/** Lines are traced on every so many pixels of a raster that covers `frame`. */
export const tracingStride = (raster: Raster, frame: Rect): number =>
  Math.max(1, Math.round((1.5 * raster.width) / frame.width));

/** A layer's isolines as vectors, with labels in gaps where it asks for them. `raster` covers `frame`. */
export function isolineMarks(
  { paint, labels: labelled, casing }: Pick<FieldLayer, "paint" | "labels" | "casing">,
  raster: Raster,
  frame: Rect,
  placer: LabelPlacer,
): Mark[] {
  const ratio = raster.width / frame.width;
  const toPage = ([x, y]: Point): Point => [frame.x + x / ratio, frame.y + frame.height - y / ratio];
  const lines = traceIsolines(raster, normalisedLevels(paint), tracingStride(raster, frame)).map((line) => ({
    ...line,
    points: line.points.map(toPage),
  }));
  const labels = labelled ? placeLabels(lines, paint, placer, frame) : [];
  const paths = paint.levels.map((): string[] => []);
  for (const { level, points } of lines) paths[level].push(polyline(simplified(points)));
  const marks = paint.lines.map(
    ({ color, width, dash }, level): PathMark => ({
      kind: "path",
      d: paths[level].join(""),
      stroke: cssOf(color),
      width,
      dash,
    }),
  );
  const { x, y, width, height } = frame;
  // Under the even-odd rule each label's box is a hole in the clip, through every line that would cross it.
  const boxes = [
    [
      [x, y],
      [x + width, y],
      [x + width, y + height],
      [x, y + height],
    ] as Point[],
    ...labels.map((label) => cornersOf(placer.pen, label, GAP_MARGIN - 1)),
  ];
  const clip = boxes.map((box) => polyline(box, true)).join("");
  if (!casing) return [{ kind: "group", marks, clip }, ...labels];
  const rims = marks.map((line) => ({
    ...line,
    stroke: `${casing}${CASING_OPACITY}`,
    width: (line.width ?? 1) + CASING_WIDTH,
    dash: undefined,
  }));
  return [
    { kind: "group", marks: [...rims, ...marks], clip },
    ...labels.map((label) => ({ ...label, halo: `${casing}d0` })),
  ];
}
