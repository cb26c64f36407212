// Gives each layer of a picture its colours.

import { conversionFactor } from "../../model/units.ts";
import type { LayerData, LayerSubjects } from "../data/layer-data.ts";
import type { LayerView } from "../document/view.ts";
import type { Theme } from "../drawing/theme.ts";
import { type Paint, type PaintSubject, paintOf } from "../paint/paint.ts";
import { fullRange } from "../paint/statistics.ts";
import type { PaintedLayer } from "./fields/layer-type.ts";
import { paintSubjectOf, plottedIn } from "./fields/plotted.ts";
import { layerTypeOf } from "./list.ts";

export const isShown = ({ view, failure }: LayerSubjects): boolean => !view.hidden && !failure;

export const hasColorBar = ({ type, sharesColors }: PaintedLayer): boolean =>
  type.styledBy === "colors" && !sharesColors;

export function paintLayer(data: LayerData, theme: Theme, leads: boolean, rank = 0): PaintedLayer {
  const type = layerTypeOf(data.view);
  const plotted = plottedIn(data);
  const painted = { ...paintSubjectOf(data, plotted), levelCount: type.levelCount };
  const view = { ...data.view, ...type.usualStyle?.(data.view, theme, { leads, rank, painted }) };
  return { ...data, view, type, leads, rank, plotted, painted, paint: paintOf(view, theme, painted) };
}

const isUnpainted = ({ levels, valueRange, valueScale, colors, reverseColors }: LayerView): boolean =>
  levels.by === "auto" && valueRange === "auto" && !valueScale && !colors && !reverseColors;

/** Stations over a model, or a finer grid over a coarser, are there to be compared with it. */
function comparesWith(data: LayerData, lead: PaintedLayer): boolean {
  const [field, leadField] = [data.subjects[0]?.field, lead.subjects[0]?.field];
  if (!field?.units || !leadField?.units || conversionFactor(field.units, leadField.units) !== 1) return false;
  const { fill, names } = lead.paint;
  const graded = isShown(lead) && hasColorBar(lead) && (fill === "bands" || fill === "continuous") && !names;
  const alike = data.subjects[0].geometry === "points" || field.name === leadField.name;
  const sameSense = Boolean(field.isDifference) === Boolean(leadField.isDifference);
  return graded && alike && sameSense && layerTypeOf(data.view).styledBy === "colors" && isUnpainted(data.view);
}

/** The lead's bar must show that values lie beyond it, whichever layer has them. */
function withExcessOf(paint: Paint, { statistics }: PaintSubject): Paint {
  const [lowest, highest] = fullRange(statistics, paint.transform) ?? paint.range;
  return {
    ...paint,
    exceeded: [paint.exceeded[0] || lowest < paint.range[0], paint.exceeded[1] || highest > paint.range[1]],
  };
}

/** The layers that share a frame, in their order. The lead is among them even where it is hidden. */
export function paintLayers(layers: LayerData[], leadIndex: number, theme: Theme): PaintedLayer[] {
  const family = ({ view }: LayerData): string => layerTypeOf(view).styledBy;
  // Hidden ones count, so that hiding one layer changes the look of no other.
  const ranked = layers.filter((layer) => layer.index !== leadIndex || family(layer) !== "colors");
  const rankOf = (layer: LayerData): number =>
    Math.max(0, ranked.filter((other) => family(other) === family(layer)).indexOf(layer));
  const lead = paintLayer(layers[leadIndex], theme, true, rankOf(layers[leadIndex]));
  const painted = layers.flatMap((data) => {
    if (data.index === leadIndex) return [lead];
    if (!isShown(data)) return [];
    const layer = paintLayer(data, theme, false, rankOf(data));
    return [comparesWith(data, lead) ? { ...layer, paint: lead.paint, sharesColors: true } : layer];
  });
  for (const layer of painted) if (layer.sharesColors) lead.paint = withExcessOf(lead.paint, layer.painted);
  return painted;
}
