// Stored values as packed little-endian bytes.
import type { DataType, FloatType, IntegerType } from "../../model/data-type.ts";
import { float, integer, membersOf } from "../../model/data-type.ts";
import type { Selection } from "../../model/selection.ts";
import { slabsOf } from "../../model/selection.ts";
import type { NumericArray, Value, Values } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import { arrayKindOf } from "../io/numbers.ts";
import type { OutDataset } from "./content.ts";
import { SLAB_BYTES } from "./content.ts";

/** The bytes of a pointer in h5wasm, which is how a string of any length lies in an element. */
const POINTER_BYTES = 4;

export function packedSize(type: DataType): number {
  const members = membersOf(type);
  if (members.length) return members.reduce((total, member) => total + packedSize(member.type), 0);
  if (type.class === "string") return type.length ?? POINTER_BYTES;
  if (type.class === "time") return type.kind === "epoch16" ? 16 : 8;
  return "bytes" in type ? type.bytes : 1;
}

/** The plain numbers that hold a type's values. */
export function numberTypeOf(type: DataType): IntegerType | FloatType | undefined {
  if (type.class === "integer" || type.class === "float") return type;
  if (type.class === "time") return type.kind === "tt2000" ? integer(8) : float(8);
  return type.class === "char" ? integer(1, false) : type.class === "bool" ? integer(1) : undefined;
}

/** `place` puts a string of any length somewhere, and returns the pointer to it. */
export function packed(values: Values, type: DataType, place?: (text: string) => number): Uint8Array {
  const size = packedSize(type);
  const numbers = numberTypeOf(type);
  if (numbers) {
    const Kind = arrayKindOf(numbers) as unknown as { from(values: unknown): NumericArray } & (new () => NumericArray);
    const array = values instanceof Kind ? values : Kind.from(Array.isArray(values) ? values.flat() : values);
    return new Uint8Array(array.buffer, array.byteOffset, array.byteLength);
  }
  const bytes = Buffer.alloc(values.length * size);
  const list = listOf(values);
  if (type.class === "string")
    for (const [i, text] of list.entries()) {
      if (type.length === undefined) bytes.writeUInt32LE(place?.(String(text ?? "")) ?? 0, i * size);
      else bytes.write(String(text ?? ""), i * size, size);
    }
  let offset = 0;
  for (const [position, member] of membersOf(type).entries()) {
    const [column, width] = [
      packed(
        list.map((element) => (element as Value[])[position]),
        member.type,
        place,
      ),
      packedSize(member.type),
    ];
    for (let i = 0; i < list.length; i++) bytes.set(column.subarray(i * width, (i + 1) * width), i * size + offset);
    offset += width;
  }
  return bytes;
}

export function bigEndian(bytes: Uint8Array, size: number): Buffer {
  const copy = Buffer.from(bytes);
  return size === 2 ? copy.swap16() : size === 4 ? copy.swap32() : size === 8 ? copy.swap64() : copy;
}

/** Slabs that follow one another in row-major order. */
export const slabsIn = ({ shape, type }: OutDataset): Generator<Selection> =>
  slabsOf(
    shape,
    Math.max(1, Math.floor(SLAB_BYTES / (numberTypeOf(type) ? packedSize(type) : 64 + 8 * packedSize(type)))),
  );
