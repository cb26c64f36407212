import type { Selection } from "../../model/selection.ts";
import type { Source, TextForm } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";

/** A file on this machine, whose values come at once. `LocalSource` makes a `Source` of it. */
export interface LocalFile extends Omit<Source, "read" | "ignored"> {
  read(path: string, selection: Selection, member?: readonly number[], texts?: TextForm): Values;
}
