import { type FloatType, float, type IntegerType, integer } from "../../model/data-type.ts";
import type { NumericArray, Value } from "../../model/values.ts";
import { arrayKindOf, numbersFrom } from "../io/numbers.ts";
import type { BitLayout, FloatFields } from "./structures/bit-layout.ts";

/** Turns packed elements into a typed array. */
export type NumberCodec = (bytes: Uint8Array) => NumericArray;

const ieee = (exponentBits: number, mantissaBits: number): FloatFields => ({
  sign: exponentBits + mantissaBits,
  exponentAt: mantissaBits,
  exponentBits,
  mantissaAt: 0,
  mantissaBits,
  bias: 2 ** (exponentBits - 1) - 1,
  impliedLeadingBit: true,
});

const IEEE: Record<number, FloatFields> = { 2: ieee(5, 10), 4: ieee(8, 23), 8: ieee(11, 52) };

function bitsAt(bytes: Uint8Array, start: number, size: number, bigEndian: boolean): bigint {
  let bits = 0n;
  for (let i = 0; i < size; i++) bits = (bits << 8n) | BigInt(bytes[start + (bigEndian ? i : size - 1 - i)]);
  return bits;
}

function floatFromBits(bits: bigint, fields: FloatFields): number {
  const field = (at: number, width: number): bigint => BigInt.asUintN(width, bits >> BigInt(at));
  const sign = field(fields.sign, 1) ? -1 : 1;
  const exponent = Number(field(fields.exponentAt, fields.exponentBits));
  const fractionBits = fields.mantissaBits - (fields.impliedLeadingBit ? 0 : 1);
  if (exponent === 2 ** fields.exponentBits - 1)
    return field(fields.mantissaAt, fractionBits) ? Number.NaN : sign * Number.POSITIVE_INFINITY;
  const leading = fields.impliedLeadingBit && exponent > 0 ? 1n << BigInt(fractionBits) : 0n;
  const significand = Number(leading + field(fields.mantissaAt, fields.mantissaBits)) / 2 ** fractionBits;
  return sign * significand * 2 ** (Math.max(1, exponent) - fields.bias);
}

function elementwise(
  size: number,
  holder: IntegerType | FloatType,
  value: (bytes: Uint8Array, at: number) => Value,
): NumberCodec {
  return (bytes) => {
    const values = numbersFrom(new Uint8Array((bytes.length / size) * holder.bytes), holder, false);
    for (let i = 0; i < values.length; i++) (values as unknown as Value[])[i] = value(bytes, i * size);
    return values;
  };
}

export function floatCodec(size: number, bigEndian: boolean, fields: FloatFields): NumberCodec {
  const standard = Object.entries(IEEE[size] ?? {}).every(([key, value]) => fields[key as keyof FloatFields] === value);
  if (standard && arrayKindOf(float(size))) return (bytes) => numbersFrom(bytes, float(size), bigEndian);
  const holder = float(fields.mantissaBits <= 23 && fields.exponentBits <= 8 && size <= 4 ? 4 : 8);
  if (size !== 2)
    return elementwise(size, holder, (bytes, at) => floatFromBits(bitsAt(bytes, at, size, bigEndian), fields));
  // Half-precision arrays are large and have few distinct values.
  const known: number[] = [];
  return elementwise(size, holder, (bytes, at) => {
    const bits = bigEndian ? (bytes[at] << 8) | bytes[at + 1] : bytes[at] | (bytes[at + 1] << 8);
    known[bits] ??= floatFromBits(BigInt(bits), fields);
    return known[bits];
  });
}

export function integerCodec(type: IntegerType, bigEndian: boolean, { offset, precision }: BitLayout): NumberCodec {
  if (arrayKindOf(type) && precision === type.bytes * 8) return (bytes) => numbersFrom(bytes, type, bigEndian);
  const holder = integer(type.bytes > 4 ? 8 : 4, type.signed);
  const keepSignificant = type.signed ? BigInt.asIntN : BigInt.asUintN;
  return elementwise(type.bytes, holder, (bytes, at) => {
    const value = keepSignificant(precision, bitsAt(bytes, at, type.bytes, bigEndian) >> BigInt(offset));
    return holder.bytes === 8 ? value : Number(value);
  });
}

/** VAX's order is little-endian words, the most significant first. */
export function vaxCodec(size: number, fields: FloatFields): NumberCodec {
  const codec = floatCodec(size, true, fields);
  return (bytes) => codec(bytes.map((_, at) => bytes[at ^ 1]));
}

/** HDF5 leaves its time type undefined. PyTables, which uses it, puts seconds above microseconds in 64 bits. */
export function microsecondTimeCodec(bigEndian: boolean): NumberCodec {
  return elementwise(8, float(8), (bytes, at) => {
    const bits = bitsAt(bytes, at, 8, bigEndian);
    return Number(BigInt.asIntN(32, bits >> 32n)) + 1e-6 * Number(BigInt.asIntN(32, bits));
  });
}
