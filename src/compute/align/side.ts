import type { Coordinate, Field } from "../../model/field.ts";
import type { Files } from "../../model/files.ts";
import type { Numbers } from "../../model/numbers.ts";

/** One of two fields that are compared. */
export interface Side {
  field: Field;
  files: Files;
  /** As messages call it. */
  name: string;
  open(coordinate: Coordinate): Promise<Numbers>;
}
