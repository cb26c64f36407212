import type { RecipeBy } from "../../model/recipe.ts";
import type { Computation } from "./computation.ts";
import { withNewMeaning } from "./new-meaning.ts";

export const scaled: Computation<RecipeBy<"scaled">> = {
  pointwise: true,
  async open({ factor, of }, target) {
    const input = await target.open(of);
    return {
      ...input,
      time: undefined,
      numbers: async (selection) => Float64Array.from(await input.numbers(selection), (value) => value * factor),
    };
  },

  describe: async ({ factor }, input) =>
    withNewMeaning(input, {
      name: input.name,
      title: `${factor} × (${input.title})`,
      isDifference: input.isDifference,
    }),
};
