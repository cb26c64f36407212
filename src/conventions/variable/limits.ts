import { type Attributed, attribute, numbersIn } from "../../model/attributes.ts";
import type { IntegerType } from "../../model/data-type.ts";
import { numberDatum } from "../../model/datum.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Attribute } from "../../model/source.ts";
import type { Packing } from "./packing.ts";
import { asStored, holds, isSingle, type ReadType, type Stored } from "./stored-numbers.ts";

/** A few roundings of a float32, by which a value on a limit may miss it once it is unpacked. */
const ROUNDING = 2 ** -22;

/** Limits for all elements, or one for each index of the last dimension. */
export interface Limits {
  low: Stored[];
  high: Stored[];
  /** They bound the values, not the stored numbers. */
  unpacked?: boolean;
  /** The attributes that set them. */
  by?: string;
  notes: Note[];
}

export const NO_LIMITS: Limits = { low: [], high: [], notes: [] };

interface Side {
  found?: Attribute;
  numbers: Stored[];
}

function sidesOf(node: Attributed): Side[] {
  const range = attribute(node, "valid_range");
  if (!range) {
    const sides = [attribute(node, "valid_min", "VALIDMIN"), attribute(node, "valid_max", "VALIDMAX")];
    return sides.map((found) => ({ found, numbers: numbersIn(found) }));
  }
  const numbers = numbersIn(range);
  return [0, 1].map((side) => ({ found: range, numbers: numbers.length === 2 ? [numbers[side]] : [] }));
}

const namesOf = (sides: Side[]): string => [...new Set(sides.flatMap(({ found }) => found?.name ?? []))].join(" and ");

const isBlank = ({ values }: Attribute): boolean =>
  Array.from(values as ArrayLike<unknown>).every((value) => !String(value).trim());

/** Limits are in stored units, but many writers give a packed integer's limits as unpacked floats. */
const isUnpacked = ({ found, numbers }: Side): boolean =>
  found?.type.class === "float" || numbers.some((limit) => !Number.isInteger(Number(limit)));

/** Tools that pass attributes through floats leave stored limits as floats, and then no unpacked value can lie between them. */
function isOutOfReach([low, high]: Side[], type: IntegerType, { scale, offset }: Packing): boolean {
  if (![...low.numbers, ...high.numbers].every((limit) => holds(type, limit))) return false;
  const count = 2 ** (8 * type.bytes);
  const least = type.signed ? -count / 2 : 0;
  const ends = [least, least + count - 1].map((stored) => stored * scale + offset);
  return low.numbers[0] > Math.max(...ends) || high.numbers[0] < Math.min(...ends);
}

function sideText({ found, numbers }: Side, absent: string): string {
  if (numbers.length > 1) return "a limit for each component";
  return found && numbers.length ? String(numberDatum(numbers[0], isSingle(found.type))) : absent;
}

type Bounds = Pick<Limits, "low" | "high" | "notes">;

/** A list of limits that has no entry for each component counts as the widest of them. */
function fittedBounds(sides: Side[], path: string, components: number): Bounds {
  const notes: Note[] = [];
  const [low, high] = sides.map(({ found, numbers }, side) => {
    if (numbers.length <= 1 || numbers.length === components) return numbers;
    notes.push(reason(`limits: the widest of ${found?.name}, since its ${numbers.length} numbers do not fit ${path}`));
    const isWider = (limit: Stored, than: Stored): boolean => (side ? limit > than : !(limit > than));
    return [numbers.reduce((widest, limit) => (isWider(limit, widest) ? limit : widest))];
  });
  return { low, high, notes };
}

/** Templates leave both limits at zero, which would hide everything. No limits remain where no component has a range. */
function withoutEmptyRanges({ low, high, notes }: Bounds, path: string, by: string, range: string): Bounds {
  const longer = low.length > high.length ? low : high;
  const ranges = longer.map((_, i) => ({ least: low[i] ?? low[0], most: high[i] ?? high[0] }));
  const isEmpty = ranges.map(({ least, most }) => least >= most);
  if (!isEmpty.includes(true)) return { low, high, notes };
  const allEmpty = !isEmpty.includes(false);
  const unused = allEmpty
    ? `${path} has ${range} in ${by}, which is no range, so it hides nothing`
    : `some components of ${path} have no range in ${by}, so none of their values is hidden`;
  const isReversed = ranges.some(({ least, most }) => least > most);
  const noted = [...notes, isReversed ? warning(unused) : reason(`limits: ${unused}`)];
  if (allEmpty) return { ...NO_LIMITS, notes: noted };
  return {
    low: ranges.map(({ least }, i) => (isEmpty[i] ? Number.NEGATIVE_INFINITY : least)),
    high: ranges.map(({ most }, i) => (isEmpty[i] ? Number.POSITIVE_INFINITY : most)),
    notes: noted,
  };
}

function eased(limits: Stored[], outwards: 1 | -1, { scale, offset }: Packing): number[] {
  return limits.map(Number).map((limit) => {
    const rounding = ROUNDING * Math.max(Math.abs(limit), Math.abs(offset));
    return limit + outwards * Math.min(rounding, Math.abs(scale) / 2);
  });
}

/** `type` has the sign that the numbers are read with. */
export function limitsOf(
  node: Attributed,
  path: string,
  type: ReadType,
  packing: Packing,
  lastDimension: number,
): Limits {
  const sides = sidesOf(node);
  const unread = namesOf(sides.filter(({ found, numbers }) => found && !numbers.length && !isBlank(found)));
  const doubts = unread ? [warning(`${unread} of ${path} is not understood as a limit, so it hides nothing`)] : [];
  const by = namesOf(sides.filter(({ numbers }) => numbers.length));
  if (!by) return { ...NO_LIMITS, notes: doubts };

  const unpacked =
    packing.packed && type.class === "integer" && sides.some(isUnpacked) && !isOutOfReach(sides, type, packing);
  const compared = unpacked
    ? sides
    : sides.map(({ found, numbers }) => ({ found, numbers: numbers.map((limit) => asStored(limit, type)) }));
  const range = `${sideText(sides[0], "-Infinity")} to ${sideText(sides[1], "Infinity")}`;
  const {
    low,
    high,
    notes: boundNotes,
  } = withoutEmptyRanges(fittedBounds(compared, path, lastDimension), path, by, range);
  if (!low.length && !high.length) return { ...NO_LIMITS, notes: [...doubts, ...boundNotes] };

  const stage = unpacked ? " after unpacking" : " before unpacking";
  const notes = [
    ...doubts,
    ...boundNotes,
    reason(`limits: ${range}${packing.packed ? stage : ""} in ${path}, by ${by}`),
  ];
  if (!unpacked) return { low, high, by, notes };
  return { low: eased(low, -1, packing), high: eased(high, 1, packing), unpacked, by, notes };
}
