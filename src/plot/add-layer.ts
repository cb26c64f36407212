// How a dataset that the user adds to a picture is best drawn.

import type { Address } from "../model/address.ts";
import { DataError, UsageError } from "../model/errors.ts";
import { type LoadContext, layerContext, type ViewContext } from "./data/cache/context.ts";
import type { LayerSubjects } from "./data/layer-data.ts";
import { openField } from "./data/subject/opened-field.ts";
import { checkNumeric, type Subject } from "./data/subject/subject.ts";
import type { View } from "./document/view.ts";
import { newLayer, settingsOf, withLayer } from "./edit.ts";
import { ARROWS } from "./layers/arrows.ts";
import { COLORS, DOTS } from "./layers/colors.ts";
import { ISOLINES } from "./layers/isolines.ts";
import { loadSubjects } from "./lineup.ts";
import { switchKind } from "./switch-kind.ts";
import { offerOf } from "./views/choice.ts";
import { leadOf } from "./views/common/scene.ts";
import { hasOnlyEdges } from "./views/common/suitability.ts";
import type { Offer } from "./views/common/view-type.ts";
import { viewTypeOf } from "./views/list.ts";
import { STACK } from "./views/stack/view.ts";

async function usualDraw({ cached }: LoadContext, { field, dims }: Offer, lead: LayerSubjects): Promise<string> {
  const { kind, geographic } = field.geometry;
  if (
    kind === "points" ||
    kind === "track" ||
    (dims.length === 1 && !geographic && kind !== "healpix" && kind !== "mesh")
  )
    return DOTS.name;
  const pair = await cached("vectorPair", { path: field.path });
  if (pair?.includes(field.path)) return ARROWS.name;
  const overNothing = !lead.subjects.length && !lead.view.formulas.length;
  return overNothing || field.categories || field.image || hasOnlyEdges(field) ? COLORS.name : ISOLINES.name;
}

/** Over a plot along time, only more of the same shares its frame. */
function needsOwnPanel(lead: LayerSubjects, offer: Offer): boolean {
  const [subject]: (Subject | undefined)[] = lead.subjects;
  const isSeries = STACK.needsFor?.(offer).form === "series";
  if (lead.needs.form === "series") return !isSeries || offer.field.units !== subject?.field.units;
  return Boolean(subject?.x?.time) && lead.needs.space === "plane" && (isSeries || lead.needs.samples === "cells");
}

/** It fails with the reason where the dataset cannot go with the picture. */
export async function withDatasetAdded(whole: ViewContext, file: number, address: Address): Promise<View> {
  const lineup = await loadSubjects(whole);
  const [type, lead] = [viewTypeOf(lineup), leadOf(lineup)];
  if (!type.layers) throw new UsageError(`a ${type.name} shows only one dataset; choose another tab first`);
  const plain = withLayer(whole.view, newLayer(whole.view, file, address));
  const context = layerContext(whole, settingsOf(plain, plain.layers.length - 1));
  const opened = await openField(context, address, undefined, "field");
  checkNumeric(opened);
  const overLines = lead.needs.form === "series" && opened.field.display !== "spectrogram";
  // A grid that follows the lead to its place is a line too.
  const followed = overLines ? (await loadSubjects({ ...whole, view: plain })).layers.at(-1)?.subjects[0] : undefined;
  const offer = offerOf(context.view, { ...opened, address: followed?.address ?? opened.address });
  const stacked = type.layers === "stacked" || needsOwnPanel(lead, offer);
  const base = stacked ? switchKind(whole.view, lineup, STACK.name) : whole.view;
  const draw = stacked || lead.needs.form === "series" ? COLORS.name : await usualDraw(context, offer, lead);
  const view = withLayer(base, newLayer(base, file, address, draw));
  const added = { ...whole, view };
  const { failure } = (await loadSubjects(added)).layers[view.layers.length - 1];
  if (failure) throw new DataError(failure);
  return view;
}
