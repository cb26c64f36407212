// A field after a layer's reductions and anomalies.

import { type Address, parseIndex } from "../../../model/address.ts";
import { type ComputeStep, planSteps, STATISTIC_NAMES } from "../../../model/computing.ts";
import type { Field } from "../../../model/field.ts";
import { type RecipeBy, stepsOf } from "../../../model/recipe.ts";
import { lastIndex, single } from "../../../model/selection.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { LoadContext } from "../cache/context.ts";
import { indexTexts } from "./index-texts.ts";

type StepRecipe = RecipeBy<"reduced" | "anomaly">;

/** One of a layer's steps, as it was applied to a dataset. */
export interface AppliedStep {
  /** With ranges of its own, so that it no longer depends on the address's index. */
  step: ComputeStep;
  dims: number[];
  /** Of those dimensions, before the step. */
  names: string[];
  sizes: number[];
  /** Such as "mean over time 2001-01 to 2001-12". */
  text: string;
}

export const OPERATION_NAMES: Record<ComputeStep["op"], string> = { ...STATISTIC_NAMES, anomaly: "anomaly" };

const PERIOD_ADJECTIVES = { month: "monthly", season: "seasonal", hour: "hourly", year: "yearly" };

/** Weighted by area, a sum has other units. */
const operationName = (op: ComputeStep["op"], { area }: StepRecipe): string =>
  area && op === "sum" ? "integral" : OPERATION_NAMES[op];

/** For a title, which has no room for the ranges. */
function shortText({ op, period }: ComputeStep, recipe: StepRecipe): string {
  const kind = period ? PERIOD_ADJECTIVES[period] : recipe.area && "area";
  return [kind, operationName(op, recipe)].filter(Boolean).join(" ");
}

/** The first and the last of a range along a dimension, in words. */
async function spanText(reader: Reader, field: Field, dim: number, range: string): Promise<string> {
  const [pick] = parseIndex(range, [field.shape[dim]]);
  const ends = [pick.start, lastIndex(pick)].map(async (index) => {
    const texts = await indexTexts(reader, field, dim, single(index)).catch(() => undefined);
    return texts?.[0] ?? String(index);
  });
  const stride = Math.abs(pick.step) > 1 ? `, one in ${Math.abs(pick.step)}` : "";
  return [...new Set(await Promise.all(ends))].join(" to ") + stride;
}

async function stepText(
  reader: Reader,
  input: Field,
  { op, period }: ComputeStep,
  recipe: StepRecipe,
): Promise<string> {
  const { along, area } = recipe;
  const spans = await Promise.all(
    along.map(async ({ dim, range }) => `${input.dims[dim].name} ${await spanText(reader, input, dim, range)}`),
  );
  const isWholeArea = area && along.length <= 2 && along.every(({ range }) => range === ":");
  const over = isWholeArea ? "the area" : spans.join(" and ") + (area ? ", weighted by area" : "");
  const operation = op === "anomaly" ? "less the mean" : operationName(op, recipe);
  return `${operation}${period ? ` of each ${period}` : ""} over ${over}`;
}

/** `input` is the dataset at `address`, or what a formula or a difference makes of it. */
export async function computedFrom(
  { cached, view: { raw } }: LoadContext,
  input: Field,
  address: Address,
  steps: ComputeStep[],
): Promise<{ address: Address; field: Field; computed: AppliedStep[] }> {
  const { path } = input;
  const { recipe, index, steps: ranged } = planSteps(input, address.index, steps);
  const field = await cached("field", { path, raw, recipe });
  const recipes = stepsOf(recipe).slice(0, steps.length).toReversed() as (StepRecipe & { of?: Field["recipe"] })[];
  const computed = recipes.map(async (made, at): Promise<AppliedStep> => {
    const before = await cached("field", { path, raw, recipe: made.of });
    const text = await stepText(cached, before, steps[at], made);
    const dims = made.along.map(({ dim }) => dim);
    const [names, sizes] = [dims.map((dim) => before.dims[dim].name), dims.map((dim) => before.shape[dim])];
    return { step: ranged[at], dims, names, sizes, text };
  });
  const title = [input.title, ...recipes.map((made, at) => shortText(steps[at], made))].join(", ");
  return { address: { path, index }, field: { ...field, title }, computed: await Promise.all(computed) };
}

/** Its indices are no longer those of the stored dimension. */
export const isRemade = ({ dims }: Field, dim: number): boolean => Boolean(dims[dim].reduced ?? dims[dim].grouped);
