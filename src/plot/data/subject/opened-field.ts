import type { Address } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Field } from "../../../model/field.ts";
import type { Recipe } from "../../../model/recipe.ts";
import type { LayerView } from "../../document/view.ts";
import type { LoadContext } from "../cache/context.ts";
import { type AppliedStep, computedFrom } from "./computed-field.ts";
import type { Needs } from "./needs.ts";
import { overGrid } from "./ungathered.ts";

/** A dataset as it is to be plotted, before a slice of it is chosen. */
export interface OpenedField {
  address: Address;
  field: Field;
  /** The dataset as a whole, where it is complex and no part of it was picked. `field` is then its modulus. */
  complex?: Field;
  /** The layer's reductions and anomalies. `address` then picks from their result. */
  computed?: AppliedStep[];
}

export const partPath = ({ path }: Pick<Field, "path">, part: string): string => `${path}.${part}`;

/** The path to plot first: a complex dataset's modulus, an array type's items, or for a picture of a table its first values. */
function firstPart(field: Field, forPicture: boolean): string {
  const { path, type, parts, geometry } = field;
  if (type.class === "complex") return partPath(field, "abs");
  if (type.class === "array" && parts[0] === "items") return partPath(field, "items");
  if (type.class !== "compound" || !forPicture || !geometry.positions) return path;
  const placing = geometry.positions.map((position) => position.path);
  return parts.map((part) => partPath(field, part)).find((member) => !placing.includes(member)) ?? placing[1];
}

/** Pictures take a ragged array as a table of its features. An index with no more places than it has picks stored samples. */
function asShown(view: LayerView, field: Field, { index }: Address, form: Needs["form"] | undefined): Field {
  const { regrouped, features } = field;
  if (features?.fault && form !== "table") throw new DataError(features.fault);
  if (regrouped?.recipe?.by !== "ragged") return field;
  const names = regrouped.dims.map(({ name }) => name);
  const namesStored = [view.xDim, view.yDim].some((name) => name === field.dims[0].name && !names.includes(name));
  const isStored =
    index === undefined
      ? form === "table" || view.coords.length > 0 || view.sizeBy !== null || namesStored
      : index.replace(/,\s*$/, "").split(",").length <= field.shape.length;
  if (isStored) return field;
  const { shape, dims, auxiliary, geometry, recipe } = regrouped;
  const lie = { shape, dims, auxiliary, geometry, features: regrouped.features, chunks: undefined, errors: undefined };
  return { ...field, ...lie, trueLevels: undefined, recipe: { ...recipe, of: field.recipe } };
}

/** `form` is left out where the picture is yet to be chosen. */
export async function openField(
  context: LoadContext,
  asked: Address,
  recipe: Recipe | undefined,
  form?: Needs["form"],
): Promise<OpenedField> {
  const { view, cached } = context;
  const { raw, compute } = view;
  const stored = await cached("field", { path: asked.path, raw });
  const isStored = !recipe && !compute.length;
  const path = form === "table" && isStored ? stored.path : firstPart(stored, form !== undefined);
  const input = await cached("field", { path, raw, recipe });
  if (compute.length) return computedFrom(context, input, asked, compute);
  const shown = asShown(view, input, asked, form);
  const staysList = asked.index === undefined && (form === "table" || view.coords.length > 0);
  const { field, index } = staysList ? { field: shown } : overGrid(shown, asked.index);
  const complex = stored.type.class === "complex" && !recipe ? stored : undefined;
  return { address: { ...asked, path: field.path, index }, field, complex };
}
