import { labelOf } from "../../../model/field.ts";
import { ascending } from "../../../model/transform.ts";
import type { LayerData } from "../../data/layer-data.ts";
import { type AxisData, windowOf } from "../../data/subject/axis-data.ts";
import { heldText } from "../../data/subject/subject.ts";
import { entryLegend, joinedLegends, type Legend } from "../../drawing/legend.ts";
import type { Pen } from "../../drawing/marks.ts";
import { type Figure, LEGEND_GAP } from "../../figure/figure.ts";
import { Plane } from "../../figure/plane.ts";
import type { PaintedLayer } from "../../layers/fields/layer-type.ts";
import { colorBarOf } from "../../layers/keys.ts";
import { paintLayer } from "../../layers/painting.ts";
import { type StyledCurve, styledCurves } from "../common/styled-curves.ts";
import { valueAxis } from "../common/value-axis.ts";

/** In ems. Longer units may not fit beside a low panel's colour bar, so the caption gives them too. */
const MAX_BAR_UNITS = 6;

/** One panel of a stack. */
export interface Row {
  /** The layer whose y axis and caption it has. */
  head: LayerData;
  layers: LayerData[];
  /** A spectrogram, where the head is one. */
  painted: PaintedLayer[];
  curves: StyledCurve[];
  plane: Plane;
  y: AxisData;
  caption: string;
  legend?: Legend;
}

/** Lines may join the panel of the layer before them. */
export function inPanels(layers: LayerData[]): LayerData[][] {
  const panels: LayerData[][] = [];
  for (const layer of layers)
    if (layer.view.samePanel && layer.lines && panels.length) panels[panels.length - 1].push(layer);
    else panels.push([layer]);
  return panels;
}

function captionOf({ measure, theme: { fontSize } }: Pen, layers: LayerData[]): string {
  const [{ subjects, origin, lines, view }] = layers;
  const { units = "" } = subjects[0].field;
  const titles = [...new Set(layers.map((layer) => layer.subjects[0].field.title))].join(", ");
  const isLong = !lines && view.valueLabel === null && measure(units, fontSize) > MAX_BAR_UNITS * fontSize;
  return [isLong ? labelOf({ title: titles, units }) : titles, heldText(subjects[0]), origin]
    .filter(Boolean)
    .join(" · ");
}

export function rowOf(figure: Figure, x: AxisData, layers: LayerData[]): Row {
  const { pen } = figure.canvas;
  const [head] = layers;
  const painted = head.lines ? [] : [paintLayer(head, pen.theme, true)];
  const curves = styledCurves(
    layers.filter(({ lines }) => lines),
    pen.theme,
  );
  const inView = ascending(windowOf(head.view, "x", x).domain);
  const y = painted.length ? painted[0].plotted[0].y : valueAxis(head.view, curves, inView);
  const keyed = curves.length > (painted.length ? 0 : 1);
  const keys = [
    ...painted.map((layer) => colorBarOf(figure.placer, layer, "right")),
    keyed
      ? entryLegend(
          pen,
          curves.map(({ style }) => style),
          "right",
        )
      : undefined,
  ];
  return {
    head,
    layers,
    painted,
    curves,
    y,
    plane: new Plane(figure, { x, y }, false, { ...head.view, aspect: null }),
    caption: captionOf(pen, layers),
    legend: figure.view.legend === "none" ? undefined : joinedLegends(keys, "right", LEGEND_GAP),
  };
}
