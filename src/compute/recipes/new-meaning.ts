import { float } from "../../model/data-type.ts";
import type { Field } from "../../model/field.ts";

/** A field of other values in the same places: it keeps the coordinates, but none of what the values meant. */
export function withNewMeaning(field: Field, meaning: Pick<Field, "name" | "title"> & Partial<Field>): Field {
  return {
    ...field,
    type: float(8),
    parts: [],
    units: undefined,
    time: undefined,
    categories: undefined,
    log: undefined,
    errors: undefined,
    image: undefined,
    isDifference: undefined,
    ...meaning,
  };
}
