import type { Interval } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Slice } from "../../reader/protocol.ts";
import type { Rotation } from "../../sphere/vector.ts";
import type { Exposure } from "../data/fields/refine.ts";
import type { LayerView } from "../document/view.ts";
import type { LabelPlacer } from "../drawing/label-placer.ts";
import type { LegendEntry } from "../drawing/legend.ts";
import type { Mark, Point, Rect, Size } from "../drawing/marks.ts";
import type { Paint } from "../paint/paint.ts";
import type { EdgeRun, Edges } from "../sampling/edges.ts";
import type { Expression } from "../sampling/expression.ts";
import type { Dots } from "../sampling/placement.ts";
import type { Sampler } from "../sampling/sampler.ts";
import type { PlaneSpace } from "../spaces/plane-space.ts";
import type { Placing, Space } from "../spaces/space.ts";
import type { SphereSpace } from "../spaces/sphere-space.ts";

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
  /** Lines and labels get a rim of this colour, which keeps them in sight over another field. */
  casing?: string;
  /** The field shows only where this is not negative. */
  region?: Expression;
  derived?: DerivedLines[];
}

/** Discs at scattered points. */
export interface DotLayer {
  kind: "dots";
  space: PlaneSpace | SphereSpace;
  dots: Dots;
  paint: Paint;
  /** Multiplies the dots' radii. */
  scale: number;
  /** Each has a ring, which keeps it in sight over a field of its own colour. */
  rimmed?: boolean;
}

/** A line of any number of points. */
export interface StrokeLayer extends Required<Pick<LegendEntry, "color" | "line">> {
  kind: "stroke";
  space: Space;
  /** Unbroken pieces, each with x and y on the page in turn. */
  runs: Float64Array[];
  /** The outline of the space, where the line is cut to it. */
  clip?: string;
}

/** The edges of a mesh that are in view. */
export interface SegmentLayer {
  kind: "segments";
  space: PlaneSpace | SphereSpace;
  edges: Edges;
  runs: EdgeRun[];
  width: number;
  /** With `nearest`, each half of an edge has the value of its end. */
  style: { values: FloatArray; paint: Paint; nearest: boolean };
}

export type GpuLayer = FieldLayer | DotLayer | StrokeLayer | SegmentLayer;

/** A field on a lit body. It is sampled over `source` into a texture of `size`, which the body wears. */
export interface Solid {
  layer: FieldLayer;
  source: Rect;
  size: Size;
  /** From the body's own coordinates to right, up and towards the viewer. */
  rotation: Rotation;
  placing: Placing;
  body:
    | { shape: "surface" /** The values at the floor and at the top of the box. */; heights: Interval }
    | { shape: "sphere" /** What the texture spans. */; longitudes: Interval; latitudes: Interval };
}

/** One value under the pointer. */
export interface Reading {
  /** What it is, where the picture shows several things. */
  name?: string;
  /** The layer that it is of, unless that is the lead. */
  layer?: number;
  value?: string;
  /** The one element to read, where the picture does not hold its exact value. */
  exact?: Slice;
  units?: string;
}

/** What is under the pointer. */
export interface Probe extends Reading {
  /** Where it is, as a few short texts. */
  place: string[];
  /** The values of the other layers there. */
  others?: Reading[];
  /** Drawn over the picture while the pointer is there. */
  cursor?: Mark[];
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
  layers: GpuLayer[];
  /** Drawn under the layers. */
  solid?: Solid;
  /** Data that is drawn as vectors. */
  marks: Mark[];
  /** Vectors are drawn over all that the GPU draws, so a layer that must cover some goes on a later sheet. */
  sheet?: number;
  /** The layer whose y axis it has, where that is not the lead. */
  layer?: number;
  /** Where each field of each layer is drawn. */
  exposures?: (Exposure & { layer: number; field: number })[];
  probe(point: Point): Probe | undefined;
  /** The settings that show the picture after a gesture. */
  move(gesture: Gesture): Partial<LayerView>;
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

/** A picture's panels in the groups that are drawn one over another. */
export function sheetsOf({ panels }: Picture): Panel[][] {
  const count = Math.max(0, ...panels.map(({ sheet = 0 }) => sheet)) + 1;
  return Array.from({ length: count }, (_, wanted) => panels.filter(({ sheet = 0 }) => sheet === wanted));
}

/** Whether the GPU has anything to draw in some panels, besides solids. */
export const hasLayers = (panels: Panel[]): boolean => panels.some(({ layers }) => layers.length > 0);
