import { locatedNumbers } from "../../conventions/numbers.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Computation } from "./computation.ts";

export const located: Computation<RecipeBy<"located">> = {
  open: async ({ latitude }, { files, address }) => locatedNumbers(files.source, address.path, latitude),
};
