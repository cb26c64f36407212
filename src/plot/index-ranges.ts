// Data that has a place now was once drawn over its indices, and the views and commands of that time zoom by those.

import { unlessFaulty } from "../model/errors.ts";
import { hasProfiles } from "../model/features.ts";
import { type Note, warning } from "../model/note.ts";
import type { Interval } from "../model/transform.ts";
import type { ViewContext } from "./data/cache/context.ts";
import { windowOf } from "./data/subject/axis-data.ts";
import type { Subject } from "./data/subject/subject.ts";
import type { LayerView, View } from "./document/view.ts";
import { edited, settingsOf } from "./edit.ts";
import { faultOf, loadSubjects } from "./lineup.ts";
import { loadScene } from "./load.ts";
import { withOwnRanges } from "./own-ranges.ts";
import { type Lineup, leadOf } from "./views/common/scene.ts";

const overlap = (a: Interval, b: Interval): boolean =>
  Math.max(...a) >= Math.min(...b) && Math.min(...a) <= Math.max(...b);

async function rangesMeetData(context: ViewContext, lineup: Lineup): Promise<boolean> {
  const { view, fields, lines } = leadOf(await loadScene(context, lineup));
  return (["x", "y"] as const).every((name) => {
    const axis = fields[0]?.[name] ?? (name === "x" ? lines?.x : undefined);
    if (!axis || !view[`${name}Range`]) return true;
    const domain = unlessFaulty(() => windowOf(view, name, axis).domain);
    return domain !== undefined && overlap(domain, axis.padded);
  });
}

/** The settings that take the place from a slice, if it has one. */
function unplacing({ field, geometry, mesh, plan, x, y }: Subject): Partial<LayerView> | undefined {
  if (mesh || geometry === "mesh" || geometry === "points") {
    const isList = plan.picks.filter(({ count }) => count > 1).length < 2;
    return isList ? { view: "line" } : { layout: "grid" };
  }
  if (!x?.recipe || !y?.recipe || plan.xDim === undefined || plan.yDim === undefined) return undefined;
  return { xData: [0, field.shape[plan.xDim] - 1], yData: [0, field.shape[plan.yDim] - 1] };
}

/** In version 1, a heatmap of cells and another dimension was always the array, wherever its ranges lie. */
const wasArray = ({ mesh, needs, plan }: Subject): boolean =>
  mesh?.topology.dims.length === 1 &&
  needs.samples === "cells" &&
  plan.picks.filter(({ count }) => count > 1).length > 1;

async function overIndices(context: ViewContext, isVersion1: boolean): Promise<View | undefined> {
  const lineup = await loadSubjects(context);
  const [subject] = leadOf(lineup).subjects;
  const patch = subject?.needs.form === "field" && subject.needs.space === "plane" && unplacing(subject);
  if (!patch || (patch.view && context.view.view)) return undefined;
  if (!(isVersion1 && wasArray(subject)) && (await rangesMeetData(context, lineup))) return undefined;
  const other = { ...context, view: edited(context.view, patch) };
  return (await rangesMeetData(other, await loadSubjects(other))) ? other.view : undefined;
}

/** Version 1 knew no profiles: it drew them over the numbers of their levels, and no line stood upright. */
async function withoutProfiles(context: ViewContext): Promise<View | undefined> {
  const { field } = leadOf(await loadSubjects(context)).subjects[0] ?? {};
  if (!field?.features || !hasProfiles(field.features.type)) return undefined;
  return edited(context.view, { ignore: [...settingsOf(context.view).ignore, "profiles"] });
}

/** For a view as it is opened. While it is open, a pan beyond the data must not change its axes. */
export async function withRangesAsMeant(
  asked: ViewContext,
  isVersion1 = false,
): Promise<{ view: View; notes: Note[] }> {
  const context = { ...asked, view: await withOwnRanges(asked) };
  const { xRange, yRange, layout, coords, xData, yData, data } = settingsOf(context.view);
  const isOldZoom = isVersion1 && (xRange ?? yRange) && data.length;
  const plain = isOldZoom && (await withoutProfiles(context).catch((error) => void faultOf(error)));
  if (plain) {
    const { view, notes } = await withRangesAsMeant({ ...context, view: plain }, true);
    const text = `${data[0].path} is not drawn as profiles, since its ranges were saved by a version that knew none`;
    return { view, notes: [warning(text), ...notes] };
  }
  const mayBeIndices =
    (xRange ?? yRange) &&
    data.length &&
    context.view.layers.length === 1 &&
    !(layout ?? xData ?? yData) &&
    !coords.length;
  // A fault is reported by the load that follows.
  const view = mayBeIndices && (await overIndices(context, isVersion1).catch((error) => void faultOf(error)));
  if (!view) return { view: context.view, notes: [] };
  const text = `${data[0].path} is drawn as an array and not at its positions, since the x and y ranges are those of the array`;
  return { view, notes: [warning(text)] };
}
