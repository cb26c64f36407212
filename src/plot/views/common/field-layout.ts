import type { LayerData } from "../../data/layer-data.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Headings, Site } from "../../figure/layout.ts";
import type { FieldLayer, GpuLayer, Probe, Solid } from "../../figure/picture.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import type { Space } from "../../spaces/space.ts";

/** A frame for fields, with what its view adds to them. */
export interface FieldSite extends Site {
  /** The space of a field that is not the lead's, where that differs. */
  spaceFor?(layer: LayerData, field: Plotted): Space;
  /** Called once the data is drawn. It returns what goes over that. */
  decorate?(): GpuLayer[];
  /** Asked before the fields are. */
  probe?(point: Point): Probe | undefined;
  /** The lowest field as a lit body. */
  solidOf?(layer: FieldLayer, pixelRatio: number): Solid | undefined;
}

/** Frames of one kind of space, with their axes. */
export interface FieldLayout {
  notes?: string[];
  layOut(headings: Headings): FieldSite[];
}
