import { damaged } from "../../model/errors.ts";
import type { Cursor } from "../io/cursor.ts";

/** HDF5's type classes, as both the file and the library number them. */
export const CLASS = {
  integer: 0,
  float: 1,
  time: 2,
  string: 3,
  bitfield: 4,
  opaque: 5,
  compound: 6,
  reference: 7,
  enum: 8,
  vlen: 9,
  array: 10,
  complex: 11,
} as const;

export interface FloatFields {
  sign: number;
  exponentAt: number;
  exponentBits: number;
  mantissaAt: number;
  mantissaBits: number;
  bias: number;
  impliedLeadingBit: boolean;
}

/** Which bits of an integer or a float carry its value. */
export interface BitLayout {
  offset: number;
  precision: number;
  float?: FloatFields;
}

const MAX_DEPTH = 64;

function skipName(cursor: Cursor, padToEight: boolean): void {
  const start = cursor.position;
  while (cursor.unsigned(1) !== 0);
  if (padToEight) cursor.skip((8 - ((cursor.position - start) % 8)) % 8);
}

function readNumber(cursor: Cursor, typeClass: number, flags: number): BitLayout {
  const layout = { offset: cursor.unsigned(2), precision: cursor.unsigned(2) };
  if (typeClass !== CLASS.float) return layout;
  const [exponentAt, exponentBits, mantissaAt, mantissaBits] = cursor.bytes(4);
  const bias = cursor.unsigned(4);
  const impliedLeadingBit = ((flags >> 4) & 3) === 2;
  const sign = (flags >> 8) & 0xff;
  return { ...layout, float: { sign, exponentAt, exponentBits, mantissaAt, mantissaBits, bias, impliedLeadingBit } };
}

/** The layouts of the integers, bitfields and floats in a datatype message, in the order of a depth-first walk. */
export function readBitLayouts(cursor: Cursor, depth = 0): BitLayout[] {
  if (depth > MAX_DEPTH) throw damaged("a data type is nested too deeply");
  const first = cursor.unsigned(1);
  const [version, typeClass] = [first >> 4, first & 15];
  const flags = cursor.unsigned(3);
  const size = cursor.unsigned(4);
  const members = flags & 0xffff;
  const inner = (): BitLayout[] => readBitLayouts(cursor, depth + 1);
  switch (typeClass) {
    case CLASS.integer:
    case CLASS.bitfield:
    case CLASS.float:
      return [readNumber(cursor, typeClass, flags)];
    case CLASS.compound:
      return cursor
        .list(members, 1, () => {
          skipName(cursor, version < 3);
          const offsetBytes = version < 3 ? 4 : Math.floor(Math.log2(size) / 8) + 1;
          cursor.skip(offsetBytes + (version === 1 ? 28 : 0));
          return inner();
        })
        .flat();
    case CLASS.enum: {
      const base = inner();
      for (let i = 0; i < members; i++) skipName(cursor, version < 3);
      cursor.skip(members * size);
      return base;
    }
    case CLASS.array: {
      const rank = cursor.unsigned(1);
      cursor.skip(version < 3 ? 3 + 8 * rank : 4 * rank);
      return inner();
    }
    case CLASS.vlen:
      // A variable-length string has a base type too, which is no number of ours.
      return inner().filter(() => (flags & 15) === 0);
    case CLASS.complex:
      return inner();
    default:
      cursor.skip(typeClass === CLASS.opaque ? flags & 0xff : typeClass === CLASS.time ? 2 : 0);
      return [];
  }
}
