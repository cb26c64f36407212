import { median } from "d3-array";
import { LINEAR, transformOf } from "../../model/transform.ts";
import type { Cells } from "./grid.ts";

/** A step this many times longer than those around it is a gap in the record. */
export const GAP_RATIO = 2.5;

export interface CellRule {
  /** Cells meet at geometric means. */
  log?: boolean;
  /** Long steps stay empty, as outages in a time series should. */
  gaps?: boolean;
}

/** Cells that meet half way between samples, which may come in any order. A missing sample gets no cell. */
export function cellsAround(centres: Float64Array, rule: CellRule = {}): Cells {
  const { forward, inverse } = rule.log && !centres.some((centre) => centre <= 0) ? transformOf("log") : LINEAR;
  const order = [...centres.keys()].filter((i) => Number.isFinite(centres[i])).sort((a, b) => centres[a] - centres[b]);
  const places = order.map((i) => forward(centres[i]));
  const steps = places.slice(1).map((place, i) => place - places[i]);
  const usual = median(steps) ?? 1;
  const isGap = (at: number): boolean => {
    const around = [steps[at - 1], steps[at + 1]].filter((step) => step !== undefined);
    return Boolean(rule.gaps) && steps[at] > GAP_RATIO * Math.max(usual, Math.min(...around));
  };
  const stepAt = (at: number): number | undefined => (isGap(at) ? undefined : steps[at]);
  const lower = new Float64Array(centres.length).fill(Number.NaN);
  const upper = lower.slice();
  for (const [rank, i] of order.entries()) {
    const [before, after] = [stepAt(rank - 1), stepAt(rank)];
    const joined = rank > 0 && before !== undefined;
    lower[i] = joined ? upper[order[rank - 1]] : inverse(places[rank] - (after ?? usual) / 2);
    upper[i] = inverse(places[rank] + (after ?? before ?? usual) / 2);
  }
  return { centres, lower, upper };
}

/** Cells with stated edges, in either order; undefined unless each sample lies within its own. */
export function cellsBetween(centres: Float64Array, edgesOf: (i: number) => [number, number]): Cells | undefined {
  const lower = centres.map((_, i) => Math.min(...edgesOf(i)));
  const upper = centres.map((_, i) => Math.max(...edgesOf(i)));
  const sound = centres.every(
    (centre, i) => Number.isNaN(centre) || (lower[i] < upper[i] && centre >= lower[i] && centre <= upper[i]),
  );
  return sound ? { centres, lower, upper } : undefined;
}
