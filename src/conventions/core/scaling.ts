import { attribute } from "../../model/attributes.ts";
import type { Source } from "../../model/source.ts";
import type { Restated } from "../variable/restated.ts";
import type { Convention } from "./convention.ts";

/** Another community's way of packing, restated in CF's. Undefined for a dataset that is not of that community. */
type ScalingRule = (dataset: Restated, source: Source) => Restated | undefined | Promise<Restated | undefined>;

/** The first rule that knows the dataset applies. CF's attributes win, so that a converted file, which has both, is not scaled twice. */
export const firstScaling = (...rules: ScalingRule[]): Convention => ({
  async restate(dataset, source) {
    const isNumber = dataset.type.class === "integer" || dataset.type.class === "float";
    if (!isNumber || attribute(dataset, "scale_factor", "add_offset")) return dataset;
    for (const rule of rules) {
      const scaled = await rule(dataset, source);
      if (scaled) return scaled;
    }
    return dataset;
  },
});
