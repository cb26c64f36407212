// What the names in a formula stand for.
import { describeField } from "../../conventions/field.ts";
import { neighboursOf, openVariable } from "../../conventions/open.ts";
import { splitPart } from "../../conventions/variable/parts.ts";
import { parseFormula } from "../../formula/parse.ts";
import { namesIn, type Tree } from "../../formula/tree.ts";
import { textOf } from "../../model/attributes.ts";
import { coordinatePaths, coordinatesOf } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { ancestorsOf, ROOT, resolvePath } from "../../model/path.ts";
import { type RecipeBy, stepsOf } from "../../model/recipe.ts";
import { product } from "../../model/selection.ts";
import { describeDataset, type Source } from "../../model/source.ts";
import type { Target } from "./computation.ts";
import { sideOf, takesDifference } from "./sides.ts";

export const INPUT_NAME = "f";

export interface Operand {
  name: string;
  path: string;
  /** The formula's input, or a dataset: as it is stored, as the first of two files has it, or as a − b. */
  is: "input" | "stored" | "first" | "difference";
}

export interface FormulaNames {
  tree: Tree;
  operands: Operand[];
  sliders: string[];
}

/** In the first of `groups` that has it. */
function datasetNamed(source: Source, groups: string[], name: string): string | undefined {
  return groups
    .map((group) => resolvePath(group, name))
    .find((path) => source.entry(splitPart(source, path)?.node ?? ROOT)?.kind === "dataset");
}

/** The largest dataset that a formula names. */
export async function formulaDataset(source: Source, text: string): Promise<string | undefined> {
  const pathOf = (name: string): string | undefined => datasetNamed(source, [ROOT], name);
  const paths = namesIn(parseFormula(text, (word) => pathOf(word) !== undefined)).flatMap((name) => pathOf(name) ?? []);
  const named = await mapInTurn(paths, async (path) => (await openVariable(source, { path })).quantity);
  return named.toSorted((a, b) => product(b.shape) - product(a.shape))[0]?.path;
}

/** Whether `other` says where the values of the field at `path` lie, or how large their cells are. */
async function describesGrid(source: Source, path: string, other: string): Promise<boolean> {
  const field = await describeField(source, path);
  const { quantity, dataset } = await openVariable(source, { path: other });
  if (quantity.path === field.path) return false;
  if (quantity.shape.length < field.shape.length) return true;
  if (quantity.role === "longitude" || quantity.role === "latitude") return true;
  if (textOf(dataset, "standard_name") === "cell_area") return true;
  const owner = describeDataset(source, field.dataset);
  const neighbours = neighboursOf(source, owner);
  const listed = ["coordinates", "cell_measures"]
    .flatMap(
      (name) =>
        textOf(owner, name)
          ?.replace(/\S+:/g, " ")
          .split(/[\s,]+/) ?? [],
    )
    .map((word) => neighbours.find(word)?.path);
  const cells = coordinatesOf(field).flatMap(({ bounds, deltas }) => [bounds, deltas?.minus, deltas?.plus]);
  return [...coordinatePaths(field), ...cells, ...listed].includes(quantity.path);
}

/** A name is looked for beside the target, then in the groups above it. Any other letter is a slider. */
export async function namesOf({ text, of }: RecipeBy<"formula">, { files, address }: Target): Promise<FormulaNames> {
  const groups = ancestorsOf(address.path).reverse();
  const pathOf = (name: string): string | undefined => datasetNamed(files.source, groups, name);
  const tree = parseFormula(text, (word) => word === INPUT_NAME || pathOf(word) !== undefined);
  // A dataset called f keeps its name, unless that would leave the input without one.
  const inputHasNoOtherName = stepsOf(of).some(({ by }) => by !== "difference");
  const operandOf = async (name: string): Promise<Operand> => {
    const path = pathOf(name);
    if (!path || (name === INPUT_NAME && inputHasNoOtherName)) return { name, path: address.path, is: "input" };
    if (!takesDifference(of)) return { name, path, is: "stored" };
    // Both files have the same grid as a rule, so its difference would be 0.
    const { source } = sideOf(files, 0, path);
    return { name, path, is: (await describesGrid(source, address.path, path)) ? "first" : "difference" };
  };
  const isSlider = (name: string): boolean => name !== INPUT_NAME && !pathOf(name);
  const names = namesIn(tree);
  const operands = await mapInTurn(
    names.filter((name) => !isSlider(name)),
    operandOf,
  );
  return { tree, operands, sliders: names.filter(isSlider) };
}
