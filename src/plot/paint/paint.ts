import { range } from "d3-array";
import { DataError } from "../../model/errors.ts";
import type { Field } from "../../model/field.ts";
import {
  ascending,
  type Interval,
  LINEAR,
  needsPositive,
  type Transform,
  transformOf,
  widened,
} from "../../model/transform.ts";
import type { LayerView } from "../document/view.ts";
import { type Rgba, rgbaOf, TRANSPARENT } from "../drawing/color.ts";
import { COLOR_MAPS, type ColorMap, type ColorMapName, distinctColor, mapThrough } from "../drawing/color-maps.ts";
import type { Dash } from "../drawing/marks.ts";
import type { Theme } from "../drawing/theme.ts";
import { levelsOf } from "./levels.ts";
import { fullRange, isHeavyTailed, robustRange, type Statistics, symlogThreshold } from "./statistics.ts";

const DIFFERENCE_MAP = "blue-red";
const RAMP_SIZE = 256;
const MAX_CATEGORIES = 40;

export interface LineStyle {
  color: Rgba;
  width: number;
  dash: Dash;
}

/** How values become colours and lines. */
export interface Paint {
  /** `rgb` unpacks a colour from each value; `domain` colours a complex number by phase and modulus. */
  fill: "bands" | "continuous" | "none" | "rgb" | "domain";
  transform: Transform;
  range: Interval;
  levels: number[];
  /** One for each band, or a ramp over the range. */
  colors: Rgba[];
  /** What values below and above the range get, in place of the colour at that end. */
  outside?: [Rgba, Rgba];
  /** Whether there are values below and above the range. */
  exceeded: [boolean, boolean];
  /** One for each level, or none. */
  lines: LineStyle[];
  /** A name for each band, where the values are categories. */
  names?: string[];
  /** The compass direction of the light, in degrees. */
  relief?: number;
}

export interface PaintSubject {
  quantity: Pick<Field, "log" | "categories" | "image" | "isDifference"> & { formula?: boolean };
  statistics: Statistics;
  /** Cells of flat colour, rather than contours. */
  heatmap: boolean;
  /** Complex values, coloured by phase and modulus at once. */
  complex?: boolean;
  /** About how many automatic levels it gets, where that is not the usual number. */
  levelCount?: number;
}

export function plainPaint(fill: Paint["fill"], overrides: Partial<Paint> = {}): Paint {
  return {
    fill,
    transform: LINEAR,
    range: [0, 1],
    levels: [],
    colors: [TRANSPARENT],
    exceeded: [false, false],
    lines: [],
    ...overrides,
  };
}

/** Lines alone, all in one style. */
export function linePaint(levels: number[], style: LineStyle, range: Interval): Paint {
  return plainPaint("none", { levels, range, lines: levels.map(() => style) });
}

function domainPaint(view: LayerView): Paint {
  const paint = plainPaint("domain", { range: [-Math.PI, Math.PI] });
  return { ...paint, colors: rampColors(colorMapOf(view, "phase"), paint) };
}

function valueTransform(view: LayerView, { quantity, statistics }: Omit<PaintSubject, "heatmap">): Transform {
  const untouched =
    !quantity.formula &&
    !quantity.isDifference &&
    view.levels.by === "auto" &&
    !Array.isArray(view.colors) &&
    !Array.isArray(view.valueRange) &&
    !view.raw;
  const natural = untouched && isHeavyTailed(statistics) ? (statistics.min > 0 ? "log" : "symlog") : "linear";
  const kind = view.valueScale ?? (quantity.log && statistics.max > 0 ? "log" : natural);
  return transformOf(kind, kind === "symlog" ? (view.symlogThreshold ?? symlogThreshold(statistics)) : 1);
}

function valueRangeOf(
  { valueRange }: LayerView,
  { quantity: { isDifference }, statistics }: PaintSubject,
  transform: Transform,
): Interval | undefined {
  if (!Array.isArray(valueRange)) {
    // A difference is often a few outliers, which are then what is looked for.
    const found = (valueRange === "all" || isDifference ? fullRange : robustRange)(statistics, transform);
    const reach = found && isDifference && !needsPositive(transform) && Math.max(-found[0], found[1]);
    return reach ? [-reach, reach] : found;
  }
  if (needsPositive(transform) && Math.min(...valueRange) <= 0)
    throw new DataError(`a ${transform.kind} scale needs a value range above 0, not ${valueRange.join(" to ")}`);
  return ascending(valueRange);
}

/** The colour map of a field where the user has chosen none. */
export const usualColorMap = ({ quantity }: PaintSubject, theme: Theme): ColorMapName =>
  quantity.isDifference ? DIFFERENCE_MAP : theme.colorMap;

function colorMapOf({ colors, reverseColors }: LayerView, usual: ColorMapName): ColorMap {
  const map = Array.isArray(colors) ? mapThrough(colors) : COLOR_MAPS[colors ?? usual];
  return reverseColors ? { ...map, at: (share) => map.at(1 - share) } : map;
}

/** Where on the map a value belongs. A diverging map has its middle at zero, if the range holds zero. */
function placement(
  map: ColorMap,
  { forward }: Transform,
  [low, high]: Interval,
): ((value: number) => number) | undefined {
  if (map.kind !== "diverging" || !(low < 0 && high > 0)) return undefined;
  const reach = Math.max(-forward(low), forward(high));
  return (transformed) => Math.max(0, Math.min(1, 0.5 + transformed / (2 * reach)));
}

function bandColors(view: LayerView, map: ColorMap, { levels, range: interval, transform }: Paint): Rgba[] {
  const { colors } = view;
  if (Array.isArray(colors) && colors.length === levels.length + 1)
    return (view.reverseColors ? colors.toReversed() : colors).map(rgbaOf);
  const edges = [interval[0], ...levels, interval[1]].map(transform.forward);
  const place = placement(map, transform, interval);
  const even = (band: number): number =>
    map.kind === "cyclic" || !levels.length ? (band + 0.5) / (levels.length + 1) : band / levels.length;
  return range(levels.length + 1).map((band) =>
    map.at(place ? place(edges[band] / 2 + edges[band + 1] / 2) : even(band)),
  );
}

function rampColors(map: ColorMap, { range: interval, transform }: Paint): Rgba[] {
  const [low, high] = interval.map(transform.forward);
  const place = placement(map, transform, interval);
  return range(RAMP_SIZE).map((i) => {
    const share = i / (RAMP_SIZE - 1);
    return map.at(place ? place(low * (1 - share) + high * share) : share);
  });
}

function lineStyles(view: LayerView, theme: Theme, map: ColorMap, { fill, levels }: Paint): LineStyle[] {
  const alone = fill === "none";
  const cycled = <T>(list: T[], i: number): T => list[i % list.length];
  // On their own the lines carry the colours, less the map's ends, which vanish against the page.
  const colorOfLevel = (i: number): Rgba =>
    theme.monochrome ? rgbaOf(theme.ink) : map.at(0.1 + (0.75 * (i + 0.5)) / levels.length);
  return levels.map((level, i) => ({
    color: Array.isArray(view.lines) ? rgbaOf(cycled(view.lines, i)) : alone ? colorOfLevel(i) : rgbaOf(theme.isoline),
    width: view.lineWidths ? cycled(view.lineWidths, i) : alone ? 1.4 : 0.8,
    dash: view.lineDashes ? cycled(view.lineDashes, i) : alone && theme.monochrome && level < 0 ? "dashed" : "solid",
  }));
}

function namedPaint(view: LayerView, { quantity: { image, categories }, statistics }: PaintSubject): Paint | undefined {
  if (image?.channelDim !== undefined) return plainPaint("rgb");
  if (image?.palette && !view.colors) {
    const colors = image.palette.map((rgb) => [...rgb, 255] as Rgba);
    return plainPaint("continuous", { range: [0, colors.length - 1], colors });
  }
  if (!categories?.length || categories.length > MAX_CATEGORIES || categories.some(({ mask }) => mask !== undefined))
    return undefined;
  const named = new Map(categories.map(({ value, label }) => [value, label]));
  const values = [...new Set([...named.keys(), ...statistics.sample, statistics.min, statistics.max])].filter(
    Number.isFinite,
  );
  if (values.length > MAX_CATEGORIES) return undefined;
  values.sort((a, b) => a - b);
  return plainPaint("bands", {
    range: [values[0] - 0.5, values[values.length - 1] + 0.5],
    levels: values.slice(1).map((value, i) => (value + values[i]) / 2),
    colors: values.map((_, i) => rgbaOf(distinctColor(i))),
    names: values.map((value) => named.get(value) ?? String(value)),
  });
}

export function paintOf(view: LayerView, theme: Theme, subject: PaintSubject): Paint {
  if (subject.complex) return domainPaint(view);
  const named = subject.heatmap && view.levels.by === "auto" ? namedPaint(view, subject) : undefined;
  if (named) return named;
  const { statistics, heatmap } = subject;
  const transform = valueTransform(view, subject);
  const found = valueRangeOf(view, subject, transform) ?? [1, 1];
  const listed = Array.isArray(view.colors) && view.colors.length > 1 ? view.colors.length : 0;
  const fill = view.fillStyle ?? (heatmap && view.levels.by === "auto" ? "continuous" : "bands");
  const rule =
    view.levels.by === "auto" && listed && fill === "bands"
      ? ({ by: "count", count: listed - 1 } as const)
      : view.levels;
  const levels = levelsOf(rule, found, statistics, transform, subject.levelCount);
  const spanned: Interval = Array.isArray(view.valueRange)
    ? found
    : [Math.min(found[0], ...levels), Math.max(found[1], ...levels)];
  const [lowest, highest] = fullRange(statistics, transform) ?? spanned;
  const outside = { clamp: undefined, hide: [TRANSPARENT, TRANSPARENT], color: view.outsideColors.map(rgbaOf) }[
    view.outside
  ];
  const paint = plainPaint(fill, {
    transform,
    range: widened(spanned, transform),
    levels,
    outside: outside as Paint["outside"],
    exceeded: [lowest < spanned[0], highest > spanned[1]],
    relief: view.relief ?? undefined,
  });
  const map = colorMapOf(view, usualColorMap(subject, theme));
  const lined = Array.isArray(view.lines) || (view.lines === "auto" && (!heatmap || fill === "none"));
  return {
    ...paint,
    colors: fill === "continuous" ? rampColors(map, paint) : bandColors(view, map, paint),
    lines: lined ? lineStyles(view, theme, map, paint) : [],
  };
}
