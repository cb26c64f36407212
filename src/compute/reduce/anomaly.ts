import type { RecipeBy } from "../../model/recipe.ts";
import { countsOf, forEachPosition, indicesOf, rowMajorStrides, single, whole } from "../../model/selection.ts";
import type { Computation, Computed } from "../recipes/computation.ts";
import { unitsAfter } from "./meaning.ts";
import { computedFrom, inWords, openReduced, planOf } from "./reduced.ts";
import { gatheredAt, groupsLieApart } from "./stream.ts";

const meanOf = (recipe: RecipeBy<"anomaly">): RecipeBy<"reduced"> => ({ ...recipe, by: "reduced", op: "mean" });

export const anomaly: Computation<RecipeBy<"anomaly">> = {
  async open(recipe, target) {
    const { input, result: mean, along } = await openReduced(meanOf(recipe), target);
    const [{ dim, groups, size }] = along;
    const numbers: Computed["numbers"] = async (selection, scratch) => {
      const ofMean = selection.map((range, at) => (gatheredAt(along, at) ? single(0) : range));
      if (groups && !groupsLieApart(input, dim)) await mean.numbers(ofMean.with(dim, whole(size)));
      const values = await input.numbers(selection, scratch);
      const result = (scratch?.array(Float64Array, values.length) ?? new Float64Array(values.length)).fill(Number.NaN);
      const counts = countsOf(selection);
      const strides = rowMajorStrides(countsOf(ofMean)).map((stride, at) => (gatheredAt(along, at) ? 0 : stride));
      // Each index along `dim` is a stack of runs of `inner` values, which all take the mean of one group.
      const inner = rowMajorStrides(counts)[dim];
      const toMean = counts.with(dim, 1).map((count, at) => ({ start: 0, count, step: strides[at] }));
      const places = new Int32Array(values.length / counts[dim] || 0);
      forEachPosition(
        toMean,
        counts.map(() => 1),
        (position, ordinal) => {
          places[ordinal] = position;
        },
      );
      const means = new Map<number, ArrayLike<number>>();
      for (const [position, index] of indicesOf(selection[dim]).entries()) {
        const group = groups?.[index] ?? 0;
        if (group < 0) continue;
        const own = means.get(group) ?? (await mean.numbers(ofMean.with(dim, single(group))));
        means.set(group, own);
        for (let run = 0, at = position * inner; run < places.length; run += inner, at += counts[dim] * inner)
          for (let i = 0; i < inner; i++) result[at + i] = values[at + i] - own[places[run + i]];
      }
      return result;
    };
    return { ...input, numbers, time: undefined };
  },

  async describe(recipe, input, target) {
    const plan = await planOf(meanOf(recipe), input, target);
    const title = `${input.title}, less the ${inWords(meanOf(recipe), plan, input)}`;
    return computedFrom("anomaly", input, plan, { title, units: unitsAfter("anomaly", input), isDifference: true });
  },
};
