import { range } from "d3-array";
import type { LabelPlacer } from "../../drawing/label-placer.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import { centreOf, fitText, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import type { Site } from "../../figure/layout.ts";
import { formatNumber, tidy } from "../../scales/format.ts";
import { latticeOver } from "../../spaces/space.ts";
import type { Flow } from "./flow.ts";
import { streamlines } from "./streamlines.ts";

const ARROW_SPACING = 26;
/** The length of an arrow of the reference speed. */
const ARROW_LENGTH = 26;
const CASING = 1.55;
const HEAD = 5.5;
const HEAD_EVERY = 44;

export interface Arrow {
  at: Point;
  /** From tail to tip, in pixels. */
  run: Point;
}

/** As many at any zoom, on a lattice over the frame. */
export function arrowsOf(flow: Flow, frame: Rect): Arrow[] {
  const lattice = latticeOver(frame, Math.ceil(frame.width / ARROW_SPACING), Math.ceil(frame.height / ARROW_SPACING));
  return lattice.flatMap((at) => {
    const vector = flow.at(at);
    return vector ? [{ at, run: vector.map((part) => (part * ARROW_LENGTH) / flow.reference) as Point }] : [];
  });
}

function headPath([x, y]: Point, run: Point, size: number): string {
  const [dx, dy] = run.map((part) => (part * size) / (Math.hypot(...run) || 1));
  return polyline([
    [x - dx + 0.45 * dy, y - dy - 0.45 * dx],
    [x, y],
    [x - dx - 0.45 * dy, y - dy + 0.45 * dx],
  ]);
}

function arrowPath({ at, run }: Arrow): string {
  const [tail, tip] = [-0.5, 0.5].map((share): Point => [at[0] + share * run[0], at[1] + share * run[1]]);
  return polyline([tail, tip]) + headPath(tip, run, Math.min(HEAD, 0.45 * Math.hypot(...run)));
}

function streamlinePath(line: Point[]): string {
  const heads = range(Math.min(HEAD_EVERY, line.length) >> 1, line.length, HEAD_EVERY);
  return (
    polyline(simplified(line)) +
    heads.map((i) => headPath(line[i], [line[i][0] - line[i - 1][0], line[i][1] - line[i - 1][1]], HEAD)).join("")
  );
}

export type VectorStyle = "arrows" | "streamlines";

export interface Stroke {
  color: string;
  width: number;
}

/** Black in a white casing shows on every colour. */
export const PLAIN_STROKE: Stroke = { color: "#101216", width: 1.05 };

export function vectorMarks(
  style: VectorStyle,
  flow: Flow,
  { frame, outline }: Site,
  { color, width }: Stroke,
): Mark[] {
  const d = (
    style === "arrows" ? arrowsOf(flow, frame).map(arrowPath) : streamlines(flow, frame).map(streamlinePath)
  ).join("");
  return [
    {
      kind: "group",
      clip: outline,
      marks: [
        { kind: "path", d, stroke: "#ffffff70", width: tidy(width + CASING) },
        { kind: "path", d, stroke: color, width },
      ],
    },
  ];
}

/** An arrow of the reference speed, on a card in the frame's lower right, above `row` others. */
export function arrowKey(
  placer: LabelPlacer,
  { reference, units }: Flow,
  frame: Rect,
  color: string,
  row: number,
): Mark[] {
  const { fontSize: size, ink, background } = placer.pen.theme;
  const text = fitText(placer.pen, `${formatNumber(reference)} ${units ?? ""}`, 120, size);
  const width = ARROW_LENGTH + placer.pen.measure(text, size) + 20;
  const card = {
    x: frame.x + frame.width - width - 4,
    y: frame.y + frame.height - (row + 1) * (size + 14),
    width,
    height: size + 10,
  };
  const [, y] = centreOf(card);
  return [
    { kind: "path", d: rectPath(card, 4), fill: `${background}e0` },
    {
      kind: "path",
      d: arrowPath({ at: [card.x + 7 + ARROW_LENGTH / 2, y], run: [ARROW_LENGTH, 0] }),
      stroke: color,
      width: 1.05,
    },
    { kind: "text", text, at: [card.x + ARROW_LENGTH + 13, y], size, color: ink, anchor: "start" },
  ];
}
