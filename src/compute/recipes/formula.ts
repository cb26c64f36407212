import { neighboursOf, openVariable } from "../../conventions/open.ts";
import { splitPart } from "../../conventions/variable/parts.ts";
import { bind, evaluate } from "../../formula/evaluate.ts";
import { sliderValues } from "../../formula/parameters.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { ALIGN_OPTION, type Note, reason, warning } from "../../model/note.ts";
import { type RecipeBy, stepsOf } from "../../model/recipe.ts";
import type { Scratch } from "../../model/scratch.ts";
import { broadcast, countsOf, product, type Selection } from "../../model/selection.ts";
import { formatShape } from "../../model/text.ts";
import type { FloatArray } from "../../model/values.ts";
import { alignmentOf } from "../align/alignment.ts";
import { mismatchesOf, mismatchNotes } from "../align/mismatch.ts";
import { resampled } from "../align/resample.ts";
import type { Side } from "../align/side.ts";
import type { Computation, Computed, Target } from "./computation.ts";
import { comparisonNotes } from "./difference.ts";
import { type FormulaNames, INPUT_NAME, namesOf, type Operand } from "./formula-names.ts";
import { withNewMeaning } from "./new-meaning.ts";
import { differsInSecond, sideAt, sideOf, takesDifference } from "./sides.ts";

type Formula = RecipeBy<"formula">;

/** The values of a name, and the input's dimensions that they run along. */
interface Term {
  name: string;
  values: Pick<Computed, "numbers">;
  dims: number[];
  notes?: Note[];
  isAligned?: boolean;
}

function checkNames(text: string, { operands, sliders }: FormulaNames, { address }: Target): void {
  const stray = sliders.find((name) => name === "x" || name === "y");
  if (stray)
    throw new DataError(
      `"${text}" names ${stray}, which is no dataset here; over data, x and y may stand only in an equation or a region`,
    );
  if (!operands.length) throw new DataError(`"${text}" names no dataset; ${INPUT_NAME} stands for ${address.path}`);
  if (address.index !== undefined) throw new DataError(`"${text}" applies to all of ${address.path}, not to a slice`);
}

/** Each dataset is subtracted as the input is. */
function differenceIn({ of }: Formula): RecipeBy<"difference"> {
  const { align, convertUnits } = stepsOf(of).find((step) => step.by === "difference") ?? {};
  return { by: "difference", align, convertUnits };
}

/** The input's dimensions that a dataset of this shape runs along, if it fits. */
async function fittingDims(
  path: string,
  theirs: number[],
  ours: number[],
  target: Target,
): Promise<number[] | undefined> {
  const { source } = target.files;
  const [owner, operand] = await mapInTurn([target.address.path, path], (at) =>
    openVariable(source, { path: at }, true),
  );
  const matched = neighboursOf(source, owner.dataset, ours).match(theirs, operand.dataset.dims);
  return matched ?? (String(theirs) === String(ours) ? [...ours.keys()] : undefined);
}

/** The input and a dataset, with their coordinates. None where a step has changed the input's shape. */
async function sidesOf(path: string, shape: number[], target: Target): Promise<Side[] | undefined> {
  const files = { source: target.files.pair?.[0] ?? target.files.source };
  if (![target.address.path, path].every((at) => splitPart(files.source, at))) return undefined;
  const sides = await mapInTurn([target.address.path, path], (at) => sideAt(target, files, at, at));
  return String(sides[0].field.shape) === String(shape) ? sides : undefined;
}

/** With `explains`, it also looks for what there is to warn of. */
async function termOf(
  recipe: Formula,
  operand: Operand,
  input: Computed,
  target: Target,
  explains = false,
): Promise<Term> {
  const { name, path, is } = operand;
  const all = [...input.shape.keys()];
  if (is === "input") return { name, values: input, dims: all };
  const files = is === "first" ? sideOf(target.files, 0, path) : target.files;
  const values = await target.open(is === "difference" ? differenceIn(recipe) : undefined, {
    files,
    address: { path },
  });
  const dims = await fittingDims(path, values.shape, input.shape, target);
  const { align } = recipe;
  const compares = (align || explains) && path !== target.address.path;
  const described = (): Promise<Side[] | undefined> => sidesOf(path, input.shape, target);
  const sides = compares ? await (align ? described() : unlessFaulty(described)) : undefined;
  if (align && sides && (!dims || (await mismatchesOf(sides, dims)).length)) {
    const { legs, notes } = await alignmentOf(sides, align);
    return { name, values: { numbers: resampled(values, legs) }, dims: all, notes, isAligned: true };
  }
  if (dims) return { name, values, dims, notes: sides && !align ? await mismatchNotes(sides, dims) : [] };
  const [theirs, ours] = [values, input].map(({ shape }) => formatShape(shape));
  throw new DataError(
    `${path} (${theirs}) does not fit ${target.address.path} (${ours})${align ? "" : ` (${ALIGN_OPTION})`}`,
  );
}

/** How the two files differ in the other datasets that are subtracted. */
function notesOnDifferences(recipe: Formula, operands: Operand[], target: Target): Promise<Note[]> {
  const others = operands.filter(({ is, path }) => is === "difference" && path !== target.address.path);
  return flatMapInTurn(others, async ({ name, path }) => {
    const notes = await comparisonNotes(differenceIn(recipe), target, path);
    return notes.map((note) => ({ ...note, text: `${note.text}, for ${name}` }));
  });
}

const namesThatAre = (operands: Operand[], kind: Operand["is"]): string[] =>
  operands.filter(({ is }) => is === kind).map(({ name }) => name);

const are = (names: string[], what: string): string[] =>
  names.length ? [`${names.join(", ")} ${names.length > 1 ? "are" : "is"} ${what}`] : [];

const meaningsOf = (operands: Operand[], inputTitle: string): string[] => [
  ...are(namesThatAre(operands, "input"), inputTitle),
  ...are(namesThatAre(operands, "difference"), "a − b"),
];

function titleOf(text: string, operands: Operand[], inputTitle: string): string {
  const meanings = meaningsOf(operands, inputTitle);
  return meanings.length ? `${text}, where ${meanings.join(" and ")}` : text;
}

function noteOn(operands: Operand[], inputTitle: string): Note {
  const ofFirst = are(namesThatAre(operands, "first"), "from the first file alone");
  return reason(`formula: ${[...meaningsOf(operands, inputTitle), ...ofFirst].join("; ")}`);
}

/** That a name describes the grid, and so is alike in both files, is a guess. A mean or a mask may well not be. */
function doubtsOn(operands: Operand[], target: Target): Promise<Note[]> {
  return flatMapInTurn(operands, async ({ name, path, is }) =>
    is === "first" && (await unlessFaulty(() => differsInSecond(target, path)))
      ? [warning(`${name} differs between the two files, and the formula takes it from the first alone`)]
      : [],
  );
}

export const formula: Computation<Formula> = {
  async open(recipe, target) {
    const names = await namesOf(recipe, target);
    checkNames(recipe.text, names, target);
    const input = await target.open(recipe.of);
    const terms = await mapInTurn(names.operands, (operand) => termOf(recipe, operand, input, target));
    const tree = bind(names.tree, sliderValues(names.sliders, recipe.parameters));
    const numbers = async (selection: Selection, scratch?: Scratch): Promise<FloatArray> => {
      const counts = countsOf(selection);
      const inputs = terms.map(async ({ name, values, dims }) => {
        const block = await values.numbers(
          dims.map((dim) => selection[dim]),
          scratch,
        );
        return [name, broadcast(block, dims, counts)] as const;
      });
      return evaluate(tree, Object.fromEntries(await Promise.all(inputs)), product(counts));
    };
    const datasets = names.operands.filter(({ is }) => is !== "input");
    return {
      shape: input.shape,
      chunks: input.chunks,
      numbers,
      named: [...(input.named ?? []), ...datasets.map(({ path }) => path)],
      sliders: [...new Set([...(input.sliders ?? []), ...names.sliders])],
    };
  },

  async describe(recipe, input, target) {
    const { text, of } = recipe;
    const { operands } = await namesOf(recipe, target);
    const values = await target.open(of);
    const terms = await mapInTurn(operands, (operand) => termOf(recipe, operand, values, target, true));
    const onNames = takesDifference(of) ? [noteOn(operands, input.title), ...(await doubtsOn(operands, target))] : [];
    const notes = [
      ...(input.notes ?? []),
      ...onNames,
      ...terms.flatMap((term) => term.notes ?? []),
      ...(await notesOnDifferences(recipe, operands, target)),
    ];
    const aligned = terms.filter(({ isAligned }) => isAligned).map(({ name }) => name);
    const how = aligned.length ? `, ${aligned.join(", ")} aligned (${recipe.align})` : "";
    return withNewMeaning(input, {
      name: text,
      title: (of ? titleOf(text, operands, input.title) : text) + how,
      notes,
    });
  },
};
