import { textOf, textsOf } from "../../model/attributes.ts";
import { float } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import type { Quantity } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { LevelTerm } from "../../model/recipe.ts";
import type { Dataset } from "../../model/source.ts";
import { conversionFactor } from "../../model/units.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { type LevelFormula, levelFormulaOf } from "./level-formulas.ts";
import { layoutOf } from "./term-layout.ts";

const LOG_OF_PRESSURE = /^(lnsp|lsp)$|log(arithm)?( of)? surface pressure/i;

interface Parametric {
  levels: Dataset;
  dim: number;
  standardName: string;
  /** Each term with the name of its dataset. */
  named: [term: string, name: string][];
}

interface OpenedTerm extends Omit<LevelTerm, "factor"> {
  quantity: Quantity;
}

function statedFormula(levels: Dataset): Pick<Parametric, "standardName" | "named"> {
  const pairs = textOf(levels, "formula_terms")?.matchAll(/(\w+)\s*:\s*([^\s,]+)/g);
  const standardName = textOf(levels, "standard_name")?.toLowerCase() ?? "";
  if (pairs) return { standardName, named: Array.from(pairs, ([, term, name]) => [term.toLowerCase(), name]) };
  // NCAR's models named their terms in this way before CF did.
  const named = ["a", "b", "p0", "ps"].flatMap((term): Parametric["named"] => {
    const name = textOf(levels, `${term}_var`);
    return name ? [[term, name]] : [];
  });
  return { standardName: "atmosphere_hybrid_sigma_pressure_coordinate", named: named.length === 4 ? named : [] };
}

/** The first of a field's coordinates that runs along one of its dimensions and names terms. */
function parametricOf(field: Draft, neighbours: Neighbours): Parametric | undefined {
  const listed = textsOf(neighbours.dataset, "coordinates").flatMap((text) => text.split(/[\s,]+/));
  const names = [...field.dims.map(({ coordinate, name }) => coordinate?.path ?? name), ...listed];
  for (const levels of names.flatMap((name) => neighbours.find(name) ?? [])) {
    const stated = statedFormula(levels);
    const [dim] =
      (stated.named.length && levels.shape?.length && neighbours.match([levels.shape[0]], levels.dims)) || [];
    if (dim !== undefined) return { levels, dim, ...stated };
  }
  return undefined;
}

/** CDO names `aps` whatever the file holds, and ECMWF's model levels come with its logarithm. */
export function standInFor(around: Neighbours, name: string): Dataset | undefined {
  return name === "aps" && !around.find(name) ? (around.find("lnsp") ?? around.find("lsp")) : undefined;
}

function openTerms(field: Draft, neighbours: Neighbours, { levels, dim, named }: Parametric): Promise<OpenedTerm[]> {
  const around = neighbours.around(levels, levels.shape ?? []);
  return mapInTurn(named, async ([term, stated]) => {
    const name = standInFor(around, stated)?.name ?? stated;
    if (around.dangling("", name).length)
      throw new DataError(`its formula_terms name ${name}, which is not in the file`);
    const dataset = around.find(name) ?? levels;
    const { quantity } = await neighbours.open({ path: dataset.path });
    if (!quantity.numeric) throw new DataError(`its term ${dataset.path} holds no numbers`);
    const logarithm = term === "ps" && [name, quantity.title].some((text) => LOG_OF_PRESSURE.test(text));
    const layout = await layoutOf(field, neighbours, dataset, levels, dim);
    return {
      term,
      path: dataset.path,
      logarithm,
      ...layout,
      quantity: logarithm ? { ...quantity, units: "Pa" } : quantity,
    };
  });
}

/** The units of the result, and each term with the factor that brings it into those. */
function reconciled(formula: LevelFormula, opened: OpenedTerm[]): { units: string; terms: LevelTerm[]; notes: Note[] } {
  const measured = formula.measured.flatMap((name) => opened.filter(({ term }) => term === name));
  if (!measured.length) throw new DataError(`its formula_terms name none of ${formula.measured.join(", ")}`);
  const base = formula.gives === "pressure" ? "Pa" : "m";
  const units = measured.find(({ quantity }) => quantity.units)?.quantity.units ?? base;
  const unknown = measured.find(({ quantity }) => quantity.units && !conversionFactor(quantity.units, base));
  if (unknown)
    throw new DataError(
      `its term ${unknown.path} is in "${unknown.quantity.units}", which is no known unit of ${formula.gives}`,
    );
  const terms = opened.map(({ quantity, ...term }) => {
    const stated = formula.measured.includes(term.term) ? quantity.units : undefined;
    return { ...term, factor: conversionFactor(stated ?? units, units) ?? 1 };
  });
  const unstated = measured.filter(({ quantity }) => !quantity.units);
  const notes = unstated.map(({ path }) =>
    warning(`${path} has no units, and is taken to be in ${units}`, "formula-terms"),
  );
  return { units, terms, notes };
}

async function levelFindings(field: Draft, neighbours: Neighbours, parametric: Parametric): Promise<Finding[]> {
  const { levels, dim, standardName } = parametric;
  const formula = levelFormulaOf(standardName);
  if (!formula) throw new DataError(`its standard_name "${standardName}" names no known formula`);
  const known = [...formula.measured, ...formula.plain];
  const [unknown] = parametric.named.find(([term]) => !known.includes(term)) ?? [];
  if (unknown) throw new DataError(`${standardName} has no term ${unknown}`);
  const given = parametric.named.map(([term]) => term);
  if (formula.measured.includes("p0") && given.includes("a") && !given.includes("p0"))
    throw new DataError("its formula_terms name a, but no p0 to multiply it by");
  const { units, terms, notes } = reconciled(formula, await openTerms(field, neighbours, parametric));
  const dims = [...field.shape.keys()].filter((at) => at === dim || terms.some((term) => term.dims.includes(at)));
  const shape = dims.map((at) => field.shape[at]);
  const within = terms.map((term) => ({ ...term, dims: term.dims.map((at) => dims.indexOf(at)) }));
  const paths = terms.map(({ path }) => path).join(", ");
  const coordinate = {
    path: levels.path,
    name: formula.gives,
    title: textOf(levels, "computed_standard_name")?.replaceAll("_", " ") ?? formula.gives,
    units,
    shape,
    dims,
    type: float(8),
    numeric: true,
    spellsText: false,
    role: "vertical" as const,
    down: formula.gives === "pressure" || formula.gives === "depth",
    recipe: { by: "levels" as const, formula: standardName, shape, dim: dims.indexOf(dim), terms: within },
    notes: [reason(`levels: ${formula.gives} by the ${standardName} of ${levels.path}, from ${paths}`), ...notes],
  };
  const isGrounded = formula.ground && given.includes(formula.ground.term);
  const ground = isGrounded ? { ...coordinate, notes: [], recipe: { ...coordinate.recipe, ground: true } } : undefined;
  return [{ facts: { trueLevels: { dim, coordinate, ground } } }];
}

/** The height or pressure of a model's levels, by CF's `formula_terms`. */
export const trueLevels: Convention = {
  async describe(field, neighbours) {
    const applies = field.numeric && !field.shape.includes(0) && !ignores(neighbours.source, "formula-terms");
    const parametric = applies ? parametricOf(field, neighbours) : undefined;
    // A term is no field on the levels.
    const isTerm = ([, name]: [string, string]): boolean => (standInFor(neighbours, name)?.name ?? name) === field.name;
    if (!parametric || parametric.named.some(isTerm)) return [];
    try {
      return await levelFindings(field, neighbours, parametric);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      const fault = `${parametric.levels.path} stays in model levels: ${error.message}`;
      return [{ facts: { trueLevels: { dim: parametric.dim, fault } } }];
    }
  },
};
