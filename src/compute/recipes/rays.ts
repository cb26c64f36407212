import { rayNumbers } from "../../conventions/numbers.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Computation } from "./computation.ts";

export const rays: Computation<RecipeBy<"rays">> = {
  open: async (_, { files, address }) => rayNumbers(files.source, address.path),
};
