// Between which samples of the second field each sample of the first lies.
import { bisectRight } from "d3-array";
import type { Alignment } from "../../model/recipe.ts";
import { type AxisPair, TURN } from "./axes.ts";

/** A step of more than this many usual ones is a gap. */
const LONG_STEP = 1.5;
export const NOWHERE = -1;

/** For each of the first's indices, two of the second's and the share of `upper`. Both are `NOWHERE` for no value. */
export interface Brackets {
  lower: Int32Array;
  upper: Int32Array;
  weight: Float64Array;
}

export interface Placing extends Brackets {
  /** How many lie beyond the ends, in gaps, and between two samples. */
  outside: number;
  inGaps: number;
  between: number;
  /** The longest way to a nearest sample. */
  farthest: number;
}

type Sample = { at: number; index: number };

const turned = (angle: number): number => angle - TURN * Math.floor(angle / TURN);

/** From the end of the widest gap, once round the circle. The first comes again where that gap is a step like the others. */
function roundTheCircle(samples: Sample[], tolerance: number): Sample[] {
  const ring = samples.map(({ at, index }) => ({ at: turned(at), index })).sort((a, b) => a.at - b.at);
  const after = (list: Sample[], i: number): number => (list[i + 1]?.at ?? list[0].at + TURN) - list[i].at;
  // A grid may hold its seam twice.
  const distinct = ring.filter((_, i) => after(ring, i) > tolerance);
  const gaps = distinct.map((_, i) => after(distinct, i));
  const [widest, next = 0] = gaps.toSorted((a, b) => b - a);
  const start = gaps.indexOf(widest) + 1;
  const count = distinct.length + (distinct.length > 2 && widest <= LONG_STEP * next ? 1 : 0);
  return Array.from({ length: count }, (_, i) => {
    const { at, index } = distinct[(start + i) % distinct.length];
    return { at: at + TURN * Math.floor((start + i) / distinct.length), index };
  });
}

/** A text says why there are none. With "exact", nothing lies between two samples. */
export function bracketsOf({ ours, theirs, tolerance, kind }: AxisPair, method: Alignment | "exact"): Placing | string {
  const known = Array.from(theirs, (at, index) => ({ at, index })).filter(({ at }) => Number.isFinite(at));
  if (!known.length) return "the second has no values of it";
  known.sort((a, b) => a.at - b.at);
  if (known.some(({ at }, i) => at === known[i + 1]?.at)) return "the second has one of its values twice";
  const samples = kind === "longitude" ? roundTheCircle(known, tolerance) : known;
  const places = Float64Array.from(samples, ({ at }) => at);
  const steps = places.slice(1).map((at, i) => at - places[i]);
  steps.sort();
  const usual = steps[(steps.length - 1) >> 1];
  const lower = new Int32Array(ours.length).fill(NOWHERE);
  const placing = { lower, upper: lower.slice(), weight: new Float64Array(ours.length) };
  const tally = { outside: 0, inGaps: 0, between: 0, farthest: 0 };
  const take = (i: number, from: number, to = from, weight = 0): void => {
    [lower[i], placing.upper[i], placing.weight[i]] = [samples[from].index, samples[to].index, weight];
  };
  for (const [i, value] of ours.entries()) {
    const at = kind === "longitude" ? places[0] - tolerance + turned(value - places[0] + tolerance) : value;
    const above = bisectRight(places, at);
    const [back, ahead] = [at - (places[above - 1] ?? -Infinity), (places[above] ?? Infinity) - at];
    const [nearest, distance] = back <= ahead ? [above - 1, back] : [above, ahead];
    const isGap = kind === "time" && back + ahead > LONG_STEP * usual;
    if (distance <= tolerance) take(i, nearest);
    else if (!Number.isFinite(back + ahead) || method === "exact") tally.outside++;
    else if (isGap && (method === "linear" || distance > usual / 2)) tally.inGaps++;
    else {
      if (method === "linear") take(i, above - 1, above, back / (back + ahead));
      else take(i, nearest);
      tally.between++;
      tally.farthest = Math.max(tally.farthest, distance);
    }
  }
  return { ...placing, ...tally };
}
