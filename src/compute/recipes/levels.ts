import { levelFormulaOf, type Terms } from "../../conventions/levels/level-formulas.ts";
import { DataError } from "../../model/errors.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import type { LevelTerm, RecipeBy } from "../../model/recipe.ts";
import { broadcast, countsOf, indicesOf, product, type Selection, single, whole } from "../../model/selection.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Computation, Computed, Target } from "./computation.ts";

type Read = (selection: Selection) => Promise<FloatArray>;

function fromTable(table: Computed, rows: number[]): Read {
  return async ([range]) => {
    const all = await table.numbers([whole(table.shape[0])]);
    return indicesOf(range).map((level) => all[rows[level]]);
  };
}

/** The mean over each triangle's corners, which count from 1. */
function atTriangles(atNodes: Computed, corners: Computed, name: string): Read {
  return async (selection) => {
    const triangles = selection[selection.length - 1];
    const nodes = await corners.numbers([whole(3), triangles]);
    let [first, last] = [Number.POSITIVE_INFINITY, 0];
    for (const node of nodes) [first, last] = [Math.min(first, node), Math.max(last, node)];
    const size = atNodes.shape[selection.length - 1];
    if (!(first >= 1 && last <= size)) throw new DataError(`${name} points outside the ${size} nodes`);
    const span = last - first + 1;
    const values = await atNodes.numbers(selection.with(-1, { start: first - 1, count: span, step: 1 }));
    return new Float64Array(product(countsOf(selection))).map((_, i) => {
      const row = Math.floor(i / triangles.count) * span - first;
      const corner = (k: number): number => values[row + nodes[k * triangles.count + (i % triangles.count)]];
      return (corner(0) + corner(1) + corner(2)) / 3;
    });
  };
}

/** Reads a term over its own dimensions, at the samples of the levels, which have `shape`. */
async function readerOf({ path, dims, rows, corners }: LevelTerm, shape: number[], target: Target): Promise<Read> {
  const address = { path };
  const stored = await target.open(undefined, { address });
  if (rows) return fromTable(stored, rows);
  if (corners) return atTriangles(stored, await target.open(undefined, { address: { path: corners } }), corners);
  const wanted = dims.map((dim) => shape[dim] ?? 1);
  const fitted =
    String(wanted) === String(stored.shape)
      ? stored
      : await target.open({ by: "staggered", shape: wanted, factor: 1, period: 0 }, { address });
  return (selection) => fitted.numbers(selection);
}

/** Of each term, only the part under the selection is read. */
export const levels: Computation<RecipeBy<"levels">> = {
  async open({ formula: name, shape, dim: levelDim, terms, ground }, target) {
    const formula = levelFormulaOf(name);
    if (!formula) throw new DataError(`${name} is no known vertical coordinate`);
    const { at: heightOf } = (ground && formula.ground) || formula;
    const readers = await mapInTurn(terms, (term) => readerOf(term, shape, target));
    return {
      shape,
      async numbers(selection) {
        const counts = countsOf(selection);
        const columns = await mapInTurn(terms, async ({ dims, factor, logarithm }, at) => {
          const stored = await readers[at](dims.map((dim) => selection[dim] ?? single(0)));
          const values = Float64Array.from(stored, (value) => factor * (logarithm ? Math.exp(value) : value));
          const along = dims.filter((dim) => dim >= 0);
          return broadcast(values, along, counts);
        });
        const indices = broadcast(indicesOf(selection[levelDim]), [levelDim], counts);
        const here: Terms = Object.fromEntries([...formula.measured, ...formula.plain].map((term) => [term, 0]));
        return new Float64Array(product(counts)).map((_, i) => {
          for (let at = 0; at < terms.length; at++) here[terms[at].term] = columns[at][i];
          return heightOf(here, indices[i] + 1);
        });
      },
    };
  },
};
