import type { Coordinate, Field } from "../../model/field.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";

export function noteDangling(field: Field, by: string, name: string): void {
  addNotes(field, warning(`${by} names ${name.trim()}, which is not in the file`));
}

export function noteMisfit(field: Field, by: string, { path, shape }: Dataset): void {
  // CDFs often declare variables that have no records.
  if (field.shape.includes(0)) return;
  const [theirs, ours] = [shape, field.shape].map(formatShape);
  addNotes(
    field,
    warning(`${path} (${theirs}), named by ${by}, does not fit ${field.path} (${ours}), so it is not used`),
  );
}

export function noteLink(field: Field, kind: "coordinate" | "labels", path: string, by: string): void {
  addNotes(field, reason(`${kind}: ${path.trim()}, by ${by}`));
}

/** Passes on the coordinate that `named` gave, if any, and notes either outcome. */
export function linkCoordinate(
  field: Field,
  coordinate: Coordinate | undefined,
  named: Dataset,
  by: string,
): Coordinate | undefined {
  if (coordinate) noteLink(field, "coordinate", named.path, by);
  else noteMisfit(field, by, named);
  return coordinate;
}

/** Its elements, or its rows of letters, are `size` texts. */
export const listsTexts = ({ type, shape }: Dataset, size: number): boolean =>
  shape?.length === { string: 1, char: 2 }[type.class as string] && shape?.[0] === size;
