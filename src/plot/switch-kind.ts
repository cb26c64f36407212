import { type Address, formatIndex, pickRange } from "../model/address.ts";
import { whole } from "../model/selection.ts";
import { planOf, plottedDims } from "./data/subject/plan.ts";
import type { Subject } from "./data/subject/subject.ts";
import { heldAddress } from "./dials.ts";
import type { Layer, LayerView, View } from "./document/view.ts";
import { edited, editedEveryLayer, settingsOf, withOneDatasetEach } from "./edit.ts";
import { type Lineup, leadOf } from "./views/common/scene.ts";
import type { ViewType } from "./views/common/view-type.ts";
import { findViewType, VIEW_TYPES, viewTypeOf } from "./views/list.ts";

/** The views that suit all of the lead's datasets; without any, those of the same space. */
export function tabsFor(lineup: Lineup): string[] {
  const { subjects, needs, view } = leadOf(lineup);
  const parts = lineup.layers.length - 1 + view.data.length;
  const suits = (type: ViewType): boolean =>
    subjects.length
      ? subjects.every(({ field }) => type.suits(field, parts))
      : Boolean(type.sketches) && type.needs.space === needs.space;
  return VIEW_TYPES.filter(suits).map(({ name }) => name);
}

/** Views of one family have the same axes, so they keep each other's settings. */
const familyOf = ({ needs: { form, space, alongTime } }: ViewType): string =>
  `${form} ${space === "polar"} ${alongTime}`;

const NO_AXES: Partial<Layer> = { xDim: null, yDim: null, coords: [], yRange: null, yScale: null, yLabel: null };

/** Sliders may hold so many dimensions that too few are left for the new picture; those that it needs open again. */
function reopened(view: LayerView, { needs }: ViewType, address: Address, { field, plan }: Subject): Address {
  const open = plan.picks.filter(({ dropped, count }) => !dropped && count > 1).length;
  const needed = needs.form === "field" && needs.space !== "polar" ? 2 : 1;
  const time = field.dims.findIndex(({ coordinate, size }) => coordinate?.role === "time" && size > 1);
  if (needs.alongTime && plan.picks[time]?.dropped) return heldAddress(address, field, time);
  if (field.topology && needed === 2 && !needs.alongTime) {
    // A line through one cell gives way to the whole mesh; a part of the mesh stays.
    const { dims } = field.topology;
    if (dims.some((dim) => plan.picks[dim].count > 1)) return address;
    return dims.reduce((opened, dim) => heldAddress(opened, field, dim), address);
  }
  if (open >= needed && !field.features) return address;
  const axes = plottedDims(planOf(view, needs, field, { path: address.path }));
  const picks = plan.picks.map((pick, dim) => (axes.includes(dim) ? pickRange(whole(field.shape[dim])) : pick));
  return { ...address, index: formatIndex(picks, field.shape) };
}

/** The view that shows the same slice as another kind of picture, keeping what still applies. */
export function switchKind(view: View, lineup: Lineup, kind: string): View {
  const { subjects } = leadOf(lineup);
  const [from, to] = [viewTypeOf(lineup), findViewType(kind)];
  // Observations lie over other dimensions on a map than in a section.
  const keepsAxes = (other: ViewType): boolean =>
    familyOf(other) === familyOf(from) &&
    (!subjects[0].field.features || [other, from].every(({ needs }) => needs.space === "sphere"));
  if (!to || !subjects.length || keepsAxes(to)) return edited(view, { view: kind });
  const staysOnTime = Boolean(
    subjects[0].x?.time && (to.needs.alongTime || (from.needs.alongTime && to.needs.form === "series")),
  );
  const cleared = edited(editedEveryLayer(view, NO_AXES), {
    view: kind,
    pick: [],
    ...(!staysOnTime && { xRange: null, xScale: null, xLabel: null }),
  });
  const lead = settingsOf(cleared);
  const data = lead.data.map((address, i) =>
    reopened(lead, to, address, subjects[(i * subjects.length) / lead.data.length]),
  );
  const switched = edited(cleared, { data });
  return to.layers === "stacked" ? withOneDatasetEach(switched) : switched;
}
