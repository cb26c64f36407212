// What a view's formulas stand for.
import type { Formula } from "../../formula/parameters.ts";
import { formulaIn } from "../../formula/parameters.ts";
import { parseLoosely } from "../../formula/parse.ts";
import { isEquation, marginOf, named, residualOf, substitute } from "../../formula/tree.ts";
import { UsageError } from "../../model/errors.ts";
import type { Recipe } from "../../model/recipe.ts";
import type { LayerView } from "./view.ts";

const isCurve = (text: string): boolean => isEquation(parseLoosely(text));

const THETA = ["theta", "θ"];

/** Over data, a formula without an angle derives a field instead. */
const isPolar = ({ view, data }: LayerView, text: string): boolean =>
  view === "polar" && (!data.length || THETA.some((name) => text.includes(name)));

/** Radii in theta. A formula may start with `r ==`. */
export function polarFormulasOf(view: LayerView): Formula[] {
  return view.formulas
    .filter((text) => isPolar(view, text))
    .map((text) =>
      formulaIn(text.replace(/^\s*r\s*==?/, ""), THETA, view.parameters, (tree) => {
        if (isEquation(tree))
          throw new UsageError(`"${text}" is an equation; a polar curve is a radius in theta, such as 1 + cos(theta)`);
        return substitute(tree, THETA[1], named(THETA[0]));
      }),
    );
}

/** Formulas that give a value at each point: of x and y, or of datasets where the view has data. */
export const fieldFormulas = (view: LayerView): string[] =>
  view.formulas.filter((text) => !isCurve(text) && !isPolar(view, text));

export function equationsOf(view: LayerView): Formula[] {
  return view.formulas
    .filter((text) => isCurve(text) && !isPolar(view, text))
    .map((text) => formulaIn(text, ["x", "y"], view.parameters, residualOf));
}

export function plainFormulasOf(view: LayerView): Formula[] {
  return view.data.length ? [] : fieldFormulas(view).map((text) => formulaIn(text, ["x", "y"], view.parameters));
}

/** One for each field that the layer makes of a dataset; undefined stands for the stored values. */
export function recipesOf(view: LayerView): (Recipe | undefined)[] {
  const aligning = view.align && { align: view.align };
  const converting = view.convertUnits && { convertUnits: true };
  const input: Recipe | undefined = view.difference ? { by: "difference", ...aligning, ...converting } : undefined;
  const formulas = view.data.length ? fieldFormulas(view) : [];
  if (!formulas.length) return [input];
  return formulas.map((text) => ({ by: "formula", text, parameters: view.parameters, ...aligning, of: input }));
}

export function exclusionsOf({ exclusions, parameters }: LayerView): Formula[] {
  return exclusions.map((text) => formulaIn(text, ["x", "y"], parameters, residualOf));
}

/** Positive within the region. */
export function regionOf({ region, parameters }: LayerView): Formula | undefined {
  return region ? formulaIn(region, ["x", "y", "f"], parameters, marginOf) : undefined;
}

export function meshFormulasOf({ meshFormulas, parameters }: LayerView): Formula[] {
  return meshFormulas.map((text) => formulaIn(text, ["x", "y", "f"], parameters));
}

/** The sliders of all formulas but those over datasets, which only the reader can tell from the file's names. */
export function slidersOf(view: LayerView): string[] {
  const formulas = [plainFormulasOf, polarFormulasOf, equationsOf, exclusionsOf, regionOf, meshFormulasOf].flatMap(
    (read) => {
      try {
        return read(view) ?? [];
      } catch {
        // The picture reports the fault.
        return [];
      }
    },
  );
  return [...new Set(formulas.flatMap(({ sliders }) => sliders))];
}
