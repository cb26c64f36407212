// The first step of a load: which view shows the layers, and which slice of each.

import { DataError, UsageError } from "../model/errors.ts";
import { type LoadContext, layerContext, type ViewContext } from "./data/cache/context.ts";
import { type Moment, momentOf, sliceTimesOf } from "./data/follow/by-date.ts";
import { follow } from "./data/follow/follower.ts";
import { followingSlice } from "./data/follow/following-slice.ts";
import type { LayerSubjects } from "./data/layer-data.ts";
import type { Leader } from "./data/subject/held-like.ts";
import type { Needs } from "./data/subject/needs.ts";
import { type OpenedField, openField } from "./data/subject/opened-field.ts";
import { loadSubject } from "./data/subject/subject.ts";
import { recipesOf } from "./document/formulas.ts";
import type { LayerView } from "./document/view.ts";
import { settingsOf } from "./edit.ts";
import { chooseView, needsOf, offerOf } from "./views/choice.ts";
import type { Lineup } from "./views/common/scene.ts";
import type { ViewType } from "./views/common/view-type.ts";
import { findViewType, GRAPH, VIEW_TYPES } from "./views/list.ts";

/** A fault of one layer's data or settings, as opposed to a cancellation or a bug. */
export function faultOf(error: unknown): string {
  if (error instanceof DataError || error instanceof UsageError) return error.message;
  throw error;
}

export function checkNothingToCompute({ compute }: LayerView): void {
  if (compute.length) throw new UsageError("a reduction or an anomaly needs a dataset; name one");
}

async function loadLead(whole: ViewContext): Promise<{ type: ViewType; why: string; layer: LayerSubjects }> {
  const view = settingsOf(whole.view);
  const context = layerContext(whole, view);
  const layer = { index: whole.view.lead, view, following: [], findings: [] };
  const asked = findViewType(view.view);
  const [first, ...rest] = view.data.flatMap((address) => recipesOf(view).map((recipe) => ({ address, recipe })));
  if (!first) {
    checkNothingToCompute(view);
    const type = asked ?? VIEW_TYPES[0];
    if (view.view === GRAPH || type.needs.form !== "field")
      throw new UsageError(`the ${view.view} view needs a dataset`);
    return { type, why: "there is no dataset", layer: { ...layer, needs: needsOf(type, view), subjects: [] } };
  }
  const offer = offerOf(view, await openField(context, first.address, first.recipe, asked?.needs.form));
  const { type, why } = chooseView(offer);
  const needs = needsOf(type, view, offer);
  const { address, field, complex, computed } = offer;
  const leader = await loadSubject(context, { address, field, complex, computed }, needs);
  const others = rest.map(async (next) =>
    loadSubject(context, await openField(context, next.address, next.recipe, needs.form), needs),
  );
  return { type, why, layer: { ...layer, needs, subjects: [leader, ...(await Promise.all(others))] } };
}

/** For each of the lead's panels: the slice that the other layers go with, and its date. */
interface Guide {
  leader?: Leader;
  now?: Moment;
}

/** In a stack, what is left once a dataset follows the lead decides between lines and a spectrogram. */
async function followerNeeds(
  context: LoadContext,
  type: ViewType,
  opened: OpenedField,
  { leader, now }: Guide,
): Promise<Needs> {
  const { view } = context;
  const alone = needsOf(type, view, offerOf(view, opened));
  if (!alone.alongTime || alone.form === "series") return alone;
  const { address } = await followingSlice(context, opened, alone, leader, now);
  return needsOf(type, view, offerOf(view, { ...opened, address }));
}

async function loadFollower(
  context: LoadContext,
  type: ViewType,
  layer: LayerSubjects,
  guides: Guide[],
): Promise<LayerSubjects> {
  const { view } = context;
  if (!type.layers) throw new UsageError(`a ${type.name} shows only one layer`);
  const [address] = view.data;
  if (!address && type.needs.form !== "field") throw new UsageError(`the ${type.name} view needs a dataset`);
  if (!address) {
    checkNothingToCompute(view);
    return layer;
  }
  const [recipe, ...more] = recipesOf(view);
  if (more.length) throw new UsageError("it has several formulas, but a layer shows one field");
  const opened = await openField(context, address, recipe, type.needs.form);
  const needs = await followerNeeds(context, type, opened, guides[0]);
  const followed = await Promise.all(guides.map(({ leader, now }) => follow(context, opened, needs, leader, now)));
  const subjects = followed.map(({ subject }) => subject);
  return {
    ...layer,
    needs,
    subjects,
    following: followed[0].following,
    findings: followed.flatMap(({ notes }) => notes),
  };
}

async function guidesOf(whole: ViewContext, type: ViewType, lead: LayerSubjects): Promise<Guide[]> {
  const context = layerContext(whole, lead.view);
  const inPanels = type.needs.form === "field" && lead.subjects.every(({ geometry }) => geometry !== "curves");
  const subjects = inPanels ? lead.subjects : lead.subjects.slice(0, 1);
  if (!subjects.length) return [{}];
  return Promise.all(
    subjects.map(async (subject) => ({ leader: { context, subject }, now: await momentOf(context, subject) })),
  );
}

/** The dimension of dates that a layer is held along, where nothing before it says which date. */
function freeTimeDim({ subjects: [subject], following }: LayerSubjects): number | undefined {
  const dim = subject && sliceTimesOf(subject.field)?.dims[0];
  return subject?.held.some((held) => held.dim === dim) && !following.includes(dim ?? -1) ? dim : undefined;
}

export async function loadSubjects(whole: ViewContext): Promise<Lineup> {
  const { type, why, layer: lead } = await loadLead(whole);
  const lineup: Lineup = { kind: type.name, why, layers: [], lead: lead.index };
  const guides = whole.view.layers.length > 1 && type.compose ? await guidesOf(whole, type, lead) : [];
  for (const index of whole.view.layers.keys()) {
    const view = settingsOf(whole.view, index);
    const origin = view.data.length && view.file !== lead.view.file ? whole.files.nameOf(view.file) : undefined;
    const bare: LayerSubjects = {
      index,
      view,
      origin,
      needs: needsOf(type, view),
      subjects: [],
      following: [],
      findings: [],
    };
    if (index === lead.index || view.hidden || !type.compose) {
      lineup.layers.push(index === lead.index ? lead : bare);
      continue;
    }
    const context = layerContext(whole, view);
    const layer = await loadFollower(context, type, bare, guides).catch((error) => ({
      ...bare,
      failure: faultOf(error),
    }));
    lineup.layers.push(layer);
    const dim = guides[0].now ? undefined : freeTimeDim(layer);
    if (dim === undefined) continue;
    lineup.clock ??= { layer: index, dim };
    for (const [panel, guide] of guides.entries()) guide.now = await momentOf(context, layer.subjects[panel]);
  }
  return lineup;
}
