import type { Variable } from "../conventions/variable/variable.ts";
import { shortWay } from "../mesh/mesh.ts";
import type { Numbers } from "../model/numbers.ts";
import type { Recipe } from "../model/recipe.ts";
import type { Range, Selection } from "../model/selection.ts";
import { countsOf, product } from "../model/selection.ts";

type Staggered = Extract<Recipe, { by: "staggered" }>;

/** The stored samples from the one before a range's lowest to the one after its highest. */
function runAround({ start, count, step }: Range, size: number): Range {
  const ends = [start, start + (count - 1) * step];
  const first = Math.max(0, Math.min(size - 2, Math.min(...ends) - 1));
  return { start: first, count: Math.min(size, Math.max(...ends) + 2) - first, step: 1 };
}

/** Values at `places` along one dimension of a block. Beyond its ends, they carry on in a line. */
function interpolated(
  values: Float64Array,
  counts: number[],
  dim: number,
  places: number[],
  period: number,
): Float64Array {
  const inner = product(counts.slice(dim + 1));
  return new Float64Array((values.length / counts[dim]) * places.length).map((_, i) => {
    const row = Math.floor(i / inner);
    const place = places[row % places.length];
    const before = Math.max(0, Math.min(counts[dim] - 2, Math.floor(place)));
    const at = (Math.floor(row / places.length) * counts[dim] + before) * inner + (i % inner);
    if (counts[dim] < 2) return values[at];
    return values[at] + (place - before) * shortWay(values[at + inner] - values[at], period);
  });
}

/** A dataset's values halfway between its samples, along each dimension that is to be one longer or shorter. */
export function staggeredNumbers(variable: Variable, { shape, factor, period }: Staggered): Numbers {
  const stored = variable.quantity.shape;
  const numbers = async (selection: Selection): Promise<Float64Array> => {
    const read = selection.map((range, dim) => (shape[dim] === stored[dim] ? range : runAround(range, stored[dim])));
    const counts = countsOf(read);
    let values: Float64Array = Float64Array.from(await variable.numbers(read), (value) => value * factor);
    for (const [dim, { start, count, step }] of selection.entries()) {
      if (shape[dim] === stored[dim]) continue;
      const first = start + (stored[dim] - shape[dim]) / 2 - read[dim].start;
      values = interpolated(
        values,
        counts,
        dim,
        Array.from({ length: count }, (_, i) => first + i * step),
        period,
      );
      counts[dim] = count;
    }
    return values;
  };
  return { numbers };
}
