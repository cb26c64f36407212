import type { Recipe, RecipeBy } from "../model/recipe.ts";
import { centres } from "./recipes/centres.ts";
import type { Computation } from "./recipes/computation.ts";
import { dated } from "./recipes/dated.ts";
import { difference } from "./recipes/difference.ts";
import { formula } from "./recipes/formula.ts";
import { levels } from "./recipes/levels.ts";
import { listed } from "./recipes/listed.ts";
import { located } from "./recipes/located.ts";
import { ragged } from "./recipes/ragged.ts";
import { rays } from "./recipes/rays.ts";
import { retimed } from "./recipes/retimed.ts";
import { scaled } from "./recipes/scaled.ts";
import { scanTimes } from "./recipes/scan-times.ts";
import { sliced } from "./recipes/sliced.ts";
import { span } from "./recipes/span.ts";
import { staggered } from "./recipes/staggered.ts";
import { tied } from "./recipes/tied.ts";
import { ungathered } from "./recipes/ungathered.ts";
import { anomaly } from "./reduce/anomaly.ts";
import { reduced } from "./reduce/reduced.ts";

const COMPUTATIONS: { [Kind in Recipe["by"]]: Computation<RecipeBy<Kind>> } = {
  span,
  listed,
  rays,
  located,
  centres,
  tied,
  "scan-times": scanTimes,
  levels,
  scaled,
  dated,
  retimed,
  staggered,
  sliced,
  ragged,
  ungathered,
  difference,
  formula,
  reduced,
  anomaly,
};

export const computationOf = ({ by }: Recipe): Computation<Recipe> => COMPUTATIONS[by];
