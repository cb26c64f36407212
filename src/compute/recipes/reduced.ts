import { unsupported } from "../../model/errors.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Computation } from "./computation.ts";

export const reduced: Computation<RecipeBy<"reduced">> = { open: () => Promise.reject(unsupported("a reduction")) };
export const anomaly: Computation<RecipeBy<"anomaly">> = { open: () => Promise.reject(unsupported("an anomaly")) };
