import { rowData, rowShape } from "../conventions/variable/picked-data.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { ValueDifference } from "../model/comparison.ts";
import { typeDetail } from "../model/data-type.ts";
import type { Datum } from "../model/datum.ts";
import { exactText } from "../model/exact-text.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { product, rowMajorStrides, type Selection, slabsOf } from "../model/selection.ts";
import { sameValue, type Values } from "../model/values.ts";
import { isStated } from "../time/encoding.ts";
import { sameAttributes } from "./compare-attributes.ts";
import { gapBetween, NO_AMOUNT, numberGap } from "./gap.ts";

const SLAB_NUMBERS = 2 ** 20;
const SLAB_DATA = 2 ** 15;

export interface Comparing {
  tolerance: number;
  checkpoint(fraction: number): Promise<void>;
}

const holdsWideIntegers = ({ quantity: { type } }: Variable): boolean => {
  const stored = type.class === "enum" ? type.base : type;
  return "bytes" in stored && stored.class !== "float" && stored.bytes > 4;
};

/** Doubles hold their values exactly, and they are no dates; or dates in one unit, to which the tolerance applies. */
function comparesAsNumbers(pair: Variable[]): boolean {
  const [first, second] = pair.map(({ quantity }) => quantity);
  if (!first.numeric || !second.numeric || pair.some(holdsWideIntegers)) return false;
  if (!first.time && !second.time) return true;
  return isStated(first.time) && JSON.stringify(first.time) === JSON.stringify(second.time);
}

/** Stored elements then mean the same on both sides. */
function decodeAlike([{ dataset: a }, { dataset: b }]: Variable[]): boolean {
  const [first, second] = [a, b].map(({ type, shape, channelFactors }) =>
    JSON.stringify([typeDetail(type), shape, channelFactors]),
  );
  return first === second && sameAttributes(a.attributes, b.attributes);
}

function allSame(a: Values, b: Values): boolean {
  for (let i = 0; i < a.length; i++) if (!sameValue(a[i], b[i])) return false;
  return true;
}

const isMissing = (datum: Datum): boolean => datum === null || Number.isNaN(datum);

/** Tells the gap between the two sides, for each element of a slab that has one. */
function gapFinder(
  pair: Variable[],
): (slab: Selection, found: (position: number, gap: number) => void) => Promise<void> {
  const asNumbers = comparesAsNumbers(pair);
  const [first, second] = pair;
  // Decoding makes NaN and every fill value "missing", and may round. The stored elements tell those apart.
  const checksStored = decodeAlike(pair) && !first.quantity.spellsText;
  const sameDefaultFill = first.dataset.unwritten === second.dataset.unwritten;
  return async (slab, found) => {
    const [storedA, storedB] = checksStored ? await mapInTurn(pair, (side) => side.storedValues(slab)) : [];
    if (checksStored && sameDefaultFill && allSame(storedA, storedB)) return;
    const [a, b] = await mapInTurn(
      pair,
      async (side): Promise<ArrayLike<Datum>> =>
        asNumbers ? await side.numbers(slab) : await rowData(side, slab, exactText),
    );
    for (let i = 0; i < Math.max(a.length, b.length); i++) {
      const gap = asNumbers
        ? numberGap(a[i] as number, b[i] as number)
        : gapBetween(a[i], b[i], first.quantity.numeric);
      if (gap !== 0) found(i, gap);
      else if (checksStored && !sameValue(storedA[i], storedB[i]))
        found(i, first.quantity.numeric && !isMissing(a[i]) ? NO_AMOUNT : Number.NaN);
    }
  };
}

/** For two variables of one shape. */
export async function compareValues(
  pair: Variable[],
  { tolerance, checkpoint }: Comparing,
): Promise<ValueDifference | undefined> {
  const shape = rowShape(pair[0]);
  const total = product(shape);
  const findGaps = gapFinder(pair);
  let [count, largest, place, done] = [0, NO_AMOUNT, 0, 0];
  for (const slab of slabsOf(shape, comparesAsNumbers(pair) ? SLAB_NUMBERS : SLAB_DATA)) {
    await findGaps(slab, (position, gap) => {
      if (gap <= tolerance) return;
      if (!count++ || gap > largest) place = done + position;
      if (gap > largest) largest = gap;
    });
    done += product(slab.map((range) => range.count));
    await checkpoint(done / total);
  }
  if (!count) return undefined;
  const at = rowMajorStrides(shape).map((stride, dim) => Math.floor(place / stride) % shape[dim]);
  return { count, total, largest: largest > NO_AMOUNT ? largest : null, at };
}
