import { liesOnEdges } from "../../model/topology.ts";
import { cssOf, rgbaOf } from "../drawing/color.ts";
import { DASHES } from "../drawing/marks.ts";
import type { Paint } from "../paint/paint.ts";
import { formatNumber, tidy } from "../scales/format.ts";
import { drawColors } from "./colors.ts";
import { inkOfRank, type LayerType } from "./fields/layer-type.ts";

const LINE_WIDTH = 1.2;

/** Such as "every 4", where the levels are evenly spaced. */
function spacingText({ levels }: Paint): string {
  const step = levels[1] - levels[0];
  const even = levels.length > 2 && levels.every((level, i) => Math.abs(level - levels[0] - i * step) < 1e-6 * step);
  if (even) return `every ${formatNumber(tidy(step, 6))}`;
  return levels.length && levels.length <= 3 ? `at ${levels.map((level) => formatNumber(level)).join(", ")}` : "";
}

export const ISOLINES: LayerType = {
  name: "isolines",
  title: "Isolines",
  needs: { samples: "smooth", bothParts: false, scatter: "contours" },
  styledBy: "lines",
  // As many as bands have would hide the field beneath.
  levelCount: 8,
  suits: ({ field }) => field.image?.channelDim === undefined && !(field.topology && liesOnEdges(field.topology)),
  usualStyle({ lines, colors, lineWidths, lineDashes }, theme, { rank }) {
    const ink = colors ? "auto" : [inkOfRank(theme, rank)];
    return {
      fillStyle: "none",
      lines: Array.isArray(lines) ? lines : ink,
      lineWidths: lineWidths ?? [LINE_WIDTH],
      lineDashes: lineDashes ?? (theme.monochrome && rank ? [DASHES[rank % DASHES.length]] : null),
    };
  },
  draw(placed) {
    const { layers, marks } = drawColors(placed);
    const { bare, pen } = placed.figure.canvas;
    const casing = bare ? undefined : pen.theme.background;
    return { layers: layers.map((layer) => (layer.kind === "field" ? { ...layer, casing } : layer)), marks };
  },
  entry({ paint }, theme) {
    const {
      color = rgbaOf(theme.ink),
      width = LINE_WIDTH,
      dash = "solid",
    } = paint.lines[paint.lines.length >> 1] ?? {};
    return { label: spacingText(paint), color: cssOf(color), line: { width, dash } };
  },
};
