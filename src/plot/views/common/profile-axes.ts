// Profiles are lines whose height, depth or pressure runs up the page.

import { ascending } from "../../../model/transform.ts";
import type { LayerData } from "../../data/layer-data.ts";
import { type AxisData, windowOf } from "../../data/subject/axis-data.ts";
import type { LayerView } from "../../document/view.ts";
import type { StyledCurve } from "./styled-curves.ts";
import { valueAxis } from "./value-axis.ts";

export const standsUpright = ({ subjects }: LayerData): boolean => Boolean(subjects[0]?.upright);

/** The values run along x, and span what is in view along y. */
export function profileAxes(view: LayerView, curves: StyledCurve[], levels: AxisData): { x: AxisData; y: AxisData } {
  const inView = ascending(windowOf(view, "y", levels).domain);
  return { x: valueAxis({ ...view, yScale: view.xScale }, curves, inView), y: levels };
}
