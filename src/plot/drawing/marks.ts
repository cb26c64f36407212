import type { Theme } from "./theme.ts";

export type Point = [x: number, y: number];

export interface Size {
  width: number;
  height: number;
}

export interface Rect extends Size {
  x: number;
  y: number;
}

export const DASHES = ["solid", "dashed", "dotted", "dash-dot"] as const;
export type Dash = (typeof DASHES)[number];

export interface PathMark {
  kind: "path";
  /** SVG path data. */
  d: string;
  stroke?: string;
  width?: number;
  dash?: Dash;
  fill?: string;
  evenOdd?: boolean;
  /** For straight, pixel-aligned shapes, which anti-aliasing would blur or show seams between. */
  crisp?: boolean;
}

/** `at` is on the text's middle line; `angle` turns it clockwise about there, in degrees. */
export interface TextMark {
  kind: "text";
  text: string;
  at: Point;
  size: number;
  color: string;
  anchor?: "start" | "middle" | "end";
  angle?: number;
  bold?: boolean;
  /** An outline in this colour keeps the text legible over data. */
  halo?: string;
}

export interface GroupMark {
  kind: "group";
  marks: Mark[];
  /** Path data that the group is cut to. */
  clip?: string;
  /** SVG's `translate` and `scale`. */
  transform?: string;
}

/** Vector drawing in CSS pixels, y downwards. */
export type Mark = PathMark | TextMark | GroupMark;

export type MeasureText = (text: string, size: number, bold?: boolean) => number;

/** What every drawing function needs to know of the page. */
export interface Pen {
  theme: Theme;
  measure: MeasureText;
}

/** What a picture is drawn for. */
export interface Canvas extends Size {
  pen: Pen;
  /** The data alone: no margin, axes or legend. */
  bare: boolean;
  /** Device pixels to a CSS pixel. Frames start and end on whole device pixels. */
  pixelRatio: number;
  /** The same for fields, where they are finer, as the images within an SVG are. */
  imageRatio?: number;
}

export const samplesPerPixel = ({ imageRatio, pixelRatio }: Canvas): number => imageRatio ?? pixelRatio;

const DASH_PATTERNS: Record<Dash, number[]> = {
  solid: [],
  dashed: [5, 3.5],
  dotted: [0.1, 2.5],
  "dash-dot": [6, 3, 0.1, 3],
};

export function dashLengths(dash: Dash, width: number): number[] {
  return DASH_PATTERNS[dash].map((length) => length * Math.max(1, width));
}

/** Renderers lose precision on points far outside the page. */
const FAR = 1e6;
const coordinate = (value: number): number => Math.round(Math.max(-FAR, Math.min(FAR, value)) * 100) / 100;

export function polyline(points: readonly Point[], closed = false): string {
  return points.map(([x, y], i) => `${i ? "L" : "M"}${coordinate(x)} ${coordinate(y)}`).join("") + (closed ? "Z" : "");
}

export function rectPath({ x, y, width, height }: Rect, radius = 0): string {
  if (!radius)
    return polyline(
      [
        [x, y],
        [x + width, y],
        [x + width, y + height],
        [x, y + height],
      ],
      true,
    );
  const [across, down] = [width - 2 * radius, height - 2 * radius];
  const corner = (dx: number, dy: number): string => `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  return `M${x + radius} ${y}h${across}${corner(1, 1)}v${down}${corner(-1, 1)}h${-across}${corner(-1, -1)}v${-down}${corner(1, -1)}Z`;
}

export function circlePath([x, y]: Point, radius: number): string {
  const r = coordinate(radius);
  return `M${coordinate(x - r)} ${coordinate(y)}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;
}

export function contains({ x, y, width, height }: Rect, [px, py]: Point): boolean {
  return px >= x && px <= x + width && py >= y && py <= y + height;
}

export function inset({ x, y, width, height }: Rect, left: number, top = left, right = left, bottom = top): Rect {
  return {
    x: x + left,
    y: y + top,
    width: Math.max(1, width - left - right),
    height: Math.max(1, height - top - bottom),
  };
}

/** The text on one line, with its end cut off if it is wider than `width`. */
export function fitText({ measure }: Pen, text: string, width: number, size: number, bold = false): string {
  const letters = [
    ...text
      .slice(0, 600)
      .replace(/[\s\p{Cc}]+/gu, " ")
      .trim(),
  ];
  if (measure(letters.join(""), size, bold) <= width) return letters.join("");
  const cut = (length: number): string => `${letters.slice(0, length).join("").trimEnd()}…`;
  let [fits, tooLong] = [0, letters.length];
  while (tooLong - fits > 1) {
    const middle = (fits + tooLong) >> 1;
    if (measure(cut(middle), size, bold) <= width) fits = middle;
    else tooLong = middle;
  }
  return cut(fits);
}

export const distanceBetween = (a: Point, b: Point): number => Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);

export const centreOf = ({ x, y, width, height }: Rect): Point => [x + width / 2, y + height / 2];

/** Leaves out points while the line without them stays within about a tenth of a pixel. */
export function simplified(points: Point[]): Point[] {
  const kept = [points[0]];
  let strayed = 0;
  for (let i = 1; i < points.length - 1; i++) {
    const [a, p, b] = [kept[kept.length - 1], points[i], points[i + 1]];
    const turnsBack = (p[0] - a[0]) * (b[0] - p[0]) + (p[1] - a[1]) * (b[1] - p[1]) < 0;
    strayed += Math.abs((b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0])) / (distanceBetween(a, b) || 1);
    if (strayed < 0.2 && !turnsBack) continue;
    kept.push(p);
    strayed = 0;
  }
  return [...kept, points[points.length - 1]];
}

export const pageOfSize = ({ width, height }: Size): Rect => ({ x: 0, y: 0, width, height });

/** Undefined where the two share no more than `least` along a side. */
export function intersection(a: Rect, b: Rect, least = 0): Rect | undefined {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const [width, height] = [Math.min(a.x + a.width, b.x + b.width) - x, Math.min(a.y + a.height, b.y + b.height) - y];
  return width > least && height > least ? { x, y, width, height } : undefined;
}
