import type { View } from "../document/settings.ts";
import type { Point, Rect } from "../drawing/marks.ts";
import type { Space } from "../spaces/space.ts";
import type { FigureSpec } from "./figure.ts";
import type { Gesture, Layer } from "./picture.ts";
/** One panel's place on the page, before anything is in it. */
export interface Site {
  frame: Rect;
  space: Space;
  /** The path round all that the space covers. */
  outline: string;
  /** The colour within the outline, where it is not the theme's. */
  ground?: string;
  /** Drawn over the data. */
  overlays?: Layer[];
  /** A point of the data in words. */
  describe(point: Point): string[];
  move(gesture: Gesture): Partial<View>;
}

/** Frames of one kind of space, with their axes. */
export interface Layout {
  notes?: string[];
  layOut(spec: Omit<FigureSpec, "margins" | "aspect">): Site[];
}
