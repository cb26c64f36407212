// The settings that all views share. Each is also an option of `isopleth render`.

import { z } from "zod";
import { type Address, formatAddress } from "../../model/address.ts";
import { FRAME_NAMES } from "../../model/field.ts";
import { IGNORABLES } from "../../model/note.ts";
import { ALIGNMENTS } from "../../model/recipe.ts";
import { TRANSFORM_KINDS } from "../../model/transform.ts";
import { isColor } from "../drawing/color.ts";
import { COLOR_MAP_NAMES, type ColorMapName } from "../drawing/color-maps.ts";
import { DASHES } from "../drawing/marks.ts";
import { THEME_NAMES } from "../drawing/theme.ts";
import { COMPUTE } from "./compute-setting.ts";
import { FORMULA_SETTINGS, PARAMETER_SETTINGS } from "./formula-settings.ts";
import {
  choice,
  distinct,
  finite,
  interval,
  list,
  nonEmpty,
  number,
  oneOf,
  optional,
  optionalChoice,
  pair,
  parseNumber,
  type Setting,
  splitList,
  text,
  toggle,
} from "./setting.ts";

export const MAX_LEVELS = 1000;
export const MAX_ZOOM = 1e6;

const positive = finite.positive("it must be above 0");
const color = z.string().refine(isColor, { error: ({ input }) => `"${input}" is not a colour` });
export const addressSchema = z.object({ path: z.string(), index: z.string().optional() });

const tooMany = `there may be at most ${MAX_LEVELS} levels`;
const levelsSchema = z.discriminatedUnion("by", [
  z.object({ by: z.literal("auto") }),
  z.object({ by: z.literal("count"), count: z.int().min(1).max(MAX_LEVELS, tooMany) }),
  z.object({ by: z.literal("step"), step: positive }),
  z.object({ by: z.literal("list"), values: z.array(finite).min(1).max(MAX_LEVELS, tooMany) }),
  z.object({
    by: z.literal("percentiles"),
    values: z.array(finite.min(0).max(100, "a percentile is at most 100")).min(1).max(MAX_LEVELS, tooMany),
  }),
]);

export type Levels = z.infer<typeof levelsSchema>;

const levels: Setting<Levels> = {
  schema: levelsSchema,
  initial: { by: "auto" },
  argument: "levels",
  help: "a count (12), the levels (0,5,10; one alone as 5,), a step (step:2.5) or percentiles (10%,50%,90%)",
  parse(text) {
    if (text === "auto") return { by: "auto" };
    if (/^[1-9]\d*$/.test(text)) return { by: "count", count: Number(text) };
    if (text.startsWith("step:")) return { by: "step", step: parseNumber(text.slice(5)) };
    const values = splitList(text.replace(/,\s*$/, "").replaceAll("%", "")).map(parseNumber);
    return { by: text.includes("%") ? "percentiles" : "list", values };
  },
  format(value) {
    if (value.by === "list") return [value.values.length === 1 ? `${value.values},` : value.values.join()];
    if (value.by === "percentiles") return [value.values.map((percent) => `${percent}%`).join()];
    return [value.by === "count" ? String(value.count) : value.by === "step" ? `step:${value.step}` : "auto"];
  },
};

/** One of some words, or a list. */
function wordOr<const Word extends string, List extends unknown[]>(
  words: readonly Word[],
  items: Setting<List>,
  isList: (text: string) => boolean,
): Setting<Word | List> {
  const [word, many] = [oneOf(words), items.schema];
  return {
    ...items,
    initial: words[0],
    // Checking one branch by the value's form gives a message about that branch alone.
    schema: z.custom<Word | List>().superRefine((value, context) => {
      for (const { message } of (Array.isArray(value) ? many : word).safeParse(value).error?.issues ?? [])
        context.addIssue(message);
    }),
    parse: (text) => (isList(text) ? items.parse(text, items.initial) : text.toLowerCase()),
    format: (value) => (typeof value === "string" ? [value] : items.format(value)),
  };
}

const isColorList = (text: string): boolean =>
  /[#,(]/.test(text) || (isColor(text) && !COLOR_MAP_NAMES.includes(text.toLowerCase() as ColorMapName));

/** A number, or a date for a time axis. */
const rangeEnd = z.union([finite, z.string().regex(/^-?\d{4,}-\d/)], "it must be a number or an ISO date");
const axisRange = (help: string): Setting<[number | string, number | string] | null> =>
  optional(
    distinct(
      pair(rangeEnd, [0, 1], "from,to", help, (text) => (Number.isNaN(parseNumber(text)) ? text : parseNumber(text))),
    ),
  );

const coords: Setting<(Address | null)[]> = {
  schema: z.array(addressSchema.nullable()).max(2, "it takes at most two addresses"),
  initial: [],
  argument: "x,y",
  help: "the datasets that give x and y (longitude and latitude; angle and radius); leave one empty to keep the file's",
  // The index is split from the path later, when the file can tell whether the path exists as typed.
  parse: (text) => splitList(text).map((path) => (path ? { path } : null)),
  format: (addresses) => [addresses.map((address) => (address ? formatAddress(address) : "")).join()],
};

const dataRange = (axis: string): Setting<[number, number] | null> =>
  optional(
    distinct(
      pair(
        finite,
        [0, 1],
        "first,last",
        `the ${axis} of the first and the last sample, in place of coordinates`,
        parseNumber,
      ),
    ),
  );

/** What a layer reads. */
export const DATA_SETTINGS = {
  hidden: toggle(false, "leave the layer out of the picture"),
  samePanel: toggle(false, "in a stack, draw these lines in the panel of the layer before"),
  raw: toggle(false, "stored values over plain indices, with no convention applied"),
  ignore: list(oneOf(IGNORABLES), "rules", `what the conventions leave aside: ${IGNORABLES.join(", ")}`),
  difference: toggle(false, "of two files, plot the first less the second; --minus implies it"),
  align: optionalChoice(
    ALIGNMENTS,
    "take the second file of --minus, or a formula's datasets, onto the first's coordinates",
  ),
  convertUnits: toggle(false, "convert the second file of --minus to the first's units"),
  compute: COMPUTE,
  xDim: text("dimension", "the dimension along x, by name or number"),
  yDim: text("dimension", "the dimension along y, or the one that makes a line's series; none for one line"),
  coords,
  xData: dataRange("x"),
  yData: dataRange("y"),
  layout: optionalChoice(
    ["grid", "points"],
    "read an array as a grid over its dimensions, or its columns as x, y and value",
  ),
  scatter: optionalChoice(["contours", "dots"], "how scattered points, or the values on a mesh, are drawn"),
  vectors: choice(["none", "arrows", "streamlines"], "none", "draw a vector field over the picture"),
  components: { ...coords, argument: "u,v", help: "the datasets of the vector field, where their names do not say" },
  sweep: number(z.int("it must be a whole number").nonnegative(), 0, "index", "which of a radar's sweeps, from 0"),
  angleUnit: optionalChoice(["degrees", "radians"], "of a dataset of angles, where the file does not say"),
  thetaRange: interval("from,to", "of a polar formula, or of radii without angles; in radians (default: 0,2pi)"),
  dataFrame: optionalChoice(FRAME_NAMES, "the frame of the data, where the file does not say"),
  ordering: optionalChoice(["ring", "nested"], "the order of a HEALPix map's pixels, where the file does not say"),
  overview: choice(
    ["peaks", "mean", "min", "max", "sample"],
    "peaks",
    "what a pixel shows where it covers many samples; peaks is their mean, or a lone extreme among them",
  ),
  sizeBy: text("address", "the dataset that gives each dot its size"),
  longestEdge: optional(number(positive, 1, "length", "leave out cells with a longer edge; in degrees on a sphere")),
};

/** A frame's y axis. In a stack each layer has its own; elsewhere the lead's counts. */
export const Y_AXIS_SETTINGS = {
  yRange: axisRange("bottom to top"),
  yScale: optionalChoice(TRANSFORM_KINDS, "the scale of y"),
  yReverse: toggle(false, "turn the y axis round"),
  yLabel: text("text", "the label of the y axis"),
};

/** How a layer looks. */
export const PAINT_SETTINGS = {
  levels,
  valueRange: wordOr(
    ["auto", "all"],
    distinct(
      pair(
        finite,
        [0, 1],
        "range",
        "the values that the colours span: auto (resists outliers), all, or low,high",
        parseNumber,
      ),
    ),
    (text) => text.includes(","),
  ),
  valueScale: optionalChoice(TRANSFORM_KINDS, "the scale of the values"),
  outside: choice(["clamp", "hide", "color"], "clamp", "what becomes of values beyond the range"),
  outsideColors: pair(color, ["#00b8d9", "#e8318a"], "below,above", "the colours for --outside color", String),
  colors: optional(
    wordOr(
      COLOR_MAP_NAMES,
      nonEmpty(list(color, "colours", `a colour for each band or curve, or a map: ${COLOR_MAP_NAMES.join(", ")}`)),
      isColorList,
    ),
  ),
  reverseColors: toggle(false, "turn the colours round"),
  fillStyle: optionalChoice(["bands", "continuous", "none"], "how the field is coloured"),
  interpolation: optionalChoice(
    ["nearest", "linear", "smooth"],
    "between samples; on a mesh's faces, nearest gives the true cells; smooth is bicubic on grids",
  ),
  relief: optional(number(finite, 315, "degrees", "light the field as a relief, from this compass direction")),
  lines: wordOr(
    ["auto", "none"],
    nonEmpty(list(color, "colours", "none, auto, or the isolines' colours, which cycle")),
    isColorList,
  ),
  lineWidths: optional(
    nonEmpty(
      list(
        positive.max(20, "a line is at most 20 pixels wide"),
        "widths",
        "line widths in pixels, which cycle",
        parseNumber,
      ),
    ),
  ),
  lineDashes: optional(nonEmpty(list(oneOf(DASHES), "dashes", `dashes, which cycle: ${DASHES.join(", ")}`))),
  labels: toggle(false, "write the levels along the isolines"),
  errorBars: toggle(true, "leave out error bars"),
  valueLabel: text("text", "the label of the colour bar"),
  symlogThreshold: optional(number(positive, 1, "size", "where a symlog scale turns linear")),
};

/** What holds for the whole picture. */
export const FIGURE_SETTINGS = {
  xRange: axisRange("left to right"),
  xScale: optionalChoice(TRANSFORM_KINDS, "the scale of x"),
  xReverse: toggle(false, "turn the x axis round"),
  zoom: optional({
    ...number(finite, 1, "factor", "1 shows the whole projection, and fit the data"),
    schema: z.union([z.literal("fit"), finite.min(0.1).max(MAX_ZOOM)], `it must be fit, or from 0.1 to ${MAX_ZOOM}`),
    parse: (typed) => (typed === "fit" ? typed : parseNumber(typed)),
    format: (value) => [String(value)],
  } satisfies Setting<"fit" | number>),
  title: text("text", "the title; empty for none"),
  xLabel: text("text", "the label of the x axis"),
  frameStyle: choice(["box", "cross", "none"], "box", "a frame, or axes that cross at the origin"),
  gridLines: toggle(false, "draw grid lines at the ticks"),
  aspect: optional({
    ...number(positive, 1, "ratio", "equal (one scale on both axes), fill, or width over height"),
    schema: z.union([z.enum(["equal", "fill"]), positive], "it must be equal, fill or a ratio above 0"),
    parse: (text) => (/^[a-z]/.test(text) ? text : parseNumber(text)),
    format: (value) => [String(value)],
  } satisfies Setting<"equal" | "fill" | number>),
  legend: choice(["right", "bottom", "none"], "right", "where the colour bar or legend goes"),
  columns: optional(
    number(z.int("it must be a whole number").min(1), 1, "count", "how many panels stand side by side"),
  ),
  theme: optionalChoice(THEME_NAMES, "the look of the page"),
  pick: list(
    z.int("it must be an index for each dimension").nonnegative(),
    "index",
    "also plot the series through this sample",
    parseNumber,
  ),
};

export const LAYER_SETTINGS = { ...DATA_SETTINGS, ...FORMULA_SETTINGS, ...PAINT_SETTINGS, ...Y_AXIS_SETTINGS };
export const PICTURE_SETTINGS = { ...FIGURE_SETTINGS, ...PARAMETER_SETTINGS };
