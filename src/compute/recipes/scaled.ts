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
      async numbers(selection, scratch) {
        const values = await input.numbers(selection, scratch);
        const result = scratch?.array(Float64Array, values.length) ?? new Float64Array(values.length);
        for (let i = 0; i < result.length; i++) result[i] = values[i] * factor;
        return result;
      },
    };
  },

  describe: async ({ factor }, input) =>
    withNewMeaning(input, {
      name: input.name,
      title: `${factor} × (${input.title})`,
      isDifference: input.isDifference,
    }),
};
