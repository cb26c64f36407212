import { DataError } from "../../model/errors.ts";
import type { Field } from "../../model/field.ts";
import { addNotes, warning } from "../../model/note.ts";

/** Runs `place`. Where that finds the file at fault, the field is left without a place, and says why. */
export function placeOrWarn(field: Field, place: () => void): void {
  try {
    place();
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    field.unplaced = error.message;
    addNotes(field, warning(error.message));
  }
}
