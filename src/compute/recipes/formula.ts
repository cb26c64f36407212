import { neighboursOf, openVariable } from "../../conventions/open.ts";
import { bind, evaluate } from "../../formula/evaluate.ts";
import { sliderValues } from "../../formula/parameters.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import type { Scratch } from "../../model/scratch.ts";
import { broadcast, countsOf, product, type Selection } from "../../model/selection.ts";
import { formatShape } from "../../model/text.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Computation, Computed, Target } from "./computation.ts";
import { type FormulaNames, INPUT_NAME, namesOf, type Operand } from "./formula-names.ts";
import { withNewMeaning } from "./new-meaning.ts";
import { differsInSecond, sideOf, takesDifference } from "./sides.ts";

/** The values of a name, and the input's dimensions that they run along. */
interface Term {
  name: string;
  values: Computed;
  dims: number[];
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

async function termOf({ name, path, is }: Operand, input: Computed, target: Target): Promise<Term> {
  if (is === "input") return { name, values: input, dims: [...input.shape.keys()] };
  const files = is === "first" ? sideOf(target.files, 0, path) : target.files;
  const values = await target.open(is === "difference" ? { by: "difference" } : undefined, {
    files,
    address: { path },
  });
  const { source } = target.files;
  const [owner, operand] = await mapInTurn([target.address.path, path], (at) =>
    openVariable(source, { path: at }, true),
  );
  const matched = neighboursOf(source, owner.dataset, input.shape).match(values.shape, operand.dataset.dims);
  const dims = matched ?? (String(values.shape) === String(input.shape) ? [...input.shape.keys()] : undefined);
  if (dims) return { name, values, dims };
  const [theirs, ours] = [values, input].map(({ shape }) => formatShape(shape));
  throw new DataError(`${operand.quantity.path} (${theirs}) does not fit ${target.address.path} (${ours})`);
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

export const formula: Computation<RecipeBy<"formula">> = {
  async open(recipe, target) {
    const names = await namesOf(recipe, target);
    checkNames(recipe.text, names, target);
    const input = await target.open(recipe.of);
    const terms = await mapInTurn(names.operands, (operand) => termOf(operand, input, target));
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
    if (!of) return withNewMeaning(input, { name: text, title: text });
    const { operands } = await namesOf(recipe, target);
    const onNames = takesDifference(of) ? [noteOn(operands, input.title), ...(await doubtsOn(operands, target))] : [];
    const notes = [...(input.notes ?? []), ...onNames];
    return withNewMeaning(input, { name: text, title: titleOf(text, operands, input.title), notes });
  },
};
