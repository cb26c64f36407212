import { spreadNumbers } from "../../conventions/numbers.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Computation } from "./computation.ts";

export const ungathered: Computation<RecipeBy<"ungathered">> = {
  async open({ of }, target) {
    const input = await target.open(of);
    return { ...input, chunks: undefined, ...(await spreadNumbers(target.files.source, target.address.path, input)) };
  },
};
