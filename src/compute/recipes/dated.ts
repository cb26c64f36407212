import type { RecipeBy } from "../../model/recipe.ts";
import type { TimeEncoding } from "../../model/time.ts";
import { evenNumbers, evenTime } from "../../time/axis-time.ts";
import type { Computation } from "./computation.ts";

const counted = (time: TimeEncoding | undefined): TimeEncoding | undefined =>
  time?.kind === "digits" ? evenTime(time) : time;

export const dated: Computation<RecipeBy<"dated">> = {
  pointwise: true,
  async open({ of }, target) {
    const input = await target.open(of);
    return {
      ...input,
      time: counted(input.time),
      numbers: async (selection) => evenNumbers(input.time, await input.numbers(selection)),
    };
  },

  describe: async (_, input) => ({ ...input, time: counted(input.time), isDifference: undefined }),
};
