import { type Attributed, attribute, numbersIn, textOf } from "../../model/attributes.ts";
import type { DataType, IntegerType } from "../../model/data-type.ts";
import { type Note, reason } from "../../model/note.ts";
import type { NumericArray } from "../../model/values.ts";

export type Stored = number | bigint;

/** The type that elements are read as. Where that is `resigned`, their attributes may still have the stored sign. */
export type ReadType = DataType & { resigned?: boolean };

export const isSingle = (type: DataType): boolean => type.class === "float" && type.bytes <= 4;

/** False for a number that no element of the type can equal. */
export function holds(type: DataType, value: Stored): boolean {
  if (type.class !== "integer") return true;
  if (!Number.isInteger(Number(value))) return false;
  return BigInt(value) === wrapped(type, value);
}

const wrapped = ({ bytes, signed }: IntegerType, value: Stored): bigint =>
  signed ? BigInt.asIntN(8 * bytes, BigInt(value)) : BigInt.asUintN(8 * bytes, BigInt(value));

/** A number of an attribute, in the form that elements of `type` are compared with. */
export function asStored(value: Stored, type: ReadType): Stored {
  // A float32 cannot equal a number that was written as a double, until that is rounded.
  if (type.class === "float") return isSingle(type) ? Math.fround(Number(value)) : Number(value);
  if (type.class !== "integer" || !Number.isInteger(Number(value))) return value;
  const hasOtherSign = type.resigned && holds({ ...type, signed: !type.signed }, value);
  const exact = hasOtherSign ? wrapped(type, value) : BigInt(value);
  return type.bytes > 4 ? exact : Number(exact);
}

/** The NetCDF guide: a valid range that reaches beyond the signed type, in a wider one, makes the type unsigned. */
function unsignedByRange(node: Attributed, { bytes }: IntegerType, packed: boolean): string | undefined {
  const [range, least, most] = ["valid_range", "valid_min", "valid_max"].map((name) => attribute(node, name));
  const [low, high] = range ? numbersIn(range) : [numbersIn(least)[0], numbersIn(most)[0]];
  const upper = range ?? most;
  if (!upper || bytes > 4 || (packed && upper.type.class !== "integer")) return undefined;
  const beyondSigned = high >= 2 ** (8 * bytes - 1) && high < 2 ** (8 * bytes);
  return beyondSigned && (low >= 0 || (low === undefined && bytes === 1)) ? upper.name : undefined;
}

/** The type with the sign that its attributes give it, since classic NetCDF and OPeNDAP each lack one kind of byte. */
export function withStatedSign(
  node: Attributed,
  path: string,
  type: DataType,
  packed: boolean,
): { type: ReadType; notes: Note[] } {
  if (type.class !== "integer") return { type, notes: [] };
  const stated = textOf(node, "_Unsigned")?.toLowerCase();
  const byFlag = stated === String(type.signed) ? "_Unsigned" : undefined;
  const by = byFlag ?? (type.signed && !stated ? unsignedByRange(node, type, packed) : undefined);
  if (!by) return { type, notes: [] };
  return {
    type: { ...type, signed: !type.signed, resigned: true },
    notes: [reason(`sign: ${path} is ${type.signed ? "unsigned" : "signed"}, by ${by}`)],
  };
}

const INTEGER_ARRAYS = {
  1: [Int8Array, Uint8Array],
  2: [Int16Array, Uint16Array],
  4: [Int32Array, Uint32Array],
  8: [BigInt64Array, BigUint64Array],
};

/** The same bytes, read as integers of `type`. */
export function viewAs({ signed }: IntegerType, values: NumericArray): NumericArray {
  // An empty selection comes as a plain list.
  if (!values.length) return values;
  const [Signed, Unsigned] = INTEGER_ARRAYS[values.BYTES_PER_ELEMENT as keyof typeof INTEGER_ARRAYS];
  return new (signed ? Signed : Unsigned)(values.buffer as ArrayBuffer, values.byteOffset, values.length);
}
