import type { LayerView } from "../../document/view.ts";
import { cssOf } from "../../drawing/color.ts";
import { COLOR_MAPS, distinctColor } from "../../drawing/color-maps.ts";
import type { LegendEntry } from "../../drawing/legend.ts";
import { DASHES } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";

export type CurveStyle = Required<LegendEntry>;

export function curveStyle(
  { colors, lineWidths, lineDashes }: LayerView,
  theme: Theme,
  label: string,
  i: number,
  count: number,
): CurveStyle {
  const mapped =
    typeof colors === "string" ? cssOf(COLOR_MAPS[colors].at((0.9 * i) / Math.max(1, count - 1))) : undefined;
  const color = Array.isArray(colors)
    ? colors[i % colors.length]
    : (mapped ?? (theme.monochrome ? theme.ink : distinctColor(i)));
  const dashes = lineDashes ?? (theme.monochrome ? DASHES : DASHES.slice(0, 1));
  return { label, color, line: { width: lineWidths?.[i % lineWidths.length] ?? 1.5, dash: dashes[i % dashes.length] } };
}
