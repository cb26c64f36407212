// Levels that a file gives as a single number, as one does that was cut from a larger.

import type { Coordinate, Field } from "../../../model/field.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateValues, type Held, heldAtValue, type Leader } from "../subject/held-like.ts";
import { coordinateTexts } from "../subject/index-texts.ts";
import type { Subject } from "../subject/subject.ts";

const scalarLevelOf = ({ auxiliary }: Field): Coordinate | undefined =>
  auxiliary.find(({ role, dims }) => role === "vertical" && !dims.length);

/** In words for the legend, since such a layer stays where it is while the picture's level moves. */
export async function fixedLevelOf({ cached }: LoadContext, field: Field): Promise<Subject["level"]> {
  const level = scalarLevelOf(field);
  return level && { name: level.name.trim(), text: (await coordinateTexts(cached, level, []))[0] };
}

/** Where a vertical dimension has the lead's one level; undefined where either is lacking, or their units differ in kind. */
export async function heldAtLeadLevel(
  context: LoadContext,
  field: Field,
  dim: number,
  leader: Leader,
): Promise<Held | undefined> {
  const level = scalarLevelOf(leader.subject.field);
  if (!level || field.dims[dim].coordinate?.role !== "vertical") return undefined;
  const [wanted] = await coordinateValues(leader.context, level);
  return heldAtValue({ context, field, dim }, level, wanted);
}
