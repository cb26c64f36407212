import type { Selection } from "./selection.ts";
import type { FloatArray } from "./values.ts";

/** Values that can be read in slices: stored ones, or those of a recipe. */
export interface Numbers {
  shape: number[];
  chunks?: number[];
  numbers(selection: Selection): Promise<FloatArray>;
}
