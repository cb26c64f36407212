// The colour bars, and the key that names the layers.

import { labelOf } from "../../model/field.ts";
import { baseName } from "../../model/path.ts";
import type { LayerData } from "../data/layer-data.ts";
import { phrasesBeyond } from "../data/subject/subject.ts";
import type { LabelPlacer } from "../drawing/label-placer.ts";
import { flowingLegend, type KeyEntry, type Legend, type Placement } from "../drawing/legend.ts";
import type { Theme } from "../drawing/theme.ts";
import { colorBar } from "../figure/color-bar.ts";
import type { Figure } from "../figure/figure.ts";
import type { PaintedLayer } from "./fields/layer-type.ts";
import type { Plotted } from "./fields/plotted.ts";
import { layerTypeOf } from "./list.ts";
import { hasColorBar, isShown } from "./painting.ts";

/** What a layer is called: by its dataset, or by its vectors' two. */
export function layerName({ subjects, vectors, view }: LayerData): string {
  const isVector = layerTypeOf(view).styledBy === "stroke";
  const named = isVector && vectors?.[0] ? vectors[0].map(({ subject }) => subject) : subjects.slice(0, 1);
  const names = named.map(({ field }) => field.name.trim());
  return names.join(", ") || (view.data[0] ? baseName(view.data[0].path) : view.formulas.join(", "));
}

function barTitle({ plotted, painted }: PaintedLayer): string {
  if (painted.complex) return "phase; the modulus doubles with each ring";
  const field = plotted[0]?.subject?.field;
  if (field && showsOneField(plotted)) return labelOf({ ...field, title: field.name.trim() });
  return plotted.every(({ subject }) => subject?.field.units === field?.units) ? (field?.units ?? "") : "";
}

export const showsOneField = (plotted: Plotted[]): boolean =>
  plotted.every(
    ({ subject, title }) => subject?.field.path === plotted[0].subject?.field.path && title === plotted[0].title,
  );

export function colorBarOf(placer: LabelPlacer, layer: PaintedLayer, placement: Placement): Legend | undefined {
  const { paint, painted, view, plotted } = layer;
  const varies = painted.statistics.max > painted.statistics.min || painted.complex;
  const drawn = isShown(layer) && plotted.some(({ subject }) => !subject?.absent);
  if (!drawn || !hasColorBar(layer) || paint.fill === "rgb" || !varies) return undefined;
  return colorBar(placer, paint, view.valueLabel ?? barTitle(layer), placement);
}

/** What of a layer's slices the lead's titles do not say already. */
function sliceText({ subjects }: LayerData, lead: LayerData): string {
  if (subjects.length && subjects.every(({ absent }) => absent)) return "nothing for this date";
  const unsaid = subjects.map((subject, i) => phrasesBeyond(subject, lead.subjects[i]).join(", "));
  return [...new Set(unsaid)].filter(Boolean).join("; ");
}

function entryOf(layer: PaintedLayer, lead: PaintedLayer, theme: Theme): KeyEntry {
  const entry = layer.type.entry(layer, theme);
  const { units } =
    (layer.type.styledBy === "stroke" ? layer.vectors?.[0]?.[0].subject : layer.subjects[0])?.field ?? {};
  const name = layer.view.valueLabel ?? labelOf({ title: layerName(layer), units });
  const label = [[name, entry.label].filter(Boolean).join(" "), sliceText(layer, lead), layer.origin]
    .filter(Boolean)
    .join(" · ");
  return { ...entry, label };
}

/** Names each layer but a lead that has a colour bar, with its slice where that is not the lead's. */
export function layerKey(
  { canvas: { pen }, view }: Figure,
  layers: PaintedLayer[],
  lead: PaintedLayer,
): Legend | undefined {
  const named = layers.filter(
    (layer) => isShown(layer) && layer.plotted.length && !(layer.leads && hasColorBar(layer)),
  );
  if (!named.length || view.legend === "none") return undefined;
  return flowingLegend(
    pen,
    named.map((layer) => entryOf(layer, lead, pen.theme)),
  );
}
