// What a view's formulas stand for.
import type { Formula } from "../../formula/parameters.ts";
import { formulaIn } from "../../formula/parameters.ts";
import { parseLoosely } from "../../formula/parse.ts";
import { isEquation, marginOf, residualOf } from "../../formula/tree.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { View } from "./settings.ts";

const isCurve = (text: string): boolean => isEquation(parseLoosely(text));

/** Formulas that give a value at each point: of x and y, or of datasets where the view has data. */
export const fieldFormulas = ({ formulas }: View): string[] => formulas.filter((text) => !isCurve(text));

export function equationsOf({ formulas, parameters }: View): Formula[] {
  return formulas.filter(isCurve).map((text) => formulaIn(text, ["x", "y"], parameters, residualOf));
}

export function plainFormulasOf(view: View): Formula[] {
  return view.data.length ? [] : fieldFormulas(view).map((text) => formulaIn(text, ["x", "y"], view.parameters));
}

export function recipesOf(view: View): Recipe[] {
  return view.data.length
    ? fieldFormulas(view).map((text) => ({ by: "formula", text, parameters: view.parameters }))
    : [];
}

export function exclusionsOf({ exclusions, parameters }: View): Formula[] {
  return exclusions.map((text) => formulaIn(text, ["x", "y"], parameters, residualOf));
}

/** Positive within the region. */
export function regionOf({ region, parameters }: View): Formula | undefined {
  return region ? formulaIn(region, ["x", "y", "f"], parameters, marginOf) : undefined;
}

export function meshFormulasOf({ meshFormulas, parameters }: View): Formula[] {
  return meshFormulas.map((text) => formulaIn(text, ["x", "y", "f"], parameters));
}

/** The sliders of all formulas but those over datasets, which only the reader can tell from the file's names. */
export function slidersOf(view: View): string[] {
  const formulas = [plainFormulasOf, equationsOf, exclusionsOf, regionOf, meshFormulasOf].flatMap((read) => {
    try {
      return read(view) ?? [];
    } catch {
      // The picture reports the fault.
      return [];
    }
  });
  return [...new Set(formulas.flatMap(({ sliders }) => sliders))];
}
