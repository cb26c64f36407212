import type { FloatType, IntegerType } from "../../model/data-type.ts";
import type { NumericArray } from "../../model/values.ts";

type ArrayKind = new (buffer: ArrayBufferLike, offset: number, length: number) => NumericArray;

const SIGNED: Record<number, ArrayKind> = { 1: Int8Array, 2: Int16Array, 4: Int32Array, 8: BigInt64Array };
const UNSIGNED: Record<number, ArrayKind> = { 1: Uint8Array, 2: Uint16Array, 4: Uint32Array, 8: BigUint64Array };
const FLOATS: Record<number, ArrayKind> = { 4: Float32Array, 8: Float64Array };

export function arrayKindOf(type: IntegerType | FloatType): ArrayKind | undefined {
  if (type.class === "float") return FLOATS[type.bytes];
  return (type.signed ? SIGNED : UNSIGNED)[type.bytes];
}

/** Views packed numbers as a typed array. The caller gives up `bytes`, which may be swapped in place. */
export function numbersFrom(bytes: Uint8Array, type: IntegerType | FloatType, bigEndian: boolean): NumericArray {
  const Kind = arrayKindOf(type);
  if (!Kind) throw new Error(`no typed array holds a ${type.bytes}-byte ${type.class}`);
  const aligned = bytes.byteOffset % type.bytes ? bytes.slice() : bytes;
  if (bigEndian) {
    const buffer = Buffer.from(aligned.buffer, aligned.byteOffset, aligned.length);
    if (type.bytes === 2) buffer.swap16();
    if (type.bytes === 4) buffer.swap32();
    if (type.bytes === 8) buffer.swap64();
  }
  return new Kind(aligned.buffer, aligned.byteOffset, aligned.length / type.bytes);
}
