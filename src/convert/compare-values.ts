import { rowData, rowShape } from "../conventions/variable/picked-data.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { ValueDifference } from "../model/comparison.ts";
import { typeDetail } from "../model/data-type.ts";
import type { Datum } from "../model/datum.ts";
import { exactText } from "../model/exact-text.ts";
import { readAhead } from "../model/pieces.ts";
import type { Scratch } from "../model/scratch.ts";
import { compareIndices, countsOf, indicesAt, product, type Selection } from "../model/selection.ts";
import { type NumericArray, sameValue, type Values } from "../model/values.ts";
import { isStated } from "../time/encoding.ts";
import { sameAttributes } from "./compare-attributes.ts";
import { comparedParts } from "./compared-parts.ts";
import { gapBetween, NO_AMOUNT, numberGap } from "./gap.ts";

const SLAB_DATA = 2 ** 15;
/** Each is two reads, and two more where they differ. */
const SLABS_AHEAD = 4;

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

const bytesOf = ({ buffer, byteOffset, byteLength }: NumericArray): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);

function allSame(a: Values, b: Values): boolean {
  if (!Array.isArray(a) && !Array.isArray(b) && bytesOf(a).equals(bytesOf(b))) return true;
  for (let i = 0; i < a.length; i++) if (!sameValue(a[i], b[i])) return false;
  return true;
}

const isMissing = (datum: Datum): boolean => datum === null || Number.isNaN(datum);

/** The gaps above the tolerance in some elements. Positions are row-major. */
interface Gaps {
  count: number;
  largest: number;
  /** Of the first with the largest gap, or of the first of all where none has an amount. */
  position: number;
}

function gapFinder(pair: Variable[], tolerance: number): (slab: Selection, scratch?: Scratch) => Promise<Gaps> {
  const asNumbers = comparesAsNumbers(pair);
  const [first, second] = pair;
  // Decoding makes NaN and every fill value "missing", and may round. The stored elements tell those apart.
  const checksStored = decodeAlike(pair) && !first.quantity.spellsText;
  const sameDefaultFill = first.dataset.unwritten === second.dataset.unwritten;
  return async (slab, scratch) => {
    const gaps = { count: 0, largest: NO_AMOUNT, position: 0 };
    const [storedA, storedB] = checksStored ? await ofBoth(pair, (side) => side.storedValues(slab, scratch)) : [];
    if (checksStored && sameDefaultFill && allSame(storedA, storedB)) return gaps;
    const [a, b] = await ofBoth<ArrayLike<Datum>>(pair, (side) =>
      asNumbers ? side.numbers(slab, scratch) : rowData(side, slab, exactText),
    );
    for (let i = 0; i < Math.max(a.length, b.length); i++) {
      let gap = asNumbers ? numberGap(a[i] as number, b[i] as number) : gapBetween(a[i], b[i], first.quantity.numeric);
      if (gap === 0) {
        if (!checksStored || sameValue(storedA[i], storedB[i])) continue;
        gap = first.quantity.numeric && !isMissing(a[i]) ? NO_AMOUNT : Number.NaN;
      }
      if (gap <= tolerance) continue;
      if (!gaps.count++ || gap > gaps.largest) gaps.position = i;
      if (gap > gaps.largest) gaps.largest = gap;
    }
    return gaps;
  };
}

/** Reads both sides at once. Where both fail, the fault is always the first one's. */
async function ofBoth<T>(pair: Variable[], read: (side: Variable) => Promise<T>): Promise<T[]> {
  const reads = pair.map(read);
  await Promise.allSettled(reads);
  return [await reads[0], await reads[1]];
}

const indicesIn = (slab: Selection, position: number): number[] =>
  indicesAt(countsOf(slab), position).map((index, dim) => slab[dim].start + index);

/** For two variables of one shape. */
export async function compareValues(
  pair: Variable[],
  { tolerance, checkpoint }: Comparing,
): Promise<ValueDifference | undefined> {
  const shape = rowShape(pair[0]);
  const total = product(shape);
  const findGaps = gapFinder(pair, tolerance);
  const compared = await comparedParts(pair, shape, comparesAsNumbers(pair) ? undefined : SLAB_DATA);
  let [count, largest, at, done] = [0, NO_AMOUNT, [] as number[], 0];
  const add = (slab: Selection, gaps: Gaps, times: number): void => {
    if (!gaps.count) return;
    const place = indicesIn(slab, gaps.position);
    if (!count || gaps.largest > largest || (gaps.largest === largest && compareIndices(place, at) < 0)) at = place;
    count += times * gaps.count;
    largest = Math.max(largest, gaps.largest);
  };
  for await (const { part, values } of readAhead(compared.parts, findGaps, SLABS_AHEAD)) {
    add(part, values, 1);
    done += product(countsOf(part));
    await checkpoint(done / compared.count);
  }
  if (compared.gap) add(compared.gap, await findGaps(compared.gap), total - compared.count);
  return count ? { count, total, largest: largest > NO_AMOUNT ? largest : null, at } : undefined;
}
