import { evaluate } from "../../formula/evaluate.ts";
import type { Tree } from "../../formula/tree.ts";
import { LINEAR } from "../../model/transform.ts";
import type { Point, Size } from "../drawing/marks.ts";
import type { Normaliser } from "../paint/normaliser.ts";
import type { Statistics } from "../paint/statistics.ts";
import { percentile, statisticsOf } from "../paint/statistics.ts";
import type { FormulaSampler, Raster } from "./sampler.ts";

/** The share of the points that float32 may get wrong, as it does beside poles. */
const TOLERATED_SHARE = 0.02;
const TOLERATED_ERROR = 1e-3;
const SAFE_MAGNITUDE = 1e30;

/** A formula in x, y and perhaps f. */
export interface Expression {
  tree: Tree;
  /** Float32 would show, so it is evaluated on the CPU. */
  exact: boolean;
}

/** Some points of a picture, with the field's value where there is one. */
export type Lattice = Record<"x" | "y" | "f", Float64Array>;

export function latticeAt(points: (Point | undefined)[], valueAt: (point: Point) => number = () => 0): Lattice {
  const seen = points.filter((point) => point !== undefined);
  return {
    x: Float64Array.from(seen, ([x]) => x),
    y: Float64Array.from(seen, ([, y]) => y),
    f: Float64Array.from(seen, (point) => valueAt(point)),
  };
}

/** A formula's values on a lattice, and whether the GPU's precision is enough for them. */
export function survey(tree: Tree, lattice: Lattice): { expression: Expression; statistics: Statistics } {
  const count = lattice.x.length;
  const [precise, rough] = [false, true].map((single) => evaluate(tree, lattice, count, { single }));
  const statistics = statisticsOf(precise);
  const [low, high] = [percentile(statistics, 5, LINEAR), percentile(statistics, 95, LINEAR)];
  const spread = high - low || statistics.max - statistics.min;
  const wrong = precise.filter(
    (value, i) => Number.isFinite(value) && !(Math.abs(value - rough[i]) <= TOLERATED_ERROR * spread),
  ).length;
  const exact =
    spread > 0 && (wrong > TOLERATED_SHARE * count || spread < 1 / SAFE_MAGNITUDE || spread > SAFE_MAGNITUDE);
  return { expression: { tree, exact }, statistics };
}

/** What shaders/sampling/formula.frag.glsl gives, but from float64. `field` supplies f. */
export function exactRaster(
  { expression: { tree }, cut }: Pick<FormulaSampler, "expression" | "cut">,
  pointAt: (column: number, row: number) => Point | undefined,
  { width, height }: Size,
  normaliser: Normaliser,
  field?: { raster: Raster; normaliser: Normaliser },
): Raster {
  const data = new Float32Array(4 * width * height);
  const [x, y, f] = [0, 1, 2].map(() => new Float64Array(width));
  let cutBelow: Float64Array | undefined;
  for (let row = 0; row < height; row++) {
    const branches = new Float64Array(width);
    for (let column = 0, at = 4 * row * width; column < width; column++, at += 4) {
      [x[column], y[column]] = pointAt(column, row) ?? [Number.NaN, Number.NaN];
      if (field) f[column] = field.raster.data[at + 3] ? field.normaliser.undo(field.raster.data[at]) : Number.NaN;
    }
    const values = evaluate(tree, { x, y, f }, width, { branches });
    const sides = cut && evaluate(cut, { x, y }, width, { branches });
    for (let column = 0; column < width; column++) {
      const value = normaliser.apply(values[column]);
      const slit = sides && (sides[column] * sides[column - 1] < 0 || sides[column] * (cutBelow?.[column] ?? 0) < 0);
      if (!slit && !Number.isNaN(value + x[column] + f[column]))
        data.set([value, 0, branches[column], 1], 4 * (row * width + column));
    }
    cutBelow = sides;
  }
  return { data, width, height };
}
