import type { LayerData } from "../../data/layer-data.ts";
import type { Needs } from "../../data/subject/needs.ts";
import type { Subject } from "../../data/subject/subject.ts";
import type { LayerView } from "../../document/view.ts";
import type { KeyEntry } from "../../drawing/legend.ts";
import type { Mark } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Site } from "../../figure/layout.ts";
import type { GpuLayer } from "../../figure/picture.ts";
import type { Paint, PaintSubject } from "../../paint/paint.ts";
import type { Plotted } from "./plotted.ts";

/** A layer's data with its colours. */
export interface PaintedLayer extends LayerData {
  type: LayerType;
  leads: boolean;
  /** How many layers of its type come before it, so that each can look different. */
  rank: number;
  /** One for each panel. */
  plotted: Plotted[];
  painted: PaintSubject;
  paint: Paint;
  /** It has the lead's colours, and so needs no bar of its own. */
  sharesColors?: boolean;
}

/** One field of a layer, in the frame that it is drawn in. */
export interface PlacedField {
  figure: Figure;
  /** Its space is the field's. */
  site: Site;
  layer: PaintedLayer;
  /** The field's place among the layer's. */
  field: number;
  /** It is drawn again, a turn of longitude on, so its keys are there already. */
  repeated: boolean;
  /** Gathers what the viewer should know. */
  notes: Set<string>;
}

export interface Drawing {
  layers: GpuLayer[];
  marks: Mark[];
}

/** A way to draw a field. It works in any space. */
export interface LayerType {
  name: string;
  title: string;
  /** What it needs besides what the view does. */
  needs?: Partial<Needs>;
  /** Which of the panel's groups of settings apply to it. */
  styledBy: "colors" | "lines" | "stroke";
  suits(subject: Subject): boolean;
  /** About how many automatic levels it gets, where that is not the usual number. */
  levelCount?: number;
  /** Its look where the user has chosen none. */
  usualStyle?(
    view: LayerView,
    theme: Theme,
    place: Pick<PaintedLayer, "leads" | "rank" | "painted">,
  ): Partial<LayerView>;
  draw(placed: PlacedField): Drawing;
  /** How it shows in the key of the layers. The label follows the dataset's name. */
  entry(layer: PaintedLayer, theme: Theme): KeyEntry;
}

/** For lines over a field, in colours that the usual maps lack. */
export const inkOfRank = (theme: Theme, rank: number): string =>
  theme.monochrome ? theme.ink : [theme.ink, "#e0282e", "#1f6fe0", "#c2410c", "#a21caf"][rank % 5];
