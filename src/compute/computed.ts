import { locatedNumbers, rayNumbers } from "../conventions/numbers.ts";
import { neighboursOf, openVariable } from "../conventions/open.ts";
import { splitPart } from "../conventions/variable/parts.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import { bind, evaluate } from "../formula/evaluate.ts";
import { sliderValues } from "../formula/parameters.ts";
import { parseFormula } from "../formula/parse.ts";
import type { Tree } from "../formula/tree.ts";
import { namesIn } from "../formula/tree.ts";
import type { Address } from "../model/address.ts";
import { float } from "../model/data-type.ts";
import { DataError } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../model/in-turn.ts";
import type { Numbers } from "../model/numbers.ts";
import { ancestorsOf, ROOT, resolvePath } from "../model/path.ts";
import type { Recipe } from "../model/recipe.ts";
import type { Selection } from "../model/selection.ts";
import { broadcast, countsOf, product } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import type { FloatArray } from "../model/values.ts";
import { evenNumbers } from "../time/axis-time.ts";
import { staggeredNumbers } from "./staggered.ts";

const SELF = "f";

interface Derivation {
  tree: Tree;
  sliders: string[];
  datasets: Map<string, Variable>;
}

/** A name is looked for beside `path`, then in the groups above it. */
async function derivationOf(source: Source, path: string | undefined, text: string, raw: boolean): Promise<Derivation> {
  const groups = path ? ancestorsOf(path).reverse() : [ROOT];
  const pathOf = (word: string): string | undefined =>
    groups
      .map((group) => resolvePath(group, word))
      .find((candidate) => source.entry(splitPart(source, candidate)?.node ?? ROOT)?.kind === "dataset") ??
    (word === SELF ? path : undefined);
  const tree = parseFormula(text, (word) => pathOf(word) !== undefined);
  const datasets = new Map(
    await flatMapInTurn(namesIn(tree), async (name) => {
      const found = pathOf(name);
      return found ? [[name, await openVariable(source, { path: found }, raw)] as const] : [];
    }),
  );
  return { tree, datasets, sliders: namesIn(tree).filter((name) => !datasets.has(name)) };
}

/** The largest dataset that a formula names. */
export async function formulaDataset(source: Source, text: string): Promise<string | undefined> {
  const named = [...(await derivationOf(source, undefined, text, false)).datasets.values()].map(
    ({ quantity }) => quantity,
  );
  return named.toSorted((a, b) => product(b.shape) - product(a.shape))[0]?.path;
}

async function derived(
  source: Source,
  path: string,
  recipe: Extract<Recipe, { by: "formula" }>,
  raw: boolean,
): Promise<Numbers & Derivation> {
  const derivation = await derivationOf(source, path, recipe.text, raw);
  const { tree, datasets, sliders } = derivation;
  const stray = sliders.find((name) => name === "x" || name === "y");
  if (stray)
    throw new DataError(
      `"${recipe.text}" names ${stray}, which is no dataset here; over data, x and y may stand only in an equation or a region`,
    );
  if (!datasets.size) throw new DataError(`"${recipe.text}" names no dataset; f stands for ${path}`);
  const { dataset, quantity, chunks } = await openVariable(source, { path }, raw);
  const neighbours = neighboursOf(source, dataset, quantity.shape);
  const operands = [...datasets].map(([name, variable]) => {
    const { shape, path: own } = variable.quantity;
    const alike = shape.join() === quantity.shape.join();
    const dims = neighbours.match(shape, variable.dataset.dims) ?? (alike ? [...shape.keys()] : undefined);
    if (!dims)
      throw new DataError(`${own} (${formatShape(shape)}) does not fit ${path} (${formatShape(quantity.shape)})`);
    return { name, variable, dims };
  });
  const bound = bind(tree, sliderValues(sliders, recipe.parameters));
  const numbers = async (selection: Selection): Promise<FloatArray> => {
    const counts = countsOf(selection);
    const inputs = await mapInTurn(operands, async ({ name, variable, dims }) => [
      name,
      broadcast(await variable.numbers(dims.map((dim) => selection[dim])), dims, counts),
    ]);
    return evaluate(bound, Object.fromEntries(inputs), product(counts));
  };
  return { ...derivation, numbers, chunks };
}

async function difference({ pair }: Source, path: string, raw: boolean): Promise<Numbers> {
  if (!pair) throw new DataError("a difference needs a second file");
  const [a, b] = await mapInTurn(pair, async (source, side) => {
    if (!splitPart(source, path)) throw new DataError(`the ${side ? "second" : "first"} file has no ${path}`);
    return openVariable(source, { path }, raw);
  });
  const shapes = [a, b].map(({ quantity }) => formatShape(quantity.shape));
  if (shapes[0] !== shapes[1])
    throw new DataError(`${path} is ${shapes[0]} in the first file, but ${shapes[1]} in the second`);
  const numbers = async (selection: Selection): Promise<FloatArray> => {
    const [result, other] = [Float64Array.from(await a.numbers(selection)), await b.numbers(selection)];
    for (let i = 0; i < result.length; i++) result[i] -= other[i];
    return result;
  };
  return { numbers, chunks: a.chunks };
}

export async function openNumbers(
  source: Source,
  { path, index, recipe }: Address & { recipe?: Recipe },
  raw: boolean,
): Promise<Numbers> {
  if (!recipe) return openVariable(source, { path, index }, raw);
  if (recipe.by === "formula") return derived(source, path, recipe, raw);
  if (recipe.by === "difference") return difference(source, path, raw);
  if (recipe.by === "located") return locatedNumbers(source, path, recipe.latitude);
  if (recipe.by === "rays") return rayNumbers(source, path);
  if (recipe.by === "listed")
    return {
      numbers: ([{ start, count, step }]) =>
        Float64Array.from({ length: count }, (_, i) => recipe.values[start + i * step]),
    };
  if (recipe.by === "staggered") return staggeredNumbers(await openVariable(source, { path, index }, raw), recipe);
  if (recipe.by === "dated") {
    const variable = await openVariable(source, { path, index }, raw);
    return { numbers: async (selection) => evenNumbers(variable.quantity.time, await variable.numbers(selection)) };
  }
  if (recipe.by === "scaled") {
    const variable = await openVariable(source, { path, index }, raw);
    return {
      numbers: async (selection) =>
        Float64Array.from(await variable.numbers(selection), (value) => value * recipe.factor),
    };
  }
  const { from, to, size } = recipe;
  return {
    numbers: ([{ start, count, step }]) =>
      Float64Array.from({ length: count }, (_, i) => from + ((to - from) * (start + i * step)) / Math.max(1, size - 1)),
  };
}

/** What a recipe makes of a field: it keeps the coordinates, but none of what the values meant. */
export async function computedField(source: Source, field: Field, recipe: Recipe, raw: boolean): Promise<Field> {
  const unknown = {
    units: undefined,
    time: undefined,
    categories: undefined,
    log: undefined,
    errors: undefined,
    image: undefined,
  };
  if (recipe.by === "difference")
    return {
      ...field,
      ...unknown,
      recipe,
      units: field.units,
      isDifference: true,
      name: `Δ ${field.name}`,
      title: `${field.title}: a − b`,
      type: float(8),
      parts: [],
    };
  if (recipe.by !== "formula") return field;
  const { sliders } = await derived(source, field.path, recipe, raw);
  return { ...field, ...unknown, recipe, sliders, name: recipe.text, title: recipe.text, type: float(8), parts: [] };
}

/** How many values of a selection are missing in `limited` alone. `unlimited` is read only where some are missing. */
export async function hiddenIn(limited: Numbers, unlimited: Numbers, selection: Selection): Promise<number> {
  const shown = await limited.numbers(selection);
  if (!shown.includes(Number.NaN)) return 0;
  const all = await unlimited.numbers(selection);
  let hidden = 0;
  for (let i = 0; i < all.length; i++) if (Number.isNaN(shown[i]) && !Number.isNaN(all[i])) hidden++;
  return hidden;
}
