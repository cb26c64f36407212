export interface IntegerType {
  class: "integer";
  bytes: number;
  signed: boolean;
}

export interface FloatType {
  class: "float";
  bytes: number;
}

export interface Member {
  name: string;
  type: DataType;
}

interface EnumType {
  class: "enum";
  base: IntegerType;
  labels: [value: number, label: string][];
  /** The labels' values in decimal, where a double cannot hold them all. */
  exactValues?: string[];
}

export type CdfTimeKind = "epoch" | "epoch16" | "tt2000";

export type DataType =
  | IntegerType
  | FloatType
  | { class: "time"; kind: CdfTimeKind }
  /** One byte of a text that runs along the dataset's last dimension. */
  | { class: "char" }
  /** In HDF5 a fixed string may end at its first NUL. `charset` is stated unless it is ASCII for those, or UTF-8 for others. */
  | { class: "string"; length?: number; terminated?: boolean; charset?: "ascii" | "utf8" }
  | { class: "bool" }
  | EnumType
  | { class: "bitfield"; bytes: number }
  | { class: "opaque"; bytes: number; tag?: string }
  /** `names` are those of a compound's two members, where they are not r and i. */
  | { class: "complex"; part: FloatType; names?: [string, string] }
  | { class: "array"; base: DataType; shape: number[] }
  | { class: "vlen"; base: DataType }
  | { class: "compound"; members: Member[] }
  /** A list whose entries each have their own type, as in a CDF global attribute. */
  | { class: "tuple"; entries: DataType[] }
  /** Since HDF5 1.12 each element may refer to "any" of an object, a region and an attribute. */
  | { class: "reference"; to: "object" | "region" | "any" }
  | { class: "unsupported"; name: string };

export const integer = (bytes: number, signed = true): IntegerType => ({ class: "integer", bytes, signed });
export const float = (bytes: number): FloatType => ({ class: "float", bytes });

export function exactLabels({ labels, exactValues }: EnumType): [value: bigint, label: string][] {
  return labels.map(([value, label], i) => [BigInt(exactValues?.[i] ?? value), label]);
}

/** The parts of an element, in the order of its values; none for a type without parts. */
export function membersOf(type: DataType): Member[] {
  if (type.class === "complex") return ["real", "imag"].map((name) => ({ name, type: type.part }));
  return type.class === "compound" ? type.members : [];
}

/** True where each element is one number on a scale, so that it can be plotted. */
export function isNumeric(type: DataType): boolean {
  return ["integer", "float", "time", "bool", "enum", "bitfield"].includes(type.class);
}

export function typeName(type: DataType): string {
  switch (type.class) {
    case "integer":
      return `${type.signed ? "int" : "uint"}${type.bytes * 8}`;
    case "float":
    case "bitfield":
      return `${type.class}${type.bytes * 8}`;
    case "complex":
      return `complex${type.part.bytes * 16}`;
    case "time":
      return type.kind;
    case "array":
      return `${typeName(type.base)}[${type.shape.join(",")}]`;
    case "vlen":
      return `vlen<${typeName(type.base)}>`;
    case "reference":
      return type.to === "any" ? "reference" : `${type.to} reference`;
    case "unsupported":
      return type.name;
    default:
      return type.class;
  }
}

/** The name with all that it leaves out: members, labels and lengths. */
export function typeDetail(type: DataType): string {
  switch (type.class) {
    case "compound":
      return `{${type.members.map(({ name, type }) => `${name}: ${typeDetail(type)}`).join(", ")}}`;
    case "enum":
      return `enum<${typeName(type.base)}> {${exactLabels(type)
        .map(([value, label]) => `${label} = ${value}`)
        .join(", ")}}`;
    case "string":
      return type.length === undefined ? "string" : `string(${type.length})`;
    case "opaque":
      return `opaque(${type.bytes}${type.tag ? `, ${JSON.stringify(type.tag)}` : ""})`;
    case "array":
      return `${typeDetail(type.base)}[${type.shape.join(",")}]`;
    case "vlen":
      return `vlen<${typeDetail(type.base)}>`;
    default:
      return typeName(type);
  }
}
