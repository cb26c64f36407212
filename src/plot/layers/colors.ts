// Colour for each value: as bands, as a ramp or as cells, and for scattered points as dots.

import { makesDots } from "../data/subject/mesh-geometry.ts";
import { cssOf } from "../drawing/color.ts";
import type { ColorMapName } from "../drawing/color-maps.ts";
import { type Mark, type Rect, samplesPerPixel } from "../drawing/marks.ts";
import type { GpuLayer } from "../figure/picture.ts";
import type { Dots } from "../sampling/placement.ts";
import { thinnedDots } from "../sampling/thinned-dots.ts";
import { pathThrough } from "../spaces/trace-curve.ts";
import { dotScale, fieldLayerOf, meshMarks, sizeKey } from "./fields/field-layers.ts";
import type { Drawing, LayerType, PlacedField } from "./fields/layer-type.ts";
import { coloredEdges } from "./fields/segments.ts";
import { withWireframe } from "./fields/wireframe.ts";

/** Two bars with the same colours over other ranges would be misread. */
const FOLLOWING_MAPS: ColorMapName[] = ["magma", "ocean", "cividis", "gray"];

const ROOM_FOR_RIMS = 1.2;

function drawDots(
  { figure, site: { frame, space }, layer, field, repeated }: PlacedField,
  dots: Dots,
  radius?: number,
): GpuLayer[] {
  if (space.kind === "polar") return [];
  const { pen } = figure.canvas;
  const data = layer.fields[field];
  const scale = radius ?? dotScale(dots, frame) * (layer.leads ? 1 : ROOM_FOR_RIMS);
  if (field === 0 && !repeated && data.kind === "points" && data.sizing)
    figure.marks.push(...sizeKey(pen, data.sizing, scale, frame));
  return [{ kind: "dots", space, dots, paint: layer.paint, scale, ...(!layer.leads && { rimmed: true }) }];
}

/** A track's dots are as wide as its line, and so show only where a sample stands alone. */
const trackWidth = (dots: Dots, frame: Rect): number => Math.min(3, 2 * dotScale(dots, frame));

function drawValues(placed: PlacedField): GpuLayer[] {
  const { figure, site, layer, field } = placed;
  const { view, paint, painted } = layer;
  const plotted = layer.plotted[field];
  const { dots, edges, subject } = plotted;
  if (edges) {
    const nearest = view.interpolation ? view.interpolation === "nearest" : Boolean(subject?.field.categories);
    const network = Boolean(subject?.mesh?.topology.network);
    const width = view.lineWidths?.[0] ?? (dots && trackWidth(dots, site.frame));
    const lines = coloredEdges(site, edges, { values: edges.values, paint, nearest }, width, network);
    if (subject?.mesh && !network && lines.some(({ runs }) => runs.some(({ mean }) => mean < 1)))
      placed.notes.add("edges that are shorter than a pixel hide one another: zoom in to see each");
    if (!dots || !width) return lines;
    // Where the dots overlap they make the line by themselves, at much less cost.
    const between = lines.map((line) => ({ ...line, runs: line.runs.filter(({ longest }) => longest > width / 2) }));
    const visible = thinnedDots(dots, site.space, site.frame, samplesPerPixel(figure.canvas));
    return [...drawDots(placed, visible, width / 2), ...between];
  }
  if (dots) return drawDots(placed, dots);
  const interpolation = view.interpolation ?? (painted.heatmap && !painted.complex ? "nearest" : "linear");
  const viewing = { ...site, pixelRatio: samplesPerPixel(figure.canvas) };
  return [fieldLayerOf(view, figure.canvas.pen.theme, viewing, plotted, paint, interpolation)];
}

export function drawColors(placed: PlacedField): Drawing {
  const { figure, site, layer, field, notes } = placed;
  const { theme } = figure.canvas.pen;
  const plotted = layer.plotted[field];
  const layers = drawValues(placed);
  const { ground } = layer.fields[field] ?? {};
  const outlined = ground && layer.leads && !figure.canvas.bare;
  const marks: Mark[] = outlined
    ? [{ kind: "path", d: pathThrough(site.space, ground, site.frame), stroke: theme.ink, width: 1.2 }]
    : [];
  if (!layer.view.mesh) return { layers, marks };
  if (plotted.subject?.mesh)
    return { layers: layers.map((drawn) => withWireframe(drawn, site.frame, notes)), marks: [] };
  return { layers, marks: [...meshMarks(theme, site, plotted, notes), ...marks] };
}

export const COLORS: LayerType = {
  name: "colors",
  title: "Colours",
  styledBy: "colors",
  suits: () => true,
  usualStyle: ({ colors }, theme, { leads, rank, painted }) =>
    leads || colors || painted.quantity.isDifference || theme.monochrome
      ? {}
      : { colors: FOLLOWING_MAPS[rank % FOLLOWING_MAPS.length] },
  draw: drawColors,
  entry: ({ paint: { colors }, plotted }) => ({
    label: "",
    color: cssOf(colors[colors.length >> 1]),
    symbol: plotted[0]?.dots && "dot",
  }),
};

export const DOTS: LayerType = {
  ...COLORS,
  name: "dots",
  title: "Dots",
  needs: { scatter: "dots" },
  suits: ({ geometry, field: { topology } }) => geometry === "points" || Boolean(topology && makesDots(topology)),
};
