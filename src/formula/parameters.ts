import type { Parameter } from "../model/recipe.ts";
import { bind } from "./evaluate.ts";
import { parseFormula } from "./parse.ts";
import { namesIn, type Tree } from "./tree.ts";

export const FIRST_VALUE = 1;

export function sliderValues(sliders: string[], parameters: Parameter[]): Map<string, number> {
  return new Map(
    sliders.map((name) => [name, parameters.findLast((given) => given.name === name)?.value ?? FIRST_VALUE]),
  );
}

export interface Formula {
  text: string;
  /** With the sliders' values put in. */
  tree: Tree;
  sliders: string[];
}

/** A formula in `variables`; any other letter is a slider. `shape` rewrites the tree before constants are folded. */
export function formulaIn(
  text: string,
  variables: string[],
  parameters: Parameter[],
  shape = (tree: Tree): Tree => tree,
): Formula {
  const tree = shape(parseFormula(text, (word) => variables.includes(word)));
  const sliders = namesIn(tree).filter((name) => !variables.includes(name));
  return { text, tree: bind(tree, sliderValues(sliders, parameters)), sliders };
}
