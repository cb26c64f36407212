import type { Scratch } from "../../model/scratch.ts";
import type { Selection } from "../../model/selection.ts";
import type { Source, TextForm } from "../../model/source.ts";
import type { Values } from "../../model/values.ts";

export interface DirectOptions {
  /** Throws once the read is to stop. It must be called before each use of the file that follows a wait. */
  check(): void;
  /** The result may lie in this memory. */
  scratch?: Scratch;
}

/** A file on this machine, whose values come at once. `LocalSource` makes a `Source` of it. */
export interface LocalFile extends Omit<Source, "read" | "ignored"> {
  read(path: string, selection: Selection, member?: readonly number[], texts?: TextForm, scratch?: Scratch): Values;
  /** For whole elements that can be read without blocking for long. Undefined where `read` must serve. */
  readDirectly?(path: string, selection: Selection, options: DirectOptions): Promise<Values> | undefined;
}
