import type { Scratch } from "./scratch.ts";
import type { Selection } from "./selection.ts";
import type { Written } from "./source.ts";
import type { FloatArray } from "./values.ts";

/** Values that can be read in slices: stored ones, or those of a recipe. */
export interface Numbers {
  shape: number[];
  chunks?: number[];
  /** With `scratch`, the result may lie in that memory. */
  numbers(selection: Selection, scratch?: Scratch): Promise<FloatArray>;
  /** Undefined where most of the selection is written, or where that is not known. */
  written?(selection: Selection): Promise<Written | undefined>;
}
