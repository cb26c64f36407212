import { shortWay } from "../../mesh/mesh.ts";
import { DataError } from "../../model/errors.ts";
import type { RecipeBy } from "../../model/recipe.ts";
import { countsOf, product, type Range, type Selection } from "../../model/selection.ts";
import { formatShape } from "../../model/text.ts";
import type { Computation } from "./computation.ts";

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

/** The input halfway between its samples, along each dimension that is to be one longer or shorter. */
export const staggered: Computation<RecipeBy<"staggered">> = {
  async open({ shape, factor, period, of }, target) {
    const input = await target.open(of);
    const sizes = input.shape;
    if (shape.length !== sizes.length || shape.some((size, dim) => Math.abs(size - sizes[dim]) > 1))
      throw new DataError(`${formatShape(shape)} points do not lie between those of ${formatShape(sizes)}`);
    const numbers = async (selection: Selection): Promise<Float64Array> => {
      const read = selection.map((range, dim) => (shape[dim] === sizes[dim] ? range : runAround(range, sizes[dim])));
      const counts = countsOf(read);
      let values: Float64Array = Float64Array.from(await input.numbers(read), (value) => value * factor);
      for (const [dim, { start, count, step }] of selection.entries()) {
        if (shape[dim] === sizes[dim]) continue;
        const first = start + (sizes[dim] - shape[dim]) / 2 - read[dim].start;
        const places = Array.from({ length: count }, (_, i) => first + i * step);
        values = interpolated(values, counts, dim, places, period);
        counts[dim] = count;
      }
      return values;
    };
    return { ...input, shape, numbers, chunks: undefined, time: factor === 1 ? input.time : undefined };
  },
};
