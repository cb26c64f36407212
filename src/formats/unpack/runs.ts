import { rowMajorStrides, type Selection } from "../../model/selection.ts";

/** The selected elements of a row-major array in order, as the fewest runs of evenly spaced positions. */
export function forEachRun(
  selection: Selection,
  shape: readonly number[],
  visit: (position: number, count: number, step: number) => void,
): void {
  const strides = rowMajorStrides(shape);
  const axes: { count: number; step: number }[] = [];
  let first = 0;
  for (let dim = 0; dim < shape.length; dim++) {
    const { start, count } = selection[dim];
    const step = selection[dim].step * strides[dim];
    first += start * strides[dim];
    if (count === 1) continue;
    const outer = axes.at(-1)?.step === count * step ? axes.pop() : undefined;
    axes.push({ count: count * (outer?.count ?? 1), step });
  }
  const run = axes.pop() ?? { count: 1, step: 1 };
  const descend = (depth: number, base: number): void => {
    if (depth === axes.length) visit(base, run.count, run.step);
    else for (let i = 0; i < axes[depth].count; i++) descend(depth + 1, base + i * axes[depth].step);
  };
  descend(0, first);
}
