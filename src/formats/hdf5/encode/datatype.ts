// A type as HDF5 stores it: little-endian, with its members packed.
import type { DataType } from "../../../model/data-type.ts";
import { integer, membersOf, typeName } from "../../../model/data-type.ts";
import { DataError } from "../../../model/errors.ts";
import { product } from "../../../model/selection.ts";
import { packedSize } from "../../write/elements.ts";
import { labelsOf } from "../../write/retype.ts";
import { hasAnyLength } from "../../write/type-parts.ts";
import { CLASS } from "../structures/bit-layout.ts";
import { bytesFor, toEight } from "../structures/fields.ts";
import { bytesOf, field, joined, padded, terminated } from "./bytes.ts";

/** The exponent's width in an IEEE float of so many bytes. */
const EXPONENT_BITS: Record<number, number> = { 2: 5, 4: 8, 8: 11 };
const REFERENCE_BYTES = { object: 8, region: 12 };
const FLAGS = { signed: 8, impliedLeadingBit: 0x20, nulPadded: 1, utf8: 0x10, region: 1, text: 1, utf8Text: 0x100 };
/** By these h5py and netCDF know a complex number. */
const COMPLEX_NAMES = ["r", "i"];
/** The version of HDF5 1.8, without padding after names. */
const COMPACT_VERSION = 3;

export function storedSize(type: DataType, offsetBytes: number): number {
  if (hasAnyLength(type)) return 8 + offsetBytes;
  if (type.class === "reference") return REFERENCE_BYTES[type.to === "region" ? "region" : "object"];
  if (type.class === "array") return product(type.shape) * storedSize(type.base, offsetBytes);
  const members = membersOf(type);
  if (!members.length) return packedSize(type);
  return members.reduce((total, member) => total + storedSize(member.type, offsetBytes), 0);
}

function floatProperties(bytes: number): Uint8Array {
  const exponentBits = EXPONENT_BITS[bytes];
  const mantissaBits = 8 * bytes - 1 - exponentBits;
  return joined(bytesOf(mantissaBits, exponentBits, 0, mantissaBits), field(2 ** (exponentBits - 1) - 1, 4));
}

function memberProperties(type: DataType, offsetBytes: number): Uint8Array[] {
  const offsetWidth = bytesFor(storedSize(type, offsetBytes));
  let offset = 0;
  return membersOf(type).map((member, position) => {
    const start = field(offset, offsetWidth);
    offset += storedSize(member.type, offsetBytes);
    const name = type.class === "complex" ? (type.names ?? COMPLEX_NAMES)[position] : member.name;
    return joined(terminated(name), start, datatypeMessage(member.type, offsetBytes));
  });
}

type StringType = Extract<DataType, { class: "string" }>;

const textFlags = ({ charset }: StringType): number => FLAGS.text | (charset === "ascii" ? 0 : FLAGS.utf8Text);
const fixedTextFlags = ({ terminated, charset }: StringType): number =>
  (terminated ? 0 : FLAGS.nulPadded) | (charset === "utf8" ? FLAGS.utf8 : 0);

export function datatypeMessage(type: DataType, offsetBytes: number): Buffer {
  const size = storedSize(type, offsetBytes);
  const inner = (base: DataType): Buffer => datatypeMessage(base, offsetBytes);
  const message = (typeClass: number, version: number, flags: number, properties: Uint8Array[] = []): Buffer =>
    Buffer.concat([bytesOf((version << 4) | typeClass), field(flags, 3), field(size, 4), ...properties]);
  const allBits = joined(field(0, 2), field(8 * size, 2));
  switch (type.class) {
    case "integer":
      return message(CLASS.integer, 1, type.signed ? FLAGS.signed : 0, [allBits]);
    case "bitfield":
      return message(CLASS.bitfield, 1, 0, [allBits]);
    case "float": {
      const signAt = 8 * size - 1;
      return message(CLASS.float, 1, FLAGS.impliedLeadingBit | (signAt << 8), [allBits, floatProperties(size)]);
    }
    case "char":
      return message(CLASS.string, 1, 0);
    case "string":
      if (type.length === undefined) return message(CLASS.vlen, 1, textFlags(type), [inner(integer(1, false))]);
      return message(CLASS.string, 1, fixedTextFlags(type));
    case "opaque": {
      const tag = Buffer.from(type.tag ?? "");
      const room = toEight(tag.length);
      return message(CLASS.opaque, 1, room, [padded(tag, room)]);
    }
    case "reference":
      return message(CLASS.reference, 1, type.to === "region" ? FLAGS.region : 0);
    case "bool":
    case "enum": {
      const labels = labelsOf(type);
      return message(CLASS.enum, COMPACT_VERSION, labels.length, [
        inner(type.class === "enum" ? type.base : integer(1)),
        ...labels.map(([, label]) => terminated(label)),
        ...labels.map(([value]) => field(value, size)),
      ]);
    }
    case "complex":
    case "compound":
      return message(CLASS.compound, COMPACT_VERSION, membersOf(type).length, memberProperties(type, offsetBytes));
    case "array": {
      const sizes = type.shape.map((length) => field(length, 4));
      return message(CLASS.array, COMPACT_VERSION, 0, [bytesOf(sizes.length), ...sizes, inner(type.base)]);
    }
    case "vlen": {
      const base = inner(type.base);
      // A type may not be of an older version than its parts.
      return message(CLASS.vlen, base[0] >> 4, 0, [base]);
    }
    default:
      throw new DataError(`HDF5 has no type ${typeName(type)}`);
  }
}
