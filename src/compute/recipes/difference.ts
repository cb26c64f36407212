import { DataError } from "../../model/errors.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { formatShape } from "../../model/text.ts";
import type { Computation, Computed } from "./computation.ts";
import { withNewMeaning } from "./new-meaning.ts";
import { lackedBy, sideOf } from "./sides.ts";

/** A letter that is a dataset in one file only would pass for a slider in the other. */
function checkAlike(a: Computed, b: Computed, path: string): void {
  const onlyInA = a.named?.find((named) => !b.named?.includes(named));
  if (onlyInA) throw lackedBy(1, onlyInA);
  const onlyInB = b.named?.find((named) => !a.named?.includes(named));
  if (onlyInB) throw lackedBy(0, onlyInB);
  const [inA, inB] = [a, b].map(({ shape }) => formatShape(shape));
  if (inA !== inB) throw new DataError(`${path} is ${inA} in the first file, but ${inB} in the second`);
}

export const difference: Computation<RecipeBy<"difference">> = {
  async open({ of }, { files, address: { path }, open }) {
    const a = await open(of, { files: sideOf(files, 0, path) });
    const b = await open(of, { files: sideOf(files, 1, path) });
    checkAlike(a, b, path);
    const numbers: Computed["numbers"] = async (selection, scratch) => {
      const [first, second] = await Promise.all([a.numbers(selection, scratch), b.numbers(selection, scratch)]);
      const result = scratch?.array(Float64Array, first.length) ?? new Float64Array(first.length);
      for (let i = 0; i < result.length; i++) result[i] = first[i] - second[i];
      return result;
    };
    return { ...a, numbers, time: undefined };
  },

  describe: async ({ of }, input) =>
    withNewMeaning(input, {
      name: of ? `Δ (${input.name})` : `Δ ${input.name}`,
      title: `${input.title}: a − b`,
      units: input.units,
      isDifference: true,
    }),
};
