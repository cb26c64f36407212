import type { Slice } from "../reader/protocol.ts";
import type { LabelPlacer } from "./drawing/label-placer.ts";
import type { Mark, Point, Rect, Size } from "./drawing/marks.ts";
import type { Paint } from "./paint/paint.ts";
import type { Expression } from "./sampling/expression.ts";
import type { Dots } from "./sampling/placement.ts";
import type { Sampler } from "./sampling/sampler.ts";
import type { Space } from "./spaces/space.ts";
import type { View } from "./view/settings.ts";

/** Lines along which a formula in x, y and the field's value has given levels. */
export interface DerivedLines {
  expression: Expression;
  paint: Paint;
  /** They are not cut to the region, as its own boundary must not be. */
  whole?: boolean;
}

/** A field, sampled at each pixel and then painted. */
export interface FieldLayer {
  kind: "field";
  space: Space;
  /** Later ones are drawn over earlier ones: coarse first, then fine. */
  samplers: Sampler[];
  paint: Paint;
  /** Write each isoline's level along it. */
  labels?: boolean;
  /** The field shows only where this is not negative. */
  region?: Expression;
  derived?: DerivedLines[];
}

/** Discs at scattered points. */
export interface DotLayer {
  kind: "dots";
  space: Space;
  dots: Dots;
  paint: Paint;
  /** Multiplies the dots' radii. */
  scale: number;
}

export type Layer = FieldLayer | DotLayer;

/** What is under the pointer. */
export interface Probe {
  /** Where it is, as a few short texts. */
  place: string[];
  value?: string;
  /** The one element to read, where the picture does not hold its exact value. */
  exact?: Slice;
  units?: string;
  /** The sample's place on the page. */
  marker?: Point;
  /** The panel's subject, and the sample's index in each of its dimensions. */
  sample?: { subject: number; index: number[] };
}

/** Magnify by `factor` along x and y about `centre`, then move by `shift`. */
export interface Gesture {
  centre: Point;
  factor: Point;
  shift: Point;
}

export interface Panel {
  frame: Rect;
  space: Space;
  layers: Layer[];
  /** Data that is drawn as vectors. */
  marks: Mark[];
  probe(point: Point): Probe | undefined;
  /** The settings that show the picture after a gesture. */
  move(gesture: Gesture): Partial<View>;
}

/** Everything that is needed to draw a view at one size: `backdrop`, then the panels, then `marks`. */
export interface Picture extends Size {
  /** Undefined for transparent. */
  background: string | undefined;
  backdrop: Mark[];
  panels: Panel[];
  marks: Mark[];
  /** Knows where the labels in `marks` are, so that later ones keep clear. */
  placer: LabelPlacer;
  /** Things that the viewer should know, such as that the picture is reduced. */
  notes: string[];
}
