import { bisectRight, extent } from "d3-array";
import { DataError } from "../../model/errors.ts";
import type { RecipeBy, TieAxis } from "../../model/recipe.ts";
import { countsOf, indicesOf, product, type Range, rowMajorStrides } from "../../model/selection.ts";
import { RADIANS } from "../../sphere/vector.ts";
import type { Computation } from "./computation.ts";

/** For each sample, the tie point before it among those that are read, and its share of the way to the next. */
interface Spans {
  read: Range;
  before: Int32Array;
  shares: Float64Array;
}

function spanAt(
  { first, step, indices, inScan }: TieAxis,
  ties: number,
  index: number,
): [before: number, share: number] {
  if (ties === 1) return [0, 0];
  if (indices) {
    const before = Math.max(0, Math.min(ties - 2, bisectRight(indices, index) - 1));
    return [before, (index - indices[before]) / (indices[before + 1] - indices[before])];
  }
  const place = (index - first) / step;
  const group = inScan && ties % inScan === 0 ? inScan : ties;
  const start = Math.min(ties - group, group * Math.floor(index / (group * step)));
  const before = Math.max(start, Math.min(start + group - 2, Math.floor(place)));
  return [before, place - before];
}

function spansOf(axis: TieAxis, ties: number, range: Range): Spans {
  const spans = Array.from(indicesOf(range), (index) => spanAt(axis, ties, index));
  const [start = 0, last = 0] = extent(spans, ([before]) => before);
  return {
    read: { start, count: Math.min(ties, last + 2) - start, step: 1 },
    before: Int32Array.from(spans, ([before]) => before - start),
    shares: Float64Array.from(spans, ([, share]) => share),
  };
}

/** Along one dimension. A sample on a tie point has its position even where the next is missing. */
function interpolated(values: Float64Array, shape: number[], dim: number, { before, shares }: Spans): Float64Array {
  const [outer, inner] = [product(shape.slice(0, dim)), rowMajorStrides(shape)[dim]];
  const result = new Float64Array(outer * shares.length * inner);
  let at = 0;
  for (let block = 0; block < outer; block++)
    for (let sample = 0; sample < shares.length; sample++) {
      const share = shares[sample];
      const from = (block * shape[dim] + before[sample]) * inner;
      const [low, high] = [share === 1 ? from + inner : from, share === 0 ? from : from + inner];
      for (let i = 0; i < inner; i++) result[at++] = values[low + i] + share * (values[high + i] - values[low + i]);
    }
  return result;
}

/** Positions are interpolated as vectors, which know neither the date line nor the poles. */
export const tied: Computation<RecipeBy<"tied">> = {
  async open({ longitudes, latitudes, latitude, axes, planar }, target) {
    const [east, north] = await Promise.all(
      [longitudes, latitudes].map((path) => target.open(undefined, { address: { path } })),
    );
    if (east.shape.length !== axes.length || String(east.shape) !== String(north.shape))
      throw new DataError(`${longitudes} and ${latitudes} are no pair of tie points`);
    return {
      shape: axes.map(({ size }) => size),
      async numbers(selection) {
        const spans = axes.map((axis, dim) => spansOf(axis, east.shape[dim], selection[dim]));
        const read = spans.map((span) => span.read);
        const [lons, stored] = [Float64Array.from(await east.numbers(read)), await north.numbers(read)];
        // Fill values that the file does not declare must not pull their neighbours away.
        const lats = Float64Array.from(stored, (lat, i) =>
          Math.abs(lat) <= 90 && Math.abs(lons[i]) <= 360 ? lat : Number.NaN,
        );
        const spread = (values: Float64Array): Float64Array =>
          spans.reduce((known, span, dim) => {
            const shape = [...countsOf(selection.slice(0, dim)), ...countsOf(read.slice(dim))];
            return interpolated(known, shape, dim, span);
          }, values);
        if (planar) return spread(latitude ? lats : lons);
        const [x, y] = [Math.cos, Math.sin].map((part) =>
          spread(lats.map((lat, i) => Math.cos(lat * RADIANS) * part(lons[i] * RADIANS))),
        );
        if (!latitude) return x.map((_, i) => Math.atan2(y[i], x[i]) / RADIANS);
        const z = spread(lats.map((lat) => Math.sin(lat * RADIANS)));
        return z.map((up, i) => Math.atan2(up, Math.sqrt(x[i] * x[i] + y[i] * y[i])) / RADIANS);
      },
    };
  },
};
