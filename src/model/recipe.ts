import { z } from "zod";
import type { TimeEncoding } from "./time.ts";

export const parameterSchema = z.object({
  name: z.string().regex(/^\p{L}[\p{L}\d_]*$/u, "a slider is set as name=value, or name=value:min:max"),
  value: z.number("a slider's value must be a number"),
  range: z.tuple([z.number(), z.number()], "a slider's range must be two numbers").optional(),
});

const TIME_KINDS = ["cf", "months", "tt2000", "epoch", "epoch16"];
const timeEncoding = z.custom<TimeEncoding>((value) =>
  TIME_KINDS.includes((value as TimeEncoding | undefined)?.kind ?? ""),
);

/** How values are taken onto other coordinates. */
export const ALIGNMENTS = ["nearest", "linear"] as const;
export type Alignment = (typeof ALIGNMENTS)[number];
const align = z.enum(ALIGNMENTS).optional();

/** The most steps that a recipe may have. */
export const MAX_RECIPE_DEPTH = 8;

/** Where the tie points lie among the `size` samples of one dimension: evenly, unless `indices` lists them. */
const tieAxis = z.object({
  size: z.int().positive(),
  first: z.number(),
  step: z.number().positive(),
  indices: z.array(z.number()).optional(),
  /** So many belong to one scan, and nothing is interpolated from one scan to the next. */
  inScan: z.int().min(2).optional(),
});
export type TieAxis = z.infer<typeof tieAxis>;
/** One dataset in the formula of a model's levels. */
const levelTerm = z.object({
  term: z.string(),
  path: z.string(),
  /** For each of its dimensions, that of the levels which it runs along, or -1 for one of size 1. */
  dims: z.array(z.int()),
  factor: z.number(),
  /** The dataset holds the term's natural logarithm. */
  logarithm: z.boolean(),
  /** For a table of more levels than the field has, each level's row. */
  rows: z.array(z.int()).optional(),
  /** For a term at nodes under a field on triangles, the dataset of their corners. */
  corners: z.string().optional(),
});
export type LevelTerm = z.infer<typeof levelTerm>;

/** A dataset that says which of some instances, such as stations, each member of a ragged array belongs to. */
const raggedLink = z.object({
  path: z.string(),
  by: z.enum(["counts", "indices", "names"]),
  members: z.int(),
  instances: z.int(),
  /** The members' times. Where the instances share those, their table has a column for each. */
  time: z.string().optional(),
});
export type RaggedLink = z.infer<typeof raggedLink>;

export const REDUCERS = ["mean", "min", "max", "sum", "std", "median", "count", "trend"] as const;
export type Reducer = (typeof REDUCERS)[number];
export const PERIODS = ["month", "season", "hour", "year"] as const;
export type Period = (typeof PERIODS)[number];

/** The samples that a reduction gathers into each of its values. */
const gathered = {
  /** Each range is one place of an index, such as `0:120`. */
  along: z.array(z.object({ dim: z.int().nonnegative(), range: z.string() })).min(1),
  /** The times of the one dimension are gathered by this. */
  period: z.enum(PERIODS).optional(),
  /** Each sample counts by the area of its cell. */
  area: z.boolean().optional(),
};

/** These make values of their own. */
const ORIGINS = [
  /** Evenly spaced numbers. */
  z.object({ by: z.literal("span"), from: z.number(), to: z.number(), size: z.int().positive() }),
  /** Numbers that an attribute lists, or that follow from one. */
  z.object({ by: z.literal("listed"), values: z.array(z.number()), time: timeEncoding.optional() }),
  /** The addressed dataset's rays, which are stored end to end, over ray and gate. */
  z.object({ by: z.literal("rays") }),
  /** The longitudes or latitudes that follow from the addressed dataset's grid mapping or WCS. */
  z.object({ by: z.literal("located"), latitude: z.boolean() }),
  /** The longitudes or latitudes of all samples, from those of tie points. With `planar`, not on the sphere. */
  z.object({
    by: z.literal("tied"),
    longitudes: z.string(),
    latitudes: z.string(),
    latitude: z.boolean(),
    axes: z.array(tieAxis),
    planar: z.boolean().optional(),
  }),
  /** The x or y of the middle of each face, edge or node that holds one of the addressed dataset's values. */
  z.object({ by: z.literal("centres"), axis: z.literal([0, 1]) }),
  /** The times that the addressed group spells out, from its Year to its MilliSecond. */
  z.object({ by: z.literal("scan-times") }),
  /** The heights or pressures of a model's levels, which run along `dim` of `shape`. */
  z.object({
    by: z.literal("levels"),
    formula: z.string(),
    shape: z.array(z.int()),
    dim: z.int(),
    terms: z.array(levelTerm),
    /** In place of each level, the terrain or the sea floor under it. */
    ground: z.boolean().optional(),
  }),
] as const;

/** These work on an input: the values of the recipe `of`, or without one, the addressed values. */
const STEPS = [
  /** The input in other units. */
  z.object({ by: z.literal("scaled"), factor: z.number() }),
  /** Times whose digits spell dates, as an even count of days. */
  z.object({ by: z.literal("dated") }),
  /** Times that count as `from` says, counted as `to` says. The two calendars must share their moments. */
  z.object({ by: z.literal("retimed"), from: timeEncoding, to: timeEncoding }),
  /** The input times a factor, halfway between its samples where `shape` differs from theirs by one. */
  z.object({ by: z.literal("staggered"), shape: z.array(z.int()), factor: z.number(), period: z.number() }),
  /** A slice of the input. An address's own index picks among the stored values, before any step. */
  z.object({ by: z.literal("sliced"), index: z.string() }),
  /**
   * Through the links of a ragged array, from its samples outwards: the samples in a table of their features, the features'
   * values at each sample, or the times of a table's columns.
   */
  z.object({
    by: z.literal("ragged"),
    links: z.array(raggedLink).min(1).max(2),
    to: z.enum(["table", "samples", "times"]),
    shape: z.array(z.int()),
  }),
  /** The input over the whole grid that the addressed dataset was gathered from. */
  z.object({ by: z.literal("ungathered") }),
  /** The input in the first of two files, less that in the second, which may first take its coordinates and units. */
  z.object({ by: z.literal("difference"), align, convertUnits: z.boolean().optional() }),
  /** A formula over datasets, in the shape of the input, which it may call `f`. */
  z.object({ by: z.literal("formula"), text: z.string(), parameters: z.array(parameterSchema), align }),
  /** A statistic of the input. It keeps its rank: a dimension has one entry left, or one for each group of times. */
  z.object({ by: z.literal("reduced"), op: z.enum(REDUCERS), ...gathered }),
  /** All of the input, less such a mean. */
  z.object({ by: z.literal("anomaly"), ...gathered }),
] as const;

/** A slider. */
export type Parameter = z.infer<typeof parameterSchema>;
/** How values that no dataset holds are made. */
export type Recipe = z.infer<(typeof ORIGINS)[number]> | (z.infer<(typeof STEPS)[number]> & { of?: Recipe });
export type RecipeBy<Kind extends Recipe["by"]> = Extract<Recipe, { by: Kind }>;

function recipesUpTo(depth: number): z.ZodType<Recipe> {
  const input = depth > 1 ? recipesUpTo(depth - 1) : z.never(`a recipe may have at most ${MAX_RECIPE_DEPTH} steps`);
  const steps = STEPS.map((step) => z.object({ ...step.shape, of: input.optional() }));
  return z.discriminatedUnion("by", [...ORIGINS, ...steps]) as z.ZodType<Recipe>;
}

export const recipeSchema: z.ZodType<Recipe> = z.lazy(() => recipesUpTo(MAX_RECIPE_DEPTH));

const inputOf = (recipe: Recipe): Recipe | undefined => ("of" in recipe ? recipe.of : undefined);

/** A recipe and its inputs, from the outermost. */
export const stepsOf = (recipe: Recipe | undefined): Recipe[] => (recipe ? [recipe, ...stepsOf(inputOf(recipe))] : []);

/** The values are those of the addressed dataset, though perhaps in other units. */
export const keepsStoredValues = (recipe: Recipe | undefined): boolean =>
  stepsOf(recipe).every(({ by }) => by === "scaled" || by === "retimed");
