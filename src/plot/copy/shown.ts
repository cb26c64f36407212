import { type Range, whole } from "../../model/selection.ts";
import { selectionOf } from "../data/subject/plan.ts";
import type { Subject } from "../data/subject/subject.ts";

/** The slice on show, with all of an image's colours and all letters of a text. */
export function shownSelection({ field, plan, held }: Subject): Range[] {
  const { image, spellsText, shape } = field;
  const isWhole = (dim: number): boolean =>
    (dim === image?.channelDim && !held.some((one) => one.dim === dim) && ![plan.xDim, plan.yDim].includes(dim)) ||
    (spellsText && dim === shape.length - 1);
  return selectionOf(plan).map((range, dim) => (isWhole(dim) ? whole(shape[dim]) : range));
}
