import { extent } from "d3-array";
import type { Field } from "../../model/field.ts";
import { countsOf, elementsTouched, product, single, strided, whole } from "../../model/selection.ts";
import type { Topology } from "../../model/topology.ts";
import type { Reader } from "../../reader/protocol.ts";
import { coordinateSlice } from "../data/subject/index-texts.ts";
import { centresOf } from "../data/subject/mesh-geometry.ts";
import { sliceOf } from "../data/subject/subject.ts";
import { gatheredLongitudes } from "../sampling/grid.ts";

const SAMPLES = 3000;
/** Centres that the file lacks are worked out from the whole mesh, which is too slow for more values than this. */
const MAX_COMPUTED = 2 ** 17;

/** A square of `side` rows from the bottom, in which each pixel has the nearest of some of the values. */
export async function meshPreview(
  reader: Reader,
  field: Field,
  topology: Topology,
  side: number,
  maxElements: number,
): Promise<Float64Array | undefined> {
  const { dims, geographic } = topology;
  const count = product(dims.map((dim) => field.shape[dim]));
  const centres = centresOf(field, topology);
  const stride = Math.ceil((count / SAMPLES) ** (1 / Math.min(2, dims.length)));
  const selection = field.shape.map((size, dim) =>
    dims.includes(dim) ? strided(whole(size), dims.slice(-2).includes(dim) ? stride : 1) : single(0),
  );
  const isSlow = centres[0].recipe?.by === "centres" && count > MAX_COMPUTED;
  if (isSlow || elementsTouched(selection, field.chunks) > maxElements) return undefined;
  const values = await reader("numbers", sliceOf({ field, raw: false }, selection));
  const [xs, ys] = await Promise.all(
    centres.map(async (centre, axis) => {
      const read = Float64Array.from(await reader("numbers", coordinateSlice(centre, selection)));
      const gathered = geographic && !axis ? gatheredLongitudes(read) : read;
      const [low = 0, high = 0] = extent(gathered);
      return gathered.map((at) => (high > low ? (at - low) / (high - low) : 0.5) * (side - 1));
    }),
  );
  const reach = Math.max(1, side / Math.sqrt(product(countsOf(selection))));
  const pixels = new Float64Array(side * side).fill(Number.NaN);
  const distances = new Float64Array(side * side).fill(1.2 * reach);
  const around = (at: number): number[] => [Math.max(0, Math.floor(at - reach)), Math.min(side - 1, at + reach + 1)];
  for (const [i, value] of values.entries()) {
    const [[left, right], [low, high]] = [around(xs[i]), around(ys[i])];
    for (let row = low; row <= high; row++)
      for (let column = left; column <= right; column++) {
        const distance = Math.hypot(column - xs[i], row - ys[i]);
        if (distance >= distances[row * side + column]) continue;
        distances[row * side + column] = distance;
        pixels[row * side + column] = value;
      }
  }
  return pixels;
}
