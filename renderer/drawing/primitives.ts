// Marks with every choice made, which marks.tsx copies out as SVG and paint-marks.ts on to a canvas.
import type { GroupMark, Mark, PathMark, Point, TextMark } from "../../src/plot/drawing/marks.ts";
import { dashLengths } from "../../src/plot/drawing/marks.ts";
import { weightOf } from "./font.ts";

/** From the middle of Inter's capitals down to the baseline, in ems. */
const BASELINE_DROP = 0.36;
const HALO_WIDTH = 3;

export const DEFAULT_STYLE = { join: "round", cap: "round", textRendering: "geometricPrecision" } as const;

export interface Stroke {
  color: string;
  width: number;
  dashes: number[];
  cap: "round" | "square";
}

export interface Shape {
  kind: "shape";
  d: string;
  fill?: string;
  fillRule: "nonzero" | "evenodd";
  /** Drawn over the fill. */
  stroke?: Stroke;
  /** Its edges belong on whole pixels. SVG sees to that itself; for a canvas, `onPixels` does. */
  crisp: boolean;
}

export interface Lettering {
  kind: "lettering";
  text: string;
  /** The text turns about here, by `degrees` clockwise. Its baseline is `drop` below. */
  pivot: Point;
  degrees: number;
  drop: number;
  anchor: "start" | "middle" | "end";
  size: number;
  weight: number;
  fill: string;
  /** Drawn under the fill. */
  halo?: Stroke;
}

export interface Move {
  kind: "translate" | "scale";
  by: Point;
}

/** Its marks are resolved when they are drawn, so that React can skip those that have not changed. */
export interface Nest {
  kind: "nest";
  moves: Move[];
  clip?: Pick<Shape, "d" | "fillRule">;
  marks: Mark[];
}

export type Primitive = Shape | Lettering | Nest;

const isInk = (color: string | undefined): color is string => Boolean(color) && color !== "none";

function shapeOf({ d, stroke, width = 1, dash = "solid", fill, evenOdd, crisp = false }: PathMark): Shape {
  const cap = crisp ? "square" : DEFAULT_STYLE.cap;
  return {
    kind: "shape",
    d,
    fill: isInk(fill) ? fill : undefined,
    fillRule: evenOdd ? "evenodd" : "nonzero",
    stroke: isInk(stroke) && width ? { color: stroke, width, dashes: dashLengths(dash, width), cap } : undefined,
    crisp,
  };
}

function letteringOf({ text, at, size, color, anchor = "middle", angle = 0, bold, halo }: TextMark): Lettering {
  return {
    kind: "lettering",
    text,
    pivot: at,
    degrees: angle,
    drop: BASELINE_DROP * size,
    anchor,
    size,
    weight: weightOf(bold),
    fill: color,
    halo: isInk(halo) ? { color: halo, width: HALO_WIDTH, dashes: [], cap: DEFAULT_STYLE.cap } : undefined,
  };
}

function movesOf(transform: string): Move[] {
  return Array.from(transform.matchAll(/(\w+)\(([^)]*)\)/g), ([step, kind, numbers]) => {
    const [x, y] = numbers.trim().split(/[ ,]+/).map(Number);
    if (kind === "translate") return { kind, by: [x, y ?? 0] };
    if (kind === "scale") return { kind, by: [x, y ?? x] };
    throw new Error(`a group of marks cannot be moved by ${step}`);
  });
}

function nestOf({ marks, clip, transform = "" }: GroupMark): Nest {
  return { kind: "nest", moves: movesOf(transform), clip: clip ? { d: clip, fillRule: "evenodd" } : undefined, marks };
}

/** Undefined for a path without points. */
export function primitiveOf(mark: Mark): Primitive | undefined {
  if (mark.kind === "path") return mark.d ? shapeOf(mark) : undefined;
  return mark.kind === "text" ? letteringOf(mark) : nestOf(mark);
}
