// What a satellite product says of a field from afar is written out beside it.

import { memberOf } from "../conventions/eos/structures.ts";
import { isPosition } from "../conventions/variable/roles.ts";
import { attribute, textOf } from "../model/attributes.ts";
import { type Coordinate, coordinatesOf, type Field } from "../model/field.ts";
import { describeDataset, findDataset, type Source } from "../model/source.ts";
import { isAnonymous, isCut, type Piece, removeAttributes } from "./piece.ts";

/** These place whole arrays, so a group that holds a slice gives them up. */
export const PRODUCT_HEADER = /StructMetadata|GridHeader$|^a[lc]_subsampling_factor$/;

/** Ocean colour's positions have a dimension of their own, which CF would not tie to the field's. */
export function hasOtherDimensions(source: Source, field: Field, { path, dims, role }: Coordinate): boolean {
  const [ours, theirs] = [field.dataset, path].map((one) => findDataset(source, one)?.dims ?? []);
  const names = dims.map((dim, at) => [ours[dim]?.name, theirs[at]?.name]);
  return isPosition({ role }) && dims.length === 2 && names.some(([a, b]) => a && b && a !== b);
}

/** Its dimensions and coordinates are stated outside its group. */
export async function isDescribedFromAfar(source: Source, field: Field): Promise<boolean> {
  const dataset = describeDataset(source, field.dataset);
  if (coordinatesOf(field).some((coordinate) => hasOtherDimensions(source, field, coordinate))) return true;
  return Boolean(textOf(dataset, "DimensionNames") || (await memberOf(source, dataset)));
}

/** CF's attributes lead to the tie points, and so bring them along. */
export const keepsTiePoints = ({ out }: Piece, { recipe }: Coordinate): boolean =>
  recipe?.by === "tied" && Boolean(attribute(out, "coordinate_interpolation"));

/** For a piece whose coordinates have been brought. */
export function restateProduct(piece: Piece, field: Field, fromAfar: boolean): void {
  if (isCut(piece)) removeAttributes(piece.out, /^Cell_(Along|Across)_Swath_Sampling$/);
  for (const [dim, { name }] of fromAfar ? field.dims.entries() : [])
    if (isAnonymous(piece.axes[dim]) && /^\w+$/.test(name)) piece.axes[dim].name = name;
}
