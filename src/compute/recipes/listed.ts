import type { RecipeBy } from "../../model/recipe.ts";
import { indicesOf } from "../../model/selection.ts";
import type { Computation } from "./computation.ts";

export const listed: Computation<RecipeBy<"listed">> = {
  open: async ({ values, time }) => ({
    time,
    shape: [values.length],
    numbers: async ([range]) => indicesOf(range).map((index) => values[index]),
  }),
};
