import { parseIndex } from "../../model/address.ts";
import { areaDims, type ComputeStep, STATISTIC_NAMES } from "../../model/computing.ts";
import { DataError } from "../../model/errors.ts";
import type { Dimension, Field } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { Note } from "../../model/note.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Range } from "../../model/selection.ts";
import type { FileSummary } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Computation, Computed, Target } from "../recipes/computation.ts";
import { withNewMeaning } from "../recipes/new-meaning.ts";
import { type Areas, areasOf } from "./areas.ts";
import { type Axis, axisOf, type Grouping, groupingOf, rangeInWords, trendAxisOf } from "./axis.ts";
import { groupedDimension, unitsPer, withDimensions } from "./describe.ts";
import { forwards, keptReader } from "./kept.ts";
import { seamNotes, unitsAfter } from "./meaning.ts";
import { chunksOfResult, type Gathered, gatheredAt, type Reduction, reduce, type Spread } from "./stream.ts";

type Reduced = RecipeBy<"reduced">;

interface Plan {
  along: (Gathered & { axis: Axis; grouping?: Grouping })[];
  areas?: Areas;
}

function rangeOf(text: string, { name, size }: Dimension): Range {
  const [pick] = parseIndex(text, [size]);
  if (!pick.count) throw new DataError(`${name}[${text}] is empty; ${name} has ${size} entries`);
  return forwards(pick);
}

export async function planOf({ op, along, period, area }: Reduced, field: Field, target: Target): Promise<Plan> {
  if (!field.numeric || field.spellsText) throw new DataError(`${field.path} holds no numbers to compute with`);
  if (along.some(({ dim }) => dim >= field.dims.length)) throw new DataError(`${field.path} has too few dimensions`);
  if ((op === "trend" || period) && (area || along.length > 1))
    throw new DataError(`a ${period ? "grouping" : "trend"} runs along one dimension`);
  return {
    along: await mapInTurn(along, async ({ dim, range: text }) => {
      const [range, axis] = [rangeOf(text, field.dims[dim]), await axisOf(field, dim, target)];
      const grouping = period && groupingOf(axis, range, period);
      return { dim, range, axis, grouping, size: grouping?.keys.length ?? 1, groups: grouping?.groups };
    }),
    areas: area && !["min", "max", "count"].includes(op) ? await areasOf(field, target) : undefined,
  };
}

async function besideOf({ op }: Reduced, { along: [{ dim, axis }], areas }: Plan): Promise<Spread | undefined> {
  if (op === "trend") return { dims: [dim], values: trendAxisOf(axis).values };
  return areas && { dims: areas.dims, values: await areas.read() };
}

/** All views of one open file share its summary, and a file that is opened again has a new one. */
const fileNumbers = new WeakMap<FileSummary, number>();
let filesSeen = 0;

function keyOf(recipe: Reduced, { files: { source }, address, raw }: Target): string {
  if (!fileNumbers.has(source.summary)) fileNumbers.set(source.summary, filesSeen++);
  return JSON.stringify([fileNumbers.get(source.summary), source.ignored, address.path, raw, recipe]);
}

export async function openReduced(
  recipe: Reduced,
  target: Target,
): Promise<Plan & { input: Computed; result: Computed }> {
  const [input, field] = [await target.open(recipe.of), await target.field(recipe.of)];
  if (target.address.index !== undefined || String(input.shape) !== String(field.shape))
    throw new DataError(
      `the values (${formatShape(input.shape)}) do not lie as ${field.path} does, so they cannot be reduced`,
    );
  const plan = await planOf(recipe, field, target);
  const reduction: Reduction = { op: recipe.op, input, along: plan.along };
  const result: Computed = {
    shape: input.shape.map((size, dim) => gatheredAt(plan.along, dim)?.size ?? size),
    chunks: chunksOfResult(reduction),
    named: input.named,
    sliders: input.sliders,
    numbers: keptReader(keyOf(recipe, target), async (selection) => {
      reduction.beside ??= await besideOf(recipe, plan);
      return reduce(reduction, selection, target.files.progress);
    }),
  };
  return { ...plan, input, result };
}

/** Such as "monthly mean of 2001-01-16 to 2010-12-16". */
export function inWords({ op, period, area }: Reduced, { along }: Plan, field: Field): string {
  const statistic = area && op === "sum" ? "integral" : STATISTIC_NAMES[op];
  const kind = period ? `${period === "season" ? "seasonal" : `${period}ly`} ` : area ? "area " : "";
  const horizontal = area ? areaDims(field) : [];
  const said = along.filter(({ dim, range }) => !horizontal.includes(dim) || range.count < field.shape[dim]);
  const ranges = said.map(({ axis, range }) => rangeInWords(axis, range)).join(", ");
  return `${kind}${statistic}${ranges && ` of ${ranges}`}`;
}

/** The values are no longer those of the stored dataset, in any of its layouts. */
export function computedFrom(
  op: ComputeStep["op"],
  input: Field,
  { areas }: Plan,
  meaning: Pick<Field, "title" | "units" | "isDifference">,
): Field {
  const skipped: Note[] = input.limitedBy ? [{ text: `values outside ${input.limitedBy} are skipped` }] : [];
  return withNewMeaning(input, {
    name: input.name,
    notes: [...(input.notes ?? []), ...skipped, ...seamNotes(op, input), ...(areas?.notes ?? [])],
    limitedBy: undefined,
    regrouped: undefined,
    unfolded: undefined,
    ...meaning,
  });
}

function unitsOf({ op }: Reduced, { along, areas }: Plan, input: Field): string | undefined {
  if (op === "count") return undefined;
  const units = unitsAfter(op, input);
  if (op === "trend") return unitsPer(units, trendAxisOf(along[0].axis).per);
  return op === "sum" && areas ? [units, areas.units].filter(Boolean).join(" ") || undefined : units;
}

export const reduced: Computation<Reduced> = {
  open: async (recipe, target) => (await openReduced(recipe, target)).result,

  async describe(recipe, input, target) {
    const { op, period } = recipe;
    const plan = await planOf(recipe, input, target);
    const words = inWords(recipe, plan, input);
    const dimensions = plan.along.map(({ dim, axis: { name }, grouping }): [number, Dimension] => [
      dim,
      period && grouping ? groupedDimension(name, dim, period, grouping) : { name, size: 1, reduced: words },
    ]);
    const field = computedFrom(op, input, plan, {
      title: `${input.title}, ${words}`,
      units: unitsOf(recipe, plan, input),
      isDifference: op === "trend" || (op !== "std" && op !== "count" && input.isDifference) || undefined,
    });
    return withDimensions(field, new Map(dimensions));
  },
};
