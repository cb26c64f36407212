import { formatIndex, pickRange } from "../model/address.ts";
import { whole } from "../model/selection.ts";
import { planOf } from "./data/subject/plan.ts";
import type { Subject } from "./data/subject/subject.ts";
import type { View, ViewKind } from "./document/settings.ts";
import { kindsFor, onSphere } from "./views/choice.ts";

/** The kinds that suit all of a view's datasets. */
export function tabsFor(view: View, subjects: Subject[]): ViewKind[] {
  if (!subjects.length)
    return onSphere(view.view)
      ? ["sky", "globe"]
      : view.view === "polar"
        ? ["polar"]
        : ["contour", "heatmap", "surface"];
  return kindsFor(subjects[0].field).filter((kind) => subjects.every(({ field }) => kindsFor(field).includes(kind)));
}

const family = (kind: ViewKind): string => (kind === "line" || kind === "table" || kind === "polar" ? kind : "field");

/** The change that shows the same slice as another kind of picture, keeping what still applies. */
export function switchKind(view: View, subjects: Subject[], kind: ViewKind): Partial<View> {
  if (!subjects.length || family(kind) === family(subjects[0].kind)) return { view: kind };
  const cleared = {
    view: kind,
    xDim: null,
    yDim: null,
    coords: [],
    pick: [],
    xRange: null,
    yRange: null,
    xScale: null,
    yScale: null,
    xLabel: null,
    yLabel: null,
  };
  // Sliders may hold so many dimensions that too few are left for the new picture; those that it needs open again.
  const data = view.data.map((_, i) => {
    const { field, plan, address } = subjects[(i * subjects.length) / view.data.length];
    const needed = family(kind) === "field" ? 2 : 1;
    if (plan.picks.filter(({ dropped, count }) => !dropped && count > 1).length >= needed) return view.data[i];
    const { xDim, yDim } = planOf({ ...view, ...cleared }, kind, field, { path: address.path });
    const picks = plan.picks.map((pick, dim) =>
      dim === xDim || dim === yDim ? pickRange(whole(field.shape[dim])) : pick,
    );
    return { ...view.data[i], index: formatIndex(picks, field.shape) };
  });
  return { ...cleared, data };
}
