// The parts of nested types, and of their values.
import type { DataType } from "../../model/data-type.ts";
import { membersOf, typeName } from "../../model/data-type.ts";
import type { Value, Values } from "../../model/values.ts";

type TypeTest = (type: DataType) => boolean;

export const hasAnyLength: TypeTest = (type) =>
  type.class === "vlen" || (type.class === "string" && type.length === undefined);

/** The types that are directly within this one. */
function partsOf(type: DataType): DataType[] {
  return type.class === "array" || type.class === "vlen" ? [type.base] : membersOf(type).map((member) => member.type);
}

/** The type itself, or the first one within it, that passes `test`. */
export function findPart(type: DataType, test: TypeTest): DataType | undefined {
  if (test(type)) return type;
  return partsOf(type)
    .map((part) => findPart(part, test))
    .find(Boolean);
}

export const hasPart = (type: DataType, test: TypeTest): boolean => findPart(type, test) !== undefined;

/** Changes each part that is no array, sequence or compound. */
export function withLeaves(type: DataType, change: (leaf: DataType) => DataType): DataType {
  if (type.class === "array" || type.class === "vlen") return { ...type, base: withLeaves(type.base, change) };
  if (type.class !== "compound") return change(type);
  return { ...type, members: type.members.map((member) => ({ ...member, type: withLeaves(member.type, change) })) };
}

/** Visits the values of the parts that pass `test`, a column of them at a time. */
export function visitLeaves(values: Values, type: DataType, test: TypeTest, visit: (column: Values) => void): void {
  if (!hasPart(type, test)) return;
  const elements = values as Value[][];
  if (test(type)) visit(values);
  else if (type.class === "array" || type.class === "vlen") visitLeaves(elements.flat(), type.base, test, visit);
  else
    for (const [position, part] of partsOf(type).entries())
      visitLeaves(columnOf(elements, position), part, test, visit);
}

export const columnOf = (elements: Value[], position: number): Value[] =>
  elements.map((element) => (element as Value[])[position]);

/** Its values cannot be read, or only rounded, so no copy of them would be true. */
export const isInexact: TypeTest = (type) => type.class === "unsupported" || (type.class === "float" && type.bytes > 8);

export const whyInexact = (type: DataType): string =>
  `${typeName(type)}, which ${type.class === "float" ? "is read rounded to float64" : "cannot be read"}`;
