// Reads a field at the samples of another, one dimension after the other.
import { greatest } from "d3-array";
import type { Numbers } from "../../model/numbers.ts";
import {
  broadcast,
  copyPart,
  countsOf,
  indicesOf,
  positionIn,
  product,
  type Range,
  type Selection,
  single,
  subrange,
} from "../../model/selection.ts";
import type { FloatArray } from "../../model/values.ts";
import { type Brackets, NOWHERE } from "./brackets.ts";

/** A selection that needs more of the second field than this is read in parts. */
const MAX_READ = 2 ** 22;

/** One dimension of the second field. */
export interface Leg {
  /** The first's dimension that it runs along; none where its only index serves throughout. */
  dim?: number;
  /** None where the indices are the same. */
  brackets?: Brackets;
}

const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : a);

/** The shortest range with every index that is needed. */
function neededRange({ dim, brackets }: Leg, selection: Selection): Range {
  if (dim === undefined) return single(0);
  if (!brackets) return selection[dim];
  const { lower, upper } = brackets;
  const needed = [...indicesOf(selection[dim])].flatMap((i) => (lower[i] === NOWHERE ? [] : [lower[i], upper[i]]));
  if (!needed.length) return { start: 0, count: 0, step: 1 };
  const start = needed.reduce((a, b) => Math.min(a, b));
  const step = needed.reduce((common, index) => divisor(common, index - start), 0) || 1;
  return { start, count: (needed.reduce((a, b) => Math.max(a, b)) - start) / step + 1, step };
}

function along(
  values: FloatArray,
  shape: number[],
  axis: number,
  read: Range,
  wanted: Range,
  by: Brackets,
): FloatArray {
  const [outer, inner] = [product(shape.slice(0, axis)), product(shape.slice(axis + 1))];
  const result = new Float64Array(outer * wanted.count * inner).fill(Number.NaN);
  for (const [i, index] of indicesOf(wanted).entries()) {
    if (by.lower[index] === NOWHERE) continue;
    const [lower, upper] = [by.lower, by.upper].map((indices) => positionIn(read, indices[index]) * inner);
    const weight = by.weight[index];
    for (let row = 0; row < outer; row++) {
      const from = row * read.count * inner;
      const to = (row * wanted.count + i) * inner;
      for (let k = 0; k < inner; k++) {
        const value = values[from + lower + k];
        result[to + k] = weight ? value * (1 - weight) + values[from + upper + k] * weight : value;
      }
    }
  }
  return result;
}

/** `input` over the dimensions of the first field. */
export function resampled(input: Numbers, legs: Leg[]): (selection: Selection) => Promise<FloatArray> {
  const dims = legs.flatMap(({ dim }) => dim ?? []);

  async function inHalves(selection: Selection, dim: number): Promise<FloatArray> {
    const { count } = selection[dim];
    const result = new Float64Array(product(countsOf(selection)));
    const half = count >> 1;
    for (const range of [
      { start: 0, count: half, step: 1 },
      { start: half, count: count - half, step: 1 },
    ]) {
      const part = selection.with(dim, subrange(selection[dim], range));
      copyPart(result, selection, part, await numbers(part));
    }
    return result;
  }

  async function numbers(selection: Selection): Promise<FloatArray> {
    const counts = countsOf(selection);
    const ranges = legs.map((leg) => neededRange(leg, selection));
    const shape = countsOf(ranges);
    if (shape.includes(0)) return new Float64Array(product(counts)).fill(Number.NaN);
    const moved = legs.flatMap(({ dim, brackets }, axis) =>
      brackets && dim !== undefined ? [{ axis, dim, brackets, growth: counts[dim] / shape[axis] }] : [],
    );
    const divisible = moved.filter(({ dim }) => counts[dim] > 1);
    const widest = greatest(divisible, ({ axis }) => shape[axis]);
    if (widest && product(shape) > Math.max(MAX_READ, 4 * product(counts))) return inHalves(selection, widest.dim);
    let values = await input.numbers(ranges);
    // What shrinks goes first, so that no step between is larger than both ends.
    for (const { axis, dim, brackets } of moved.toSorted((a, b) => a.growth - b.growth)) {
      values = along(values, shape, axis, ranges[axis], selection[dim], brackets);
      shape[axis] = counts[dim];
    }
    return broadcast(values, dims, counts);
  }

  return numbers;
}
