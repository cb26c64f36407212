import type { LayerView } from "../document/view.ts";
import type { Point, Rect } from "../drawing/marks.ts";
import type { Space } from "../spaces/space.ts";
import type { FigureSpec } from "./figure.ts";
import type { Gesture } from "./picture.ts";
/** One panel's place on the page, before anything is in it. */
export interface Site {
  frame: Rect;
  space: Space;
  /** The path round all that the space covers. */
  outline: string;
  /** The colour within the outline, where it is not the theme's. */
  ground?: string;
  /** A point of the data in words. */
  describe(point: Point): string[];
  move(gesture: Gesture): Partial<LayerView>;
}

/** What a figure says, whatever its frames are like. */
export type Headings = Omit<FigureSpec, "margins" | "aspect">;
