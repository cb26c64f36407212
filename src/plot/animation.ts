// Keeps the scales still while a dimension plays, for the play button and for movies.

import { range } from "d3-array";
import { along, type Interval, LINEAR, transformOf } from "../model/transform.ts";
import { layerContext, type ViewContext } from "./data/cache/context.ts";
import { type LayerData, type LayerSubjects, loadLayer } from "./data/layer-data.ts";
import { dialsOf, frameAt } from "./dials.ts";
import type { LayerView, View } from "./document/view.ts";
import { THEMES } from "./drawing/theme.ts";
import { edited, settingsOf } from "./edit.ts";
import { paintSubjectOf, plottedIn } from "./layers/fields/plotted.ts";
import { paintLayers } from "./layers/painting.ts";
import { loadSubjects } from "./lineup.ts";
import { loadScene } from "./load.ts";
import { paintOf } from "./paint/paint.ts";
import { mergeStatistics } from "./paint/statistics.ts";
import { evenChoice, extentOf } from "./sampling/grid.ts";
import { tidy } from "./scales/format.ts";
import { type Lineup, leadOf } from "./views/common/scene.ts";
import { isStacked } from "./views/list.ts";

const SAMPLED_FRAMES = 7;
const LINE_PADDING = 0.04;

function steadyYRange({ yScale }: LayerView, frames: LayerData[]): Partial<LayerView> {
  const log = yScale ? yScale === "log" : frames[0].subjects[0]?.field.log;
  const values = frames.flatMap(({ lines }) => lines?.curves.map(({ points }) => points.y) ?? []);
  const extent = extentOf(values, log ? 0 : undefined);
  if (!(extent[0] < extent[1])) return {};
  const padded = [-LINE_PADDING, 1 + LINE_PADDING].map((share) =>
    along(log ? transformOf("log") : LINEAR, extent, share),
  );
  return { yRange: padded as Interval };
}

function steadyColors(view: LayerView, frames: LayerData[]): Partial<LayerView> {
  const painted = frames.filter(({ fields }) => fields.length).map((frame) => paintSubjectOf(frame, plottedIn(frame)));
  if (!painted.length) return {};
  const statistics = mergeStatistics(painted.map((frame) => frame.statistics));
  const { range: spanned, transform, levels, fill, names } = paintOf(view, THEMES.light, { ...painted[0], statistics });
  if (names || fill === "rgb" || fill === "domain" || !(statistics.max > statistics.min)) return {};
  const rounded: Interval = [tidy(spanned[0], 7), tidy(spanned[1], 7)];
  return {
    valueRange: rounded[0] === rounded[1] ? spanned : rounded,
    valueScale: transform.kind,
    ...(transform.kind === "symlog" && { symlogThreshold: transform.threshold }),
    ...(view.levels.by === "percentiles" && { levels: { by: "list", values: levels } }),
  };
}

/** For one layer, from a few of the frames along the `dial`th of the picture's dials. What the user fixed stays. */
export async function steadySettings(
  context: ViewContext,
  lineup: Lineup,
  dial: number,
  layer = lineup.lead,
): Promise<Partial<LayerView>> {
  const view = settingsOf(context.view, layer);
  const { form } = lineup.layers[layer].needs;
  if (form === "table" || (form === "series" ? view.yRange : Array.isArray(view.valueRange))) return {};
  const played = dialsOf(lineup)[dial];
  const overlaidLines = form === "series" && !isStacked(view);
  const frames: LayerData[] = [];
  for (const position of evenChoice(range(played.size), SAMPLED_FRAMES)) {
    const atFrame = { ...context, view: frameAt(context.view, lineup, played, position) };
    const { layers } = await loadSubjects(atFrame);
    for (const subjects of overlaidLines ? layers : [layers[layer]])
      frames.push(await loadLayer(layerContext(atFrame, subjects.view), subjects));
  }
  return form === "series" ? steadyYRange(view, frames) : steadyColors(view, frames);
}

/** For each layer. One that takes the lead's colours goes on doing so. */
export async function steadyPatches(context: ViewContext, lineup: Lineup, dial: number): Promise<Partial<LayerView>[]> {
  const overlaid = !isStacked(context.view) && lineup.layers.length > 1;
  const fields = overlaid && leadOf(lineup).needs.form === "field";
  const painted = fields ? paintLayers((await loadScene(context, lineup)).layers, lineup.lead, THEMES.light) : [];
  const hasOwnScale = ({ index, subjects }: LayerSubjects): boolean => {
    if (!overlaid || index === lineup.lead) return subjects.length > 0;
    const layer = painted.find((candidate) => candidate.index === index);
    return Boolean(layer && !layer.sharesColors && layer.type.styledBy !== "stroke");
  };
  const patches: Partial<LayerView>[] = [];
  for (const layer of lineup.layers)
    patches.push(hasOwnScale(layer) ? await steadySettings(context, lineup, dial, layer.index) : {});
  return patches;
}

export const withPatches = (view: View, patches: Partial<LayerView>[]): View =>
  patches.reduce<View>((patched, patch, layer) => edited(patched, patch, layer), view);
