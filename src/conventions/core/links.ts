import type { Coordinate } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Draft, Finding } from "./findings.ts";

export const danglingNote = (by: string, name: string): Note =>
  warning(`${by} names ${name.trim()}, which is not in the file`);

export function misfitNotes(field: Draft, by: string, { path, shape }: Dataset): Note[] {
  // CDFs often declare variables that have no records.
  if (field.shape.includes(0)) return [];
  const [theirs, ours] = [shape, field.shape].map(formatShape);
  return [warning(`${path} (${theirs}), named by ${by}, does not fit ${field.path} (${ours}), so it is not used`)];
}

export const isMisfitOf = ({ text }: Note, { path, shape }: Dataset): boolean =>
  text.startsWith(`${path} (${formatShape(shape)}), named by `);

export const linkNote = (kind: "coordinate" | "labels", path: string, by: string): Note =>
  reason(`${kind}: ${path.trim()}, by ${by}`);

/** That `named` gave the coordinate, or that it does not fit. */
export const coordinateNotes = (
  field: Draft,
  coordinate: Coordinate | undefined,
  named: Dataset,
  by: string,
): Note[] => (coordinate ? [linkNote("coordinate", named.path, by)] : misfitNotes(field, by, named));

export const labelledBy = (dim: number, { path }: Dataset, by: string): Finding[] => [
  { dim, labels: path },
  linkNote("labels", path, by),
];

/** Its elements, or its rows of letters, are `size` texts. */
export const listsTexts = ({ type, shape }: Dataset, size: number): boolean =>
  shape?.length === { string: 1, char: 2 }[type.class as string] && shape?.[0] === size;
