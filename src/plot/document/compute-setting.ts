import { z } from "zod";
import {
  type ComputeOption,
  type ComputeStep,
  computeStepSchema,
  formatStep,
  parseStep,
} from "../../model/computing.ts";
import { REDUCERS } from "../../model/recipe.ts";
import type { Setting } from "./setting.ts";

/** Two options share the list, since their order matters. */
export const COMPUTE: Setting<ComputeStep[]> = {
  schema: z.array(computeStepSchema),
  initial: [],
  help: "reductions and anomalies, in turn",
  options: {
    reduce: {
      argument: "op:dim",
      help: `${REDUCERS.join(", ")} over dimensions, over area, or by time.month, .season, .hour or .year; may repeat`,
    },
    anomaly: { argument: "dim", help: "each value less the mean over a dimension, or less that of its time.month" },
  },
  parse(text, previous) {
    const [option, ...words] = text.split(" ");
    return [...previous, parseStep(option as ComputeOption, words.join(" "))];
  },
  format: (steps) => steps.map((step) => formatStep(step).join(" ")),
};
