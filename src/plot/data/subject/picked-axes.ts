// The axes that the user names, in place of the file's.

import { DataError } from "../../../model/errors.ts";
import { type Coordinate, type Field, spanCoordinate } from "../../../model/field.ts";
import type { LoadContext } from "../cache/context.ts";
import { isRemade } from "./computed-field.ts";
import type { Needs } from "./needs.ts";
import type { Plan } from "./plan.ts";

/** For x and for y. */
export type Axes = [x: Coordinate | undefined, y: Coordinate | undefined];

/** The lists of dimensions that a dataset may run along to serve an axis, the likeliest first. */
function fittingDims(field: Field, along: number, across: number | undefined): number[][] {
  const all = [...field.shape.keys()];
  if (across === undefined || across === along) return [[along], all];
  const stored = [Math.min(along, across), Math.max(along, across)];
  return [[along], stored, stored.toReversed(), [across], all];
}

async function pickedAxis(
  { view, cached }: LoadContext,
  field: Field,
  { xDim, yDim }: Plan,
  axis: number,
): Promise<Coordinate | undefined> {
  const [along, across] = axis ? [yDim ?? xDim, xDim] : [xDim, yDim];
  if (along === undefined) return undefined;
  const named = view.coords[axis];
  const span = axis ? view.yData : view.xData;
  if (!named) return span ? spanCoordinate(field.dims[along].name, along, field.shape[along], span) : undefined;
  const address = named.index === undefined ? await cached("resolve", { text: named.path }) : named;
  const picked = await cached("coordinate", { path: field.path, address, choices: fittingDims(field, along, across) });
  if (picked.dims.some((dim) => isRemade(field, dim)))
    throw new DataError(`${address.path} runs along a dimension that is reduced, so it cannot serve as an axis`);
  return picked;
}

/** A series has only an x to pick, and a table neither. */
export async function pickedAxes(context: LoadContext, { form }: Needs, field: Field, plan: Plan): Promise<Axes> {
  return Promise.all([
    form === "table" ? undefined : pickedAxis(context, field, plan, 0),
    form === "field" ? pickedAxis(context, field, plan, 1) : undefined,
  ]);
}
