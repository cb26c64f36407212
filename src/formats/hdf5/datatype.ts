import { damaged, unsupported } from "../../model/errors.ts";
import { product } from "../../model/selection.ts";
import { decodeText } from "../../model/text.ts";
import { shownName, storedName } from "./names.ts";
import { type BitLayout, CLASS, type FloatFields } from "./structures/bit-layout.ts";
import { bytesFor, type Fields } from "./structures/fields.ts";

export const PADDING = { terminator: 0, nuls: 1, spaces: 2 };
const MAX_DEPTH = 64;
const LATEST_VERSION = 5;
const FLAGS = { bigEndian: 1, signed: 8, vax: 64, utf8: 0x10, utf8Text: 0x100 };
const REFERENCE_KINDS = ["object", "region"] as const;

export interface StoredMember {
  name: string;
  offset: number;
  type: StoredType;
}

export interface StoredInteger extends BitLayout {
  class: "integer" | "bitfield";
  size: number;
  bigEndian: boolean;
  signed: boolean;
}

/** A type as the file describes it. */
export type StoredType =
  | StoredInteger
  | ({ size: number } & (
      | { class: "float"; bigEndian: boolean; vax: boolean; fields: FloatFields }
      | { class: "time"; bigEndian: boolean }
      | { class: "string"; padding: number; utf8: boolean }
      | { class: "text"; utf8?: boolean }
      | { class: "opaque"; tag: string }
      | { class: "compound"; members: StoredMember[] }
      | { class: "reference"; to: "object" | "region" | "any" }
      | { class: "enum"; base: StoredInteger; names: string[]; values: Uint8Array }
      | { class: "vlen"; base: StoredType }
      | { class: "complex"; base: StoredType }
      | { class: "array"; base: StoredType; shape: number[] }
    ));

interface Prefix {
  version: number;
  flags: number;
  size: number;
  /** Reads the type that comes next, as a part of this one. */
  inner(): StoredType;
}

function partsOf(type: StoredType): StoredType[] {
  if (type.class === "compound") return type.members.map((member) => member.type);
  return "base" in type ? [type.base] : [];
}

/** Whether the type or any part of it passes `test`. */
export const holds = (type: StoredType, test: (part: StoredType) => boolean): boolean =>
  test(type) || partsOf(type).some((part) => holds(part, test));

export const isVariable = (type: StoredType): boolean => type.class === "vlen" || type.class === "text";

const readName = (fields: Fields, version: number): string => shownName(storedName(fields.terminated(version < 3)));

function arrayOf(base: StoredType, shape: number[]): StoredType {
  if (!product(shape)) throw damaged("an array type has no elements");
  return { class: "array", base, shape, size: product(shape) * base.size };
}

/** Old headers have no checksum, so damage shows only in such contradictions. */
function checkApart(what: string, spans: [start: number, length: number][]): void {
  let end = 0;
  for (const [start, length] of spans.toSorted(([a], [b]) => a - b)) {
    if (start < end) throw damaged(`${what} overlap`);
    end = start + length;
  }
}

function readInteger(fields: Fields, { flags, size }: Prefix, name: StoredInteger["class"]): StoredInteger {
  const [offset, precision] = [fields.unsigned(2), fields.unsigned(2)];
  if (!precision || offset + precision > 8 * size) throw damaged("a number's bits lie outside it");
  const signed = name === "integer" && Boolean(flags & FLAGS.signed);
  return { class: name, size, bigEndian: Boolean(flags & FLAGS.bigEndian), signed, offset, precision };
}

function readFloat(fields: Fields, { version, flags, size }: Prefix): StoredType {
  const [exponentAt, exponentBits, mantissaAt, mantissaBits] = fields.skip(4).bytes(4);
  const bias = fields.unsigned(4);
  const [sign, impliedLeadingBit] = [(flags >> 8) & 0xff, ((flags >> 4) & 3) === 2];
  const usedBits = Math.max(sign + 1, exponentAt + exponentBits, mantissaAt + mantissaBits);
  if (!exponentBits || !mantissaBits || usedBits > 8 * size) throw damaged("a number's bits lie outside it");
  checkApart("a number's fields", [
    [sign, 1],
    [exponentAt, exponentBits],
    [mantissaAt, mantissaBits],
  ]);
  return {
    class: "float",
    size,
    bigEndian: Boolean(flags & FLAGS.bigEndian),
    vax: version >= 3 && Boolean(flags & FLAGS.vax),
    fields: { sign, exponentAt, exponentBits, mantissaAt, mantissaBits, bias, impliedLeadingBit },
  };
}

function readMember(fields: Fields, { version, size, inner }: Prefix): StoredMember {
  const name = readName(fields, version);
  const offset = fields.unsigned(version < 3 ? 4 : bytesFor(size));
  // Before there were array types, a member could have up to four dimensions.
  const rank = version === 1 ? fields.part(12).unsigned(1) : 0;
  const shape = fields.list(version === 1 ? 4 : 0, () => fields.unsigned(4)).slice(0, rank);
  const type = rank ? arrayOf(inner(), shape) : inner();
  if (offset + type.size > size) throw damaged("a compound's member lies outside it");
  return { name, offset, type };
}

function readCompound(fields: Fields, prefix: Prefix): StoredType {
  const members = fields.list(prefix.flags & 0xffff, () => readMember(fields, prefix));
  checkApart(
    "a compound's members",
    members.map(({ offset, type }) => [offset, type.size]),
  );
  // The HDF5 library, and so every other reader, lists such members in this order.
  if (members.some(({ type }) => holds(type, (part) => isVariable(part) || part.class === "reference")))
    members.sort((a, b) => a.offset - b.offset);
  return { class: "compound", size: prefix.size, members };
}

function readEnum(fields: Fields, { version, flags, size, inner }: Prefix): StoredType {
  const base = inner();
  if (base.class !== "integer" && base.class !== "bitfield") throw unsupported(`an enum of ${base.class} values`);
  if (base.size !== size) throw damaged("an enum differs in size from its values");
  const names = fields.list(flags & 0xffff, () => readName(fields, version));
  return { class: "enum", size, base, names, values: fields.bytes(names.length * size) };
}

function readArray(fields: Fields, { version, inner }: Prefix): StoredType {
  const rank = fields.unsigned(1);
  const shape = fields.skip(version < 3 ? 3 : 0).list(rank, () => fields.unsigned(4));
  fields.skip(version < 3 ? 4 * rank : 0);
  return arrayOf(inner(), shape);
}

function readReference(_: Fields, { flags, size }: Prefix): StoredType {
  const [to, encoding] = [REFERENCE_KINDS[flags & 15], (flags >> 4) & 15];
  if (to) return { class: "reference", size, to };
  if (!encoding) throw damaged("a reference is of no known kind");
  if (encoding > 1) throw unsupported(`a reference of version ${encoding}`);
  return { class: "reference", size, to: "any" };
}

const READERS: Record<number, (fields: Fields, prefix: Prefix) => StoredType> = {
  [CLASS.integer]: (fields, prefix) => readInteger(fields, prefix, "integer"),
  [CLASS.bitfield]: (fields, prefix) => readInteger(fields, prefix, "bitfield"),
  [CLASS.float]: readFloat,
  [CLASS.compound]: readCompound,
  [CLASS.enum]: readEnum,
  [CLASS.array]: readArray,
  [CLASS.string]: (_, { flags, size }) => ({
    class: "string",
    size,
    padding: flags & 15,
    utf8: Boolean(flags & FLAGS.utf8),
  }),
  [CLASS.opaque]: (fields, { flags, size }) => ({ class: "opaque", size, tag: decodeText(fields.bytes(flags & 0xff)) }),
  [CLASS.reference]: readReference,
  [CLASS.time]: (fields, { flags, size }) => {
    fields.skip(2);
    return { class: "time", size, bigEndian: Boolean(flags & FLAGS.bigEndian) };
  },
  [CLASS.vlen]: (fields, { flags, inner }) => {
    // A count and a key of the global heap, whatever size the writer states.
    const [base, size] = [inner(), 8 + fields.sizes.offsetBytes];
    return flags & 15 ? { class: "text", size, utf8: Boolean(flags & FLAGS.utf8Text) } : { class: "vlen", size, base };
  },
  [CLASS.complex]: (_, { inner }) => {
    const base = inner();
    return { class: "complex", size: 2 * base.size, base };
  },
};

export function readStoredType(fields: Fields, depth = 0): StoredType {
  if (depth > MAX_DEPTH) throw unsupported(`a type nested more than ${MAX_DEPTH} deep`);
  const [first, flags, size] = [1, 3, 4].map((bytes) => fields.unsigned(bytes));
  const [version, typeClass] = [first >> 4, first & 15];
  if (version > LATEST_VERSION || !READERS[typeClass])
    throw unsupported(`HDF5's type class ${typeClass} of version ${version}`);
  if (!version || !size) throw damaged("a type has no version or no size");
  return READERS[typeClass](fields, { version, flags, size, inner: () => readStoredType(fields, depth + 1) });
}
