import { type DataType, float, type IntegerType, integer, type Member } from "../../model/data-type.ts";
import { type BitLayout, CLASS } from "./bit-layout.ts";
import type { TypeMetadata } from "./h5wasm.ts";
import { shownName } from "./names.ts";
import { floatCodec, integerCodec, type NumberCodec } from "./number-codec.ts";

/** A type, with how its elements lie in the library's memory after a read. */
export interface Layout {
  type: DataType;
  size: number;
  numbers?: NumberCodec;
  members?: { offset: number; layout: Layout }[];
  base?: Layout;
  spacePadded?: boolean;
}

const SPACE_PADDED = 2;
const LEGACY_REFERENCE_BYTES = { object: 8, region: 12 };
const INT32_LIMITS = [-(2 ** 31), 2 ** 31 - 1];
const COMPLEX_NAMES = ["r,i", "re,im", "real,imag", "real,imaginary"];

function partsOf(metadata: TypeMetadata): TypeMetadata[] {
  const base = metadata.array_type ?? metadata.vlen_type;
  return metadata.compound_type?.members ?? (base ? [base] : []);
}

const hasLittleEndianPart = (metadata: TypeMetadata): boolean =>
  metadata.littleEndian || partsOf(metadata).some(hasLittleEndianPart);

export function isBigEndian(metadata: TypeMetadata): boolean {
  const ordered = metadata.type === CLASS.integer || metadata.type === CLASS.float || metadata.type === CLASS.enum;
  return (ordered && metadata.size > 1 && !metadata.littleEndian) || partsOf(metadata).some(isBigEndian);
}

function enumType(base: IntegerType, members: Record<string, number>): DataType {
  if (base.bytes === 1 && Object.keys(members).length === 2 && members.FALSE === 0 && members.TRUE === 1)
    return { class: "bool" };
  // h5wasm clamps the values to int32, so a label at either limit may belong to another value.
  const clamped = (value: number): boolean => base.bytes + (base.signed ? 0 : 1) > 4 && INT32_LIMITS.includes(value);
  const labels = Object.entries(members)
    .filter(([, value]) => !clamped(value))
    .map(([label, value]): [number, string] => [value, shownName(label)]);
  return { class: "enum", base, labels: labels.sort(([a], [b]) => a - b) };
}

function compoundType(members: Member[]): DataType {
  const [real, imaginary] = members.map(({ type }) => type);
  const names = members.map(({ name }) => name.toLowerCase()).join();
  const complex = COMPLEX_NAMES.includes(names) && real.class === "float" && imaginary.class === "float";
  return complex && real.bytes === imaginary.bytes ? { class: "complex", part: real } : { class: "compound", members };
}

class LayoutBuilder {
  /**
   * h5wasm has the library swap a type to little-endian only if no part of it is so already.
   * The library swaps no enum, and gives up on a compound at its first enum member.
   */
  private swapping: boolean;

  constructor(
    root: TypeMetadata,
    private readonly bitLayouts: BitLayout[],
  ) {
    this.swapping = !hasLittleEndianPart(root);
  }

  build(metadata: TypeMetadata): Layout {
    const { size, signed } = metadata;
    const bigEndian = !metadata.littleEndian && !this.swapping;
    const unsupported = (name: string): Layout => ({ type: { class: "unsupported", name }, size });
    switch (metadata.type) {
      case CLASS.integer:
      case CLASS.bitfield: {
        const stored = integer(size, signed && metadata.type === CLASS.integer);
        const numbers = integerCodec(stored, bigEndian, this.bitLayouts.shift());
        if (size > 8) return unsupported(`int${size * 8}`);
        return { type: metadata.type === CLASS.integer ? stored : { class: "bitfield", bytes: size }, size, numbers };
      }
      case CLASS.float:
        return { type: float(size), size, numbers: floatCodec(size, bigEndian, this.bitLayouts.shift()) };
      case CLASS.enum: {
        const base = integer(size, signed);
        const numbers = integerCodec(base, !metadata.littleEndian, this.bitLayouts.shift());
        return { type: enumType(base, metadata.enum_type?.members ?? {}), size, numbers };
      }
      case CLASS.string: {
        const type: DataType = metadata.vlen ? { class: "string" } : { class: "string", length: size };
        return { type, size, spacePadded: metadata.strpad === SPACE_PADDED };
      }
      case CLASS.opaque:
        return { type: { class: "opaque", bytes: size }, size };
      case CLASS.reference: {
        const to = metadata.ref_type ?? "object";
        return size === LEGACY_REFERENCE_BYTES[to]
          ? { type: { class: "reference", to }, size }
          : unsupported("HDF5 1.12 reference");
      }
      case CLASS.complex: {
        const part = this.build({ ...metadata, type: CLASS.float, size: size / 2 });
        const members = [0, size / 2].map((offset) => ({ offset, layout: part }));
        return { type: { class: "complex", part: float(size / 2) }, size, members };
      }
      case CLASS.compound:
        return this.compound(metadata);
      case CLASS.array:
      case CLASS.vlen: {
        const base = this.build(partsOf(metadata)[0]);
        const shape = metadata.array_type?.shape;
        return {
          type: shape ? { class: "array", base: base.type, shape } : { class: "vlen", base: base.type },
          size,
          base,
        };
      }
      default:
        return unsupported("HDF5 time");
    }
  }

  private compound({ compound_type, size }: TypeMetadata): Layout {
    const members = (compound_type?.members ?? []).map((member) => {
      if (member.type === CLASS.enum) this.swapping = false;
      return { name: shownName(member.name), offset: member.offset, layout: this.build(member) };
    });
    return { type: compoundType(members.map(({ name, layout }) => ({ name, type: layout.type }))), size, members };
  }
}

/** Without `bitLayouts`, numbers are taken to use all their bits in the standard way. */
export function layoutOf(metadata: TypeMetadata, bitLayouts: BitLayout[] = []): Layout {
  return new LayoutBuilder(metadata, bitLayouts).build(metadata);
}
