// Which samples of some tracks a line joins.

import { median } from "d3-array";
import type { FloatArray } from "../model/values.ts";
import { type EdgeMesh, edgeMesh } from "./edge-mesh.ts";

/** A step this many times the usual one, and than those beside it, is a gap in the record. */
const GAP_RATIO = 10;
const MAX_SAMPLED_STEPS = 2 ** 14;

/** For each sample, the one before it on its track, or -1. Without `owners` there is one track. */
function predecessorsOf(count: number, owners: ArrayLike<number> | undefined): Int32Array {
  const latest = new Map<number, number>();
  return new Int32Array(count).map((_, i) => {
    if (!owners) return i - 1;
    if (Number.isNaN(owners[i])) return -1;
    if (owners[i] === owners[i - 1] && owners[i] === owners[i + 1]) return i - 1;
    const before = owners[i] === owners[i - 1] ? i - 1 : (latest.get(owners[i]) ?? -1);
    latest.set(owners[i], i);
    return before;
  });
}

function gapTest(before: Int32Array, times: ArrayLike<number>): (sample: number) => boolean {
  const steps = new Float64Array(before.length).map((_, i) =>
    before[i] < 0 ? Number.NaN : Math.abs(times[i] - times[before[i]]),
  );
  const following = new Float64Array(steps.length).fill(Number.NaN);
  for (let i = 0; i < steps.length; i++) if (before[i] >= 0) following[before[i]] = steps[i];
  const stride = Math.ceil(steps.length / MAX_SAMPLED_STEPS);
  const usual = median(steps.filter((step, i) => i % stride === 0 && step > 0)) ?? Number.POSITIVE_INFINITY;
  return (i) => {
    const beside = Math.min(steps[before[i]] || Number.POSITIVE_INFINITY, following[i] || Number.POSITIVE_INFINITY);
    return steps[i] > GAP_RATIO * (Number.isFinite(beside) ? Math.max(usual, beside) : usual);
  };
}

/** Two samples for each piece of line. Lines end with their track, at a missing value, and at a gap in time. */
function trackPairs(values: ArrayLike<number>, owners?: ArrayLike<number>, times?: ArrayLike<number>): Int32Array {
  const before = predecessorsOf(values.length, owners);
  const isGap = times ? gapTest(before, times) : () => false;
  const pairs = new Int32Array(2 * values.length);
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    if (before[i] < 0 || Number.isNaN(values[i] + values[before[i]]) || isGap(i)) continue;
    pairs[count++] = before[i];
    pairs[count++] = i;
  }
  return pairs.slice(0, count);
}

interface Tracks extends Record<"x" | "y" | "values", FloatArray> {
  sphere: boolean;
  owners?: FloatArray;
  times?: FloatArray;
}

export function trackEdges({ x, y, sphere, values, owners, times }: Tracks): EdgeMesh {
  return edgeMesh({ x, y, edges: trackPairs(values, owners, times) }, sphere, "node");
}
