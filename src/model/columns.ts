import { type DataType, membersOf } from "./data-type.ts";
import type { Datum } from "./datum.ts";

/** The names of a compound's innermost members, joined by dots; none for a type without members. */
export function columnNames(type: DataType): string[] {
  return membersOf(type).flatMap(({ name, type }) => {
    const inner = columnNames(type);
    return inner.length ? inner.map((column) => `${name}.${column}`) : [name];
  });
}

/** An element's cells, in the order of `columnNames`. */
export function columnCells(datum: Datum, type: DataType): Datum[] {
  const members = membersOf(type);
  if (!members.length) return [datum];
  return members.flatMap(({ name, type }) =>
    columnCells((datum as Record<string, Datum> | null)?.[name] ?? null, type),
  );
}
