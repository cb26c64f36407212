import { type Attributed, attribute, numbersIn, textsOf } from "../../model/attributes.ts";
import type { DataType } from "../../model/data-type.ts";
import { numberDatum, shortestFloat32 } from "../../model/datum.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Attribute } from "../../model/source.ts";
import type { Packing } from "./packing.ts";
import { statedName } from "./restated.ts";
import { asStored, holds, isSingle, type ReadType, type Stored } from "./stored-numbers.ts";

const FILL_NAMES = ["_FillValue", "missing_value", "FILLVAL", "MissingValue", "FillValue", "CodeMissingValue"];
/** How far from a whole number, in steps of the packing, an unpacked fill value may lie through rounding. */
const ROUNDING = 0.05;

interface Fills {
  values: Stored[];
  notes: Note[];
}

/** The stored numbers that one number of an attribute stands for. */
function storedForms(fill: Stored, written: DataType, type: ReadType, { scale, offset, packed }: Packing): Stored[] {
  // A float32 beside doubles was either widened with the data, or rounded from the number that they hold.
  if (type.class === "float" && type.bytes > 4 && isSingle(written)) return [fill, shortestFloat32(Number(fill))];
  const sameWidth = written.class === "integer" && type.class === "integer" && written.bytes === type.bytes;
  const stored = asStored(fill, sameWidth ? { ...type, resigned: true } : type);
  if (holds(type, stored)) return [stored];
  const repacked = (Number(fill) - offset) / scale;
  const whole = asStored(Math.round(repacked), type);
  const unpacked = packed && written.class === "float" && Math.abs(repacked - Math.round(repacked)) < ROUNDING;
  return unpacked && holds(type, whole) ? [whole] : [];
}

function readFill(path: string, found: Attribute, type: ReadType, packing: Packing): Fills {
  const name = statedName(found);
  const texts = textsOf({ attributes: [found] }, found.name).filter(Boolean);
  const numbers = texts.some((text) => /^nanf?$/i.test(text)) ? [Number.NaN] : numbersIn(found);
  if (!numbers.length && !texts.length) return { values: [], notes: [] };
  if (!numbers.length)
    return {
      values: [],
      notes: [warning(`${name} of ${path} is "${texts[0]}", which is no number, so it marks nothing`)],
    };
  const values = numbers.flatMap((fill) => storedForms(fill, found.type, type, packing));
  const listed = numbers.map((fill) => numberDatum(fill, isSingle(found.type))).join(", ");
  if (values.length) return { values, notes: [reason(`missing: ${listed} in ${path}, by ${name}`)] };
  const unused = `${name} of ${path} is ${listed}, which its type cannot hold, so it marks nothing`;
  // A whole number may have wrapped round when the data were stored, and then lies among them.
  const mayHaveWrapped = numbers.some((fill) => Number.isInteger(Number(fill)) && Math.abs(Number(fill)) <= 2 ** 32);
  return { values, notes: [mayHaveWrapped ? warning(unused) : reason(`missing: ${unused}`)] };
}

/** The stored numbers that mean "missing". `type` has the sign that the numbers are read with. */
export function fillsOf(
  node: Attributed & { unwritten?: Stored },
  path: string,
  type: ReadType,
  packing: Packing,
): Fills {
  const fills = FILL_NAMES.flatMap((name) => attribute(node, name) ?? []).map((found) =>
    readFill(path, found, type, packing),
  );
  if (node.unwritten !== undefined && !attribute(node, "_FillValue"))
    fills.push({
      values: [asStored(node.unwritten, type)],
      notes: [reason(`missing: what was never written in ${path}, by the format's own fill value`)],
    });
  return { values: [...new Set(fills.flatMap(({ values }) => values))], notes: fills.flatMap(({ notes }) => notes) };
}
