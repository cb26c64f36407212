import type { RecipeBy } from "../../model/recipe.ts";
import { fromSeconds, toSeconds } from "../../time/encoding.ts";
import type { Computation } from "./computation.ts";

export const retimed: Computation<RecipeBy<"retimed">> = {
  pointwise: true,
  async open({ from, to, of }, target) {
    const input = await target.open(of);
    const recounted = (value: number): number =>
      Number.isFinite(value) ? fromSeconds(to, toSeconds(from, value)) : Number.NaN;
    return {
      ...input,
      time: to,
      numbers: async (selection) => Float64Array.from(await input.numbers(selection), recounted),
    };
  },
};
