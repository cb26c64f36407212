// Stored values as packed little-endian bytes.

import type { DataType, FloatType, IntegerType } from "../../model/data-type.ts";
import { float, integer, isNumeric, membersOf, typeName } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import { exactBytes, hasRawBytes } from "../../model/exact-text.ts";
import type { Selection } from "../../model/selection.ts";
import { product, slabsOf } from "../../model/selection.ts";
import type { NumericArray, Value, Values } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import { arrayKindOf } from "../io/numbers.ts";
import type { OutDataset, WriteOptions } from "./content.ts";
import { SLAB_BYTES } from "./content.ts";
import { halfBitsOf } from "./half-float.ts";
import { columnOf } from "./type-parts.ts";

/** For an element of any length, only to size the slabs. */
const GUESSED_BYTES = { string: 4, vlen: 64, reference: 8 };

export function packedSize(type: DataType): number {
  const members = membersOf(type);
  if (members.length) return members.reduce((total, member) => total + packedSize(member.type), 0);
  if (type.class === "string") return type.length ?? GUESSED_BYTES.string;
  if (type.class === "vlen" || type.class === "reference") return GUESSED_BYTES[type.class];
  if (type.class === "array") return product(type.shape) * packedSize(type.base);
  if (type.class === "time") return type.kind === "epoch16" ? 16 : 8;
  if (type.class === "enum") return type.base.bytes;
  return "bytes" in type ? type.bytes : 1;
}

/** The plain numbers that hold a type's values. */
export function numberTypeOf(type: DataType): IntegerType | FloatType | undefined {
  if (type.class === "integer" || type.class === "float") return type;
  if (type.class === "time") return type.kind === "tt2000" ? integer(8) : float(8);
  return type.class === "char" ? integer(1, false) : type.class === "bool" ? integer(1) : undefined;
}

/** In UTF-8, but for the bytes that an exact text carries. */
export function textBytes(text: string, room = Number.POSITIVE_INFINITY): Uint8Array {
  const bytes = hasRawBytes(text) ? exactBytes(text) : Buffer.from(text);
  if (bytes.length > room) throw new DataError(`a text of ${bytes.length} bytes does not fit into ${room}`);
  return bytes;
}

/** A compound's elements, from the bytes that `pack` gives for each member. */
export function interleaved(
  elements: Value[],
  type: DataType,
  pack: (column: Value[], type: DataType) => Uint8Array,
): Uint8Array {
  const count = elements.length;
  const columns = membersOf(type).map((member, position) => pack(columnOf(elements, position), member.type));
  const bytes = Buffer.alloc(columns.reduce((total, { length }) => total + length, 0));
  const size = bytes.length / count;
  let offset = 0;
  for (const column of columns) {
    const width = column.length / count;
    for (let i = 0; i < count; i++) bytes.set(column.subarray(i * width, (i + 1) * width), i * size + offset);
    offset += width;
  }
  return bytes;
}

/** For every type whose elements have one size and point nowhere. */
export function packed(values: Values, type: DataType): Uint8Array {
  if (type.class === "array") return packed((values as Value[]).flat(), type.base);
  if (type.class === "bitfield") return packed(values, integer(type.bytes, false));
  if (type.class === "enum") return packed(values, type.base);
  if (type.class === "opaque") return Buffer.from((values as string[]).join(""), "hex");
  if (type.class === "float" && type.bytes === 2)
    return packed(Uint16Array.from(values as Float32Array, halfBitsOf), integer(2, false));
  const numbers = numberTypeOf(type);
  if (numbers) {
    const Kind = arrayKindOf(numbers) as unknown as { from(values: unknown): NumericArray } & (new () => NumericArray);
    const array = values instanceof Kind ? values : Kind.from(Array.isArray(values) ? values.flat() : values);
    return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  }
  if (membersOf(type).length) return interleaved(listOf(values), type, packed);
  if (type.class !== "string" || type.length === undefined) throw new Error(`a ${typeName(type)} cannot be packed`);
  const bytes = Buffer.alloc(values.length * type.length);
  for (const [i, text] of listOf(values).entries())
    bytes.set(textBytes(String(text ?? ""), type.length), i * type.length);
  return bytes;
}

export function bigEndian(bytes: Uint8Array, size: number): Buffer {
  const copy = Buffer.from(bytes);
  return size === 2 ? copy.swap16() : size === 4 ? copy.swap32() : size === 8 ? copy.swap64() : copy;
}

/** What is not a plain number takes far more memory than its stored bytes. */
export function elementsPerSlab(type: DataType): number {
  const bytes = isNumeric(type) || type.class === "char" ? Math.max(4, packedSize(type)) : 64 + 8 * packedSize(type);
  return Math.max(1, Math.floor(SLAB_BYTES / bytes));
}

/** Slabs that follow one another in row-major order. */
export const slabsIn = ({ shape, type }: Pick<OutDataset, "shape" | "type">): Generator<Selection> =>
  slabsOf(shape, elementsPerSlab(type));

/** All of a dataset's values, for a look at them before anything is written. */
export async function* valuesIn(dataset: OutDataset, { checkpoint }: WriteOptions): AsyncGenerator<Values> {
  for (const slab of slabsIn(dataset)) {
    yield await dataset.read(slab);
    await checkpoint(0);
  }
}
