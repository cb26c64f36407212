import { describeField } from "../conventions/field.ts";
import { openVariable } from "../conventions/open.ts";
import type { Address } from "../model/address.ts";
import { DataError } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import type { Files } from "../model/files.ts";
import { type Recipe, stepsOf } from "../model/recipe.ts";
import { formatShape } from "../model/text.ts";
import { computationOf } from "./list.ts";
import type { Computed, Target } from "./recipes/computation.ts";

async function openStored({ files, address, raw }: Target): Promise<Computed> {
  const variable = await openVariable(files.source, address, raw);
  const { shape, time } = variable.quantity;
  return {
    shape,
    time,
    chunks: variable.chunks,
    numbers: (selection, scratch) => variable.numbers(selection, scratch),
    written: (selection) => variable.written(selection),
  };
}

async function openComputed(recipe: Recipe, target: Target): Promise<Computed> {
  const computation = computationOf(recipe);
  const computed = await computation.open(recipe, target);
  return computation.pointwise ? computed : { ...computed, written: undefined };
}

async function describeComputed(recipe: Recipe | undefined, target: Target): Promise<Field> {
  let field = await describeField(target.files.source, target.address.path, target.raw);
  for (const step of stepsOf(recipe).toReversed())
    field = (await computationOf(step).describe?.(step, field, target)) ?? field;
  return field;
}

function targetOf(files: Files, address: Address, raw: boolean): Target {
  return {
    files,
    address,
    raw,
    open(recipe, changes = {}) {
      const target = targetOf(changes.files ?? files, changes.address ?? address, raw);
      return recipe ? openComputed(recipe, target) : openStored(target);
    },
    field: (recipe) => describeComputed(recipe, targetOf(files, address, raw)),
  };
}

/** The values at an address, or those that its recipe makes of them. */
export function openNumbers(
  files: Files,
  { path, index, recipe }: Address & { recipe?: Recipe },
  raw: boolean,
): Promise<Computed> {
  return targetOf(files, { path, index }, raw).open(recipe);
}

/** The field at `path` as each step of a recipe leaves it. A recipe that makes coordinates leaves it as it is. */
export async function computedField(
  files: Files,
  path: string,
  recipe: Recipe | undefined,
  raw: boolean,
): Promise<Field> {
  if (!recipe || !computationOf(recipe).describe) return describeField(files.source, path, raw);
  const target = targetOf(files, { path: (await openVariable(files.source, { path }, raw)).quantity.path }, raw);
  const { shape, sliders } = await target.open(recipe);
  const field = await target.field(recipe);
  if (String(shape) !== String(field.shape))
    throw new DataError(
      `the computed values (${formatShape(shape)}) do not fit the coordinates of ${path} (${formatShape(field.shape)})`,
    );
  return { ...field, recipe, sliders };
}
