// Vector fields, as arrows or as streamlines.

import type { Mark } from "../drawing/marks.ts";
import type { Theme } from "../drawing/theme.ts";
import { inkOfRank, type LayerType, type PaintedLayer, type PlacedField } from "./fields/layer-type.ts";
import { plottedOf } from "./fields/plotted.ts";
import { flowOf } from "./vectors/flow.ts";
import { arrowKey, PLAIN_STROKE, type Stroke, type VectorStyle, vectorMarks } from "./vectors/vector-marks.ts";

function strokeOf({ view, rank, type }: PaintedLayer, theme: Theme): Stroke {
  // The lines of a field that also has vectors are its isolines.
  if (type.styledBy !== "stroke") return PLAIN_STROKE;
  const usual = rank ? inkOfRank(theme, rank) : PLAIN_STROKE.color;
  return {
    color: Array.isArray(view.lines) ? view.lines[0] : usual,
    width: view.lineWidths?.[0] ?? PLAIN_STROKE.width,
  };
}

/** On the page's own ground, which may be dark. */
const keyColor = ({ color }: Stroke, theme: Theme): string => (color === PLAIN_STROKE.color ? theme.ink : color);

export function drawVectors(style: VectorStyle, { figure, site, layer, field, repeated }: PlacedField): Mark[] {
  const components = layer.vectors?.[field];
  if (!components) return [];
  const { theme } = figure.canvas.pen;
  const flow = flowOf(site.space, components.map(plottedOf));
  const stroke = strokeOf(layer, theme);
  if (style === "arrows" && !repeated && layer.view.legend !== "none")
    figure.marks.push(
      ...arrowKey(figure.placer, flow, site.frame, keyColor(stroke, theme), figure.nextKeyRow(site.frame)),
    );
  return vectorMarks(style, flow, site, stroke);
}

const vectorLayer = (name: VectorStyle, title: string): LayerType => ({
  name,
  title,
  needs: { vectors: true },
  styledBy: "stroke",
  suits: ({ geometry }) => geometry !== "healpix",
  draw: (placed) => ({ layers: [], marks: drawVectors(name, placed) }),
  entry(layer, theme) {
    const stroke = strokeOf(layer, theme);
    return { label: "", color: keyColor(stroke, theme), line: { width: stroke.width, dash: "solid" }, symbol: "arrow" };
  },
});

export const ARROWS = vectorLayer("arrows", "Arrows");
export const STREAMLINES = vectorLayer("streamlines", "Streamlines");
