import { DataError, unlessFaulty } from "../../model/errors.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { ALIGN_OPTION, type Note, reason, warning } from "../../model/note.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { formatShape } from "../../model/text.ts";
import { alignmentOf } from "../align/alignment.ts";
import { mismatchNotes } from "../align/mismatch.ts";
import { inEach, otherScalars } from "../align/places.ts";
import { resampled } from "../align/resample.ts";
import type { Side } from "../align/side.ts";
import { changesNothing, type UnitChange, valueChange } from "../align/unit-change.ts";
import type { Computation, Computed, Target } from "./computation.ts";
import { withNewMeaning } from "./new-meaning.ts";
import { lackedBy, sideAt, sideOf } from "./sides.ts";

type Difference = RecipeBy<"difference">;

/** A letter that is a dataset in one file only would pass for a slider in the other. */
function checkNamesAlike(a: Computed, b: Computed): void {
  const onlyInA = a.named?.find((named) => !b.named?.includes(named));
  if (onlyInA) throw lackedBy(1, onlyInA);
  const onlyInB = b.named?.find((named) => !a.named?.includes(named));
  if (onlyInB) throw lackedBy(0, onlyInB);
}

function checkShapesAlike(a: Computed, b: Computed, path: string): void {
  const [inA, inB] = [a, b].map(({ shape }) => formatShape(shape));
  if (inA !== inB)
    throw new DataError(`${path} is ${inA} in the first file, but ${inB} in the second (${ALIGN_OPTION})`);
}

const sidesAt = (target: Target, path: string): Promise<Side[]> =>
  mapInTurn([0, 1] as const, (side) =>
    sideAt(target, sideOf(target.files, side, path), path, side ? "the second file" : "the first file"),
  );

function requiredChange([ours, theirs]: Side[]): UnitChange {
  const change = valueChange(ours, theirs);
  if (typeof change === "string") throw new DataError(`the units of ${ours.field.path} cannot be converted: ${change}`);
  return change;
}

function unitNotes(sides: Side[], converts: boolean | undefined): Note[] {
  const change = valueChange(sides[0], sides[1]);
  if (typeof change !== "string" && changesNothing(change)) return [];
  const units = sides.map(({ field }) => field.units || "none");
  const text = `the numbers are subtracted as they are, though the units are ${inEach(sides, units)}`;
  if (typeof change === "string") return [warning(`${text}; ${change}`)];
  if (!converts) return [{ ...warning(text), offer: "convert-units", option: "to convert: --convert-units" }];
  const [factor, offset] = [change.factor, change.offset].map((number) => Number(number.toPrecision(10)));
  return [reason(`units: the second file's ${units[1]} become ${units[0]}, times ${factor} plus ${offset}`)];
}

/** What is done to make the two datasets at `path` alike, and where they are not. */
export async function comparisonNotes(recipe: Difference, target: Target, path: string): Promise<Note[]> {
  const { of, align, convertUnits } = recipe;
  const sides = await unlessFaulty(() => sidesAt(target, path));
  if (!sides) return [warning("the coordinates and units of the two files cannot be read to compare them")];
  const [a, b] = sides.map(({ field }) => field.shape);
  if (!align && String(a) !== String(b)) return [];
  return [
    ...(align ? (await alignmentOf(sides, align)).notes : await mismatchNotes(sides, [...a.keys()])),
    ...((await unlessFaulty(() => otherScalars(sides))) ?? []).map((text) => warning(text)),
    ...(of ? [] : unitNotes(sides, convertUnits)),
  ];
}

export const difference: Computation<Difference> = {
  async open({ of, align, convertUnits }, target) {
    const { files, address, open } = target;
    const { path } = address;
    const a = await open(of, { files: sideOf(files, 0, path) });
    const b = await open(of, { files: sideOf(files, 1, path) });
    checkNamesAlike(a, b);
    if (!align) checkShapesAlike(a, b, path);
    if ((align && address.index !== undefined) || ((align || convertUnits) && of))
      throw new DataError(`only the whole of ${path}, as it is stored, can be aligned or converted`);
    const sides = align || convertUnits ? await sidesAt(target, path) : [];
    const readSecond: Computed["numbers"] = align
      ? resampled(b, (await alignmentOf(sides, align)).legs)
      : (selection, scratch) => b.numbers(selection, scratch);
    const { factor, offset } = convertUnits ? requiredChange(sides) : { factor: 1, offset: 0 };
    const numbers: Computed["numbers"] = async (selection, scratch) => {
      const [first, second] = await Promise.all([a.numbers(selection, scratch), readSecond(selection, scratch)]);
      const result = scratch?.array(Float64Array, first.length) ?? new Float64Array(first.length);
      for (let i = 0; i < result.length; i++) result[i] = first[i] - (second[i] * factor + offset);
      return result;
    };
    return { ...a, numbers, time: undefined };
  },

  describe: async (recipe, input, target) =>
    withNewMeaning(input, {
      name: recipe.of ? `Δ (${input.name})` : `Δ ${input.name}`,
      title: `${input.title}: a − b${recipe.align ? `, b aligned (${recipe.align})` : ""}`,
      units: input.units,
      isDifference: true,
      notes: [...(input.notes ?? []), ...(await comparisonNotes(recipe, target, target.address.path))],
    }),
};
