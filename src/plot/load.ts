// From a view to the data that draws it.

import { DataError } from "../model/errors.ts";
import { compose } from "./compose.ts";
import { type LoadContext, layerContext, type ViewContext } from "./data/cache/context.ts";
import { isReduced } from "./data/fields/field-data.ts";
import { linesTakenRound } from "./data/follow/lines-round.ts";
import { checkSameAxis } from "./data/follow/over-plane.ts";
import {
  type LayerData,
  type LayerSubjects,
  loadLayer,
  loadOverPlane,
  refineLayer,
  withoutData,
} from "./data/layer-data.ts";
import { refineLines } from "./data/series/line-data.ts";
import { axisTransform, windowOf } from "./data/subject/axis-data.ts";
import { recipesOf } from "./document/formulas.ts";
import { DATA_SETTINGS } from "./document/settings.ts";
import type { Layer, View } from "./document/view.ts";
import { settingsOf } from "./edit.ts";
import type { Panel } from "./figure/picture.ts";
import { plottedIn } from "./layers/fields/plotted.ts";
import { layerName } from "./layers/keys.ts";
import { faultOf, loadSubjects } from "./lineup.ts";
import { planeAxesOf } from "./views/common/field-picture.ts";
import { loadPickedSeries } from "./views/common/picked-series.ts";
import { standsUpright } from "./views/common/profile-axes.ts";
import { abscissaOf, type Lineup, leadOf, type Scene } from "./views/common/scene.ts";
import { isStacked, viewTypeOf } from "./views/list.ts";

/** Equal for views that show the same data, whatever their style and ranges. */
export function dataKey(view: View): string {
  const layers = view.layers.map((layer, index) => [
    [layer.file, layer.data, layer.draw, recipesOf(settingsOf(view, index))],
    Object.keys(DATA_SETTINGS).map((name) => layer[name as keyof Layer]),
  ]);
  return JSON.stringify([view.view, view.lead, layers]);
}

function loadOver(context: LoadContext, layer: LayerSubjects, lead: LayerData): Promise<LayerData> {
  const { form, space, alongTime } = layer.needs;
  if (form !== "field" || space !== "plane" || alongTime) return loadAlong(context, layer, lead);
  const axes = planeAxesOf(lead, plottedIn(lead));
  return loadOverPlane(context, layer, axes, [
    axisTransform(lead.view, "x", axes.x),
    axisTransform(lead.view, "y", axes.y),
  ]);
}

async function loadAlong(context: LoadContext, layer: LayerSubjects, lead: LayerData): Promise<LayerData> {
  const data = await loadLayer(context, layer);
  const [x, leadX] = [data, lead].map(({ lines, fields }) => lines?.x ?? fields[0]?.x);
  if (x && leadX && layer.needs.space === "plane") checkSameAxis("x", x, leadX);
  return data.lines && leadX ? { ...data, lines: linesTakenRound(data.lines, leadX) } : data;
}

/** Enough to draw the whole picture, though perhaps coarsely. */
export async function loadScene(whole: ViewContext, lineup: Lineup): Promise<Scene> {
  const leadContext = layerContext(whole, leadOf(lineup).view);
  const lead = await loadLayer(leadContext, leadOf(lineup));
  const layers = lineup.layers.map(async (layer): Promise<LayerData> => {
    if (layer.index === lineup.lead) return lead;
    if (!layer.subjects.length) return withoutData(layer);
    const failed = (error: unknown): LayerData => ({ ...withoutData(layer), subjects: [], failure: faultOf(error) });
    return loadOver(layerContext(whole, layer.view), layer, lead).catch(failed);
  });
  const scene = { ...lineup, layers: await Promise.all(layers) };
  return viewTypeOf(scene).surround?.(leadContext, scene) ?? scene;
}

/** Where each field is drawn, which matters only where one is reduced. */
function exposuresIn({ view, canvas }: ViewContext, scene: Scene): NonNullable<Panel["exposures"]> {
  const reduced = scene.layers.some(({ fields, vectors = [] }) => [...fields, ...vectors.flat()].some(isReduced));
  return reduced ? compose(view, scene, canvas).panels.flatMap(({ exposures = [] }) => exposures) : [];
}

/** Adds the detail that the view's ranges and size call for. */
export async function refineScene(whole: ViewContext, scene: Scene): Promise<Scene> {
  const lead = leadOf(scene);
  const exposures = exposuresIn(whole, scene);
  const layers: LayerData[] = [];
  for (const layer of scene.layers) {
    const context = layerContext(whole, layer.view);
    const along = standsUpright(lead) ? "y" : "x";
    const lines =
      layer.lines && (await refineLines(context, layer.lines, windowOf(lead.view, along, abscissaOf(scene))));
    const ofFields = layer.fields.map((_, i) =>
      exposures.find((shown) => shown.layer === layer.index && shown.field === i),
    );
    layers.push({ ...(await refineLayer(context, layer, ofFields)), lines });
  }
  const pickable = lead.fields.length > 0 && !isStacked(whole.view);
  return { ...scene, layers, picked: pickable ? await loadPickedSeries(layerContext(whole, lead.view), lead) : [] };
}

/** All that a view needs. */
export async function loadWholeScene(context: ViewContext): Promise<Scene> {
  return refineScene(context, await loadScene(context, await loadSubjects(context)));
}

/** A picture that goes into a file must have all its layers. */
export function checkLayersLoaded({ layers }: Scene): void {
  const failed = layers.find(({ failure }) => failure);
  if (failed) throw new DataError(`layer ${layerName(failed)}: ${failed.failure}`);
}

function sameContent(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (!a || !b || typeof a !== "object" || typeof b !== "object" || ArrayBuffer.isView(a)) return false;
  const [left, right] = [a, b].map((side) => (side instanceof Map ? [...side] : side) as Record<string, unknown>);
  return Object.keys({ ...left, ...right }).every((key) => sameContent(left[key], right[key]));
}

/** Whether two loads gave the same data, as they do when a change of the view reads nothing. */
export function sameScene(a: Scene, b: Scene): boolean {
  const dataOf = ({ layers, picked = [], kind, lead, scenery }: Scene): unknown => {
    const unstyledLayers = [...layers, ...picked.map(({ layer }) => layer)].map((layer) => ({
      ...layer,
      view: layer.view.theme,
    }));
    return [kind, lead, scenery, unstyledLayers, picked.map(({ marked }) => marked)];
  };
  return sameContent(dataOf(a), dataOf(b));
}
