import type { Point, Rect } from "../drawing/marks.ts";
import type { PlaneSpace } from "./plane-space.ts";
import type { PolarSpace } from "./polar-space.ts";
import type { SphereSpace } from "./sphere-space.ts";
/** How data coordinates lie on the page. Each kind has a twin under shaders/spaces. */
export interface Mapping {
  /** Undefined where the point is out of sight, though it may also be returned outside the frame. */
  toPage(point: Point): Point | undefined;
  fromPage(point: Point): Point | undefined;
  /** The point a share of the way along the line that joins two others. */
  between(from: Point, to: Point, share: number): Point;
}

export type Space = PlaneSpace | SphereSpace | PolarSpace;

/** Where the plane of a curved space lies on the page: its origin, and the pixels to a unit along x and y. */
export interface Placing {
  origin: Point;
  scale: Point;
}

export const pointBetween = (from: Point, to: Point, share: number): Point => [
  from[0] + (to[0] - from[0]) * share,
  from[1] + (to[1] - from[1]) * share,
];

/** The centres of `columns` by `rows` equal parts of a frame, from its lower left. */
export function latticeOver({ x, y, width, height }: Rect, columns: number, rows: number): Point[] {
  return Array.from({ length: columns * rows }, (_, i) => [
    x + (width * ((i % columns) + 0.5)) / columns,
    y + height - (height * (Math.floor(i / columns) + 0.5)) / rows,
  ]);
}
