import type { Address } from "../../../model/address.ts";
import type { Field } from "../../../model/field.ts";
import type { Recipe } from "../../../model/recipe.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Needs } from "./needs.ts";

/** A dataset as it is to be plotted, before a slice of it is chosen. */
export interface OpenedField {
  address: Address;
  field: Field;
  /** The dataset as a whole, where it is complex and no part of it was picked. `field` is then its modulus. */
  complex?: Field;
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

/** `form` is left out where the picture is yet to be chosen. */
export async function openField(
  { view: { raw }, cached }: LoadContext,
  asked: Address,
  recipe: Recipe | undefined,
  form?: Needs["form"],
): Promise<OpenedField> {
  const stored = await cached("field", { path: asked.path, raw });
  const path = form === "table" && !recipe ? stored.path : firstPart(stored, form !== undefined);
  const field = await cached("field", { path, raw, recipe });
  const complex = stored.type.class === "complex" && !recipe ? stored : undefined;
  return { address: { ...asked, path: field.path }, field, complex };
}
