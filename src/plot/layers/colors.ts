// Colour for each value: as bands, as a ramp or as cells, and for scattered points as dots.

import { cssOf } from "../drawing/color.ts";
import type { ColorMapName } from "../drawing/color-maps.ts";
import { samplesPerPixel } from "../drawing/marks.ts";
import type { GpuLayer } from "../figure/picture.ts";
import type { Dots } from "../sampling/placement.ts";
import { dotScale, fieldLayerOf, meshMarks, sizeKey } from "./fields/field-layers.ts";
import type { Drawing, LayerType, PlacedField } from "./fields/layer-type.ts";

/** Two bars with the same colours over other ranges would be misread. */
const FOLLOWING_MAPS: ColorMapName[] = ["magma", "ocean", "cividis", "gray"];

const ROOM_FOR_RIMS = 1.2;

function drawDots({ figure, site: { frame, space }, layer, field, repeated }: PlacedField, dots: Dots): GpuLayer[] {
  if (space.kind === "polar") return [];
  const { pen } = figure.canvas;
  const data = layer.fields[field];
  const scale = dotScale(dots, frame) * (layer.leads ? 1 : ROOM_FOR_RIMS);
  if (field === 0 && !repeated && data.kind === "points" && data.sizing)
    figure.marks.push(...sizeKey(pen, data.sizing, scale, frame));
  return [{ kind: "dots", space, dots, paint: layer.paint, scale, ...(!layer.leads && { rimmed: true }) }];
}

export function drawColors(placed: PlacedField): Drawing {
  const { figure, site, layer, field, notes } = placed;
  const { view, paint, painted } = layer;
  const { theme } = figure.canvas.pen;
  const plotted = layer.plotted[field];
  const interpolation = view.interpolation ?? (painted.heatmap && !painted.complex ? "nearest" : "linear");
  const layers = plotted.dots
    ? drawDots(placed, plotted.dots)
    : [
        fieldLayerOf(
          view,
          theme,
          { ...site, pixelRatio: samplesPerPixel(figure.canvas) },
          plotted,
          paint,
          interpolation,
        ),
      ];
  return { layers, marks: view.mesh ? meshMarks(theme, site, plotted, notes) : [] };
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
  suits: ({ geometry }) => geometry === "points",
};
