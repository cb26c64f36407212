import { parseIndex, pickedShape } from "../../model/address.ts";
import { pickedReader } from "../../model/read-picks.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Computation } from "./computation.ts";

export const sliced: Computation<RecipeBy<"sliced">> = {
  async open({ index, of }, target) {
    const input = await target.open(of);
    const picks = parseIndex(index, input.shape);
    const read = pickedReader((selection) => input.numbers(selection), picks);
    return {
      ...input,
      shape: pickedShape(picks),
      chunks: undefined,
      numbers: (selection) => read(selection) as Promise<FloatArray>,
    };
  },
};
