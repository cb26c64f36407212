import { type Attributed, attribute, numbersIn } from "../../model/attributes.ts";
import { shortestFloat32 } from "../../model/datum.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Attribute } from "../../model/source.ts";
import { statedName } from "./restated.ts";
import { isSingle } from "./stored-numbers.ts";

/** A value is the stored number times `scale`, plus `offset`. */
export interface Packing {
  scale: number;
  offset: number;
  packed: boolean;
  /** Its attributes are all float32. */
  single: boolean;
  notes: Note[];
}

const UNPACKED: Packing = { scale: 1, offset: 0, packed: false, single: true, notes: [] };
/** HDF4 writes the first three beside its scale_factor and add_offset, and MODIS' atmosphere products the last. */
const HDF4_CALIBRATION = ["calibrated_nt", "scale_factor_err", "add_offset_err", "Cell_Along_Swath_Sampling"];
/** MODIS' vegetation indices and reflectances state 10000 where they mean a ten-thousandth. */
const LEAST_DIVISOR = 10;

/** The one number that an attribute holds, however often; NaN where it holds anything else. */
export function soleNumber(found: Attribute | undefined, absent: number): number {
  if (!found) return absent;
  const numbers = new Set(numbersIn(found).map(Number));
  const [first] = numbers;
  return numbers.size === 1 && Number.isFinite(first) ? first : Number.NaN;
}

export const leftAsStored = (path: string, why: string): Note => warning(`${path} is shown as stored: ${why}`);

/** A file that was converted from HDF4 may or may not have had its packing rewritten. */
function hdf4Doubts(node: Attributed, path: string, scale: number, offset: number): Note[] {
  const calibration = attribute(node, ...HDF4_CALIBRATION);
  const mayDivide = scale >= LEAST_DIVISOR;
  if (!calibration || (offset === 0 && !mayDivide)) return [];
  const other = mayDivide
    ? `where some products divide by a scale_factor of ${scale}`
    : "whose rule is (stored − add_offset) × scale_factor";
  return [warning(`${path} is unpacked by CF's rule, but ${calibration.name} comes from HDF4, ${other}`)];
}

export function packingOf(node: Attributed, path: string): Packing {
  const [factor, addend] = ["scale_factor", "add_offset"].map((name) => attribute(node, name));
  const [scale, offset] = [soleNumber(factor, 1), soleNumber(addend, 0)];
  if (scale === 1 && offset === 0) return UNPACKED;
  if (scale === 0) return { ...UNPACKED, notes: [leftAsStored(path, "its scale_factor is 0")] };
  if (Number.isNaN(scale + offset)) {
    const faulty = Number.isNaN(scale) ? "scale_factor" : "add_offset";
    return { ...UNPACKED, notes: [leftAsStored(path, `its ${faulty} is not one number`)] };
  }
  const stated = [factor, addend].filter((found) => found !== undefined);
  const single = stated.every(({ type }) => isSingle(type));
  const [times, plus] = [scale, offset].map((number) => (single ? shortestFloat32(number) : number));
  const formula = `${path} × ${times} ${plus < 0 ? "−" : "+"} ${Math.abs(plus)}`;
  const notes = [reason(`packing: ${formula}, by ${stated.map(statedName).join(" and ")}`)];
  return { scale, offset, packed: true, single, notes: [...notes, ...hdf4Doubts(node, path, scale, offset)] };
}
