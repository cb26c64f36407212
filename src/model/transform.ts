export const TRANSFORM_KINDS = ["linear", "log", "symlog", "reciprocal"] as const;
type TransformKind = (typeof TRANSFORM_KINDS)[number];

export type Interval = [number, number];

/** A rising function that straightens a scale; NaN outside its domain. */
export interface Transform {
  kind: TransformKind;
  /** Where a symmetric log turns from linear to logarithmic. */
  threshold: number;
  forward(value: number): number;
  inverse(value: number): number;
}

export function transformOf(kind: TransformKind, threshold = 1): Transform {
  const pairs: Record<TransformKind, [Transform["forward"], Transform["inverse"]]> = {
    linear: [(value) => value, (value) => value],
    log: [(value) => (value > 0 ? Math.log10(value) : Number.NaN), (value) => 10 ** value],
    symlog: [(value) => Math.asinh(value / threshold), (value) => Math.sinh(value) * threshold],
    reciprocal: [(value) => (value > 0 ? -1 / value : Number.NaN), (value) => (value < 0 ? -1 / value : Number.NaN)],
  };
  const [forward, inverse] = pairs[kind];
  return { kind, threshold, forward, inverse };
}

export const LINEAR = transformOf("linear");

export const needsPositive = ({ kind }: Transform): boolean => kind === "log" || kind === "reciprocal";

export const ascending = ([a, b]: Interval): Interval => (a <= b ? [a, b] : [b, a]);
export const reversed = ([a, b]: Interval): Interval => [b, a];

/** The value a share of the way along an interval, as the transform sees it. */
export function along({ forward, inverse }: Transform, [from, to]: Interval, share: number): number {
  return inverse(forward(from) * (1 - share) + forward(to) * share);
}

/** An interval of some width around a single value. */
export function widened([low, high]: Interval, transform: Transform): Interval {
  if (low !== high) return [low, high];
  if (needsPositive(transform)) return [low / 2, high * 2];
  const margin = Math.abs(low) > 1e12 || (low !== 0 && Math.abs(low) < 1) ? Math.abs(low) / 10 : 1;
  return [low - margin, high + margin];
}
