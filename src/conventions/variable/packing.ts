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

/** The one number that an attribute holds, however often; NaN where it holds anything else. */
export function soleNumber(found: Attribute | undefined, absent: number): number {
  if (!found) return absent;
  const numbers = new Set(numbersIn(found).map(Number));
  const [first] = numbers;
  return numbers.size === 1 && Number.isFinite(first) ? first : Number.NaN;
}

export const leftAsStored = (path: string, why: string): Note => warning(`${path} is shown as stored: ${why}`);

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
  return { scale, offset, packed: true, single, notes };
}
