// A first look at a long reduction, from a few of the slices that it runs over.

import { formatIndex, parseIndex, pickRange } from "../../../model/address.ts";
import { countsOf, product, strided } from "../../../model/selection.ts";
import { SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";

const SAMPLED_SLICES = 4;
/** The first look costs at most this share of the whole. */
const MIN_STRIDE = 8;

/** Undefined where it is quick, or where a part says little of the whole, as of a sum or a trend. */
export function partialReduction(subject: Subject): Subject | undefined {
  const { field, plan, computed = [] } = subject;
  const { recipe } = field;
  if (recipe?.by !== "reduced" || computed.length !== 1 || recipe.period || recipe.along.length > 1) return undefined;
  if (["sum", "count", "trend"].includes(recipe.op)) return undefined;
  const [{ dim, range }] = recipe.along;
  const { sizes } = computed[0];
  const [pick] = parseIndex(range, sizes);
  const stride = Math.floor(pick.count / SAMPLED_SLICES);
  if (stride < MIN_STRIDE || pick.count * product(countsOf(selectionOf(plan))) <= SLOW_ELEMENTS) return undefined;
  const along = [{ dim, range: formatIndex([pickRange(strided(pick, stride))], sizes) }];
  return { ...subject, field: { ...field, recipe: { ...recipe, along } } };
}
