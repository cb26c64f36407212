// What stands for many samples.

import type { FloatArray } from "../model/values.ts";

export const STATISTICS = ["mean", "min", "max", "commonest"] as const;

export interface Rule {
  statistic: (typeof STATISTICS)[number];
  /** A full turn, for angles: the mean of 359° and 1° is not 180°. */
  period?: number;
}

/** Values in rows. */
export interface Table {
  values: FloatArray;
  columns: number;
}

/** A sample that stands far above or below all that is around its cell. */
export interface Peak {
  column: number;
  row: number;
  value: number;
  high: boolean;
  /** Its place in the dataset, where its cell has other samples too. */
  index?: number[];
}

/** Of the finite values only. */
export interface Extent {
  count: number;
  min: number;
  max: number;
  minPositive: number;
  /** Some of the others are infinite, not missing. */
  infinite?: boolean;
}

export interface Summary {
  /** One for each block; NaN where it has no finite sample. */
  values: FloatArray;
  peaks: Peak[];
  /** The lowest and the highest sample; none where all are equal. */
  ends: Peak[];
  /** Of the samples, not of the blocks. `sample` is an even choice of them, in rising order. */
  statistics: Extent & { sample: Float64Array };
}

/** Angles within half a turn need no circle, and those that span more than one, as an unwrapped phase does, lie on none. */
export const goesRound = ({ min, max }: Extent, period: number): boolean =>
  max - min > period / 2 && max - min < 1.01 * period;

/** An angle, moved by whole turns to where the samples are. */
export function turnedInto(angle: number, { min, max }: Extent, period: number): number {
  const turned = angle - period * Math.round((angle - (min + max) / 2) / period);
  return Math.max(min, Math.min(max, angle >= min && angle <= max ? angle : turned));
}

const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;

/** The `i`th of an even choice among `count` places. Golden-ratio steps cannot lock onto a grid's rows, as a fixed stride can. */
export const evenPick = (i: number, count: number): number => Math.floor(((i * GOLDEN_RATIO) % 1) * count);
