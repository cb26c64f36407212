import type { RecipeBy } from "../../model/recipe.ts";
import { indicesOf } from "../../model/selection.ts";
import type { Computation } from "./computation.ts";

export const span: Computation<RecipeBy<"span">> = {
  open: async ({ from, to, size }) => ({
    shape: [size],
    numbers: async ([range]) => indicesOf(range).map((index) => from + ((to - from) * index) / Math.max(1, size - 1)),
  }),
};
