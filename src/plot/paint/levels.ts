import { range } from "d3-array";
import { DataError } from "../../model/errors.ts";
import { along, type Interval, type Transform } from "../../model/transform.ts";
import { type Levels, MAX_LEVELS } from "../document/settings.ts";
import { exponentOf, tidy } from "../scales/format.ts";
import { multiples, roundValues } from "../scales/number-ticks.ts";
import { percentile, type Statistics } from "./statistics.ts";

const AUTOMATIC_COUNT = 14;
/** Roundest first. */
const STEP_MANTISSAS = [1, 5, 2, 2.5, 4, 3, 1.5, 6, 8, 1.2, 7.5, 7, 9, 3.5, 4.5, 1.25, 1.4, 1.6, 1.8];

const strictlyInside = (values: number[], [low, high]: Interval): number[] =>
  values.filter((value) => value > low && value < high);

function exactCount(interval: Interval, count: number, transform: Transform): number[] {
  const even = (i: number): number => along(transform, interval, (i + 1) / (count + 1));
  const exponent = exponentOf(even(0) - interval[0]);
  const candidates =
    transform.kind === "linear"
      ? STEP_MANTISSAS.flatMap((mantissa) => [-1, 0, 1].map((shift) => Number(`${mantissa}e${exponent + shift}`)))
          .filter((step) => Math.abs((interval[1] - interval[0]) / step - count - 0.5) <= 1)
          .map((step) => multiples(interval, step))
      : [roundValues(interval, count + 1, transform)];
  const round = candidates.map((values) => strictlyInside(values, interval)).find(({ length }) => length === count);
  if (round) return round;
  if (transform.kind === "linear") {
    const unit = Number(`1e${exponent - (count > 20 ? 3 : 1)}`);
    const step = Math.round((even(0) - interval[0]) / unit) * unit;
    const first = Math.round((along(transform, interval, 0.5) - (step * (count - 1)) / 2) / unit) * unit;
    return range(count).map((i) => tidy(Math.round((first + i * step) / unit) * unit));
  }
  return range(count).map((i) => {
    const gap = Math.min(even(i) - even(i - 1), even(i + 1) - even(i));
    return tidy(even(i), Math.max(1, Math.min(15, exponentOf(even(i)) - exponentOf(gap) + 2)));
  });
}

function stepped(interval: Interval, step: number, { kind }: Transform): number[] {
  // On a logarithmic scale a step counts decades.
  const [low, high] = kind === "log" ? interval.map(Math.log10) : interval;
  if ((high - low) / step > MAX_LEVELS)
    throw new DataError(
      `a step of ${step} would give ${Math.round((high - low) / step)} levels; the limit is ${MAX_LEVELS}`,
    );
  return multiples([low, high], step).map((value) => (kind === "log" ? tidy(10 ** value, 12) : value));
}

/** The levels in rising order. Those that follow from the range lie strictly inside it, so that no band is empty. */
export function levelsOf(
  levels: Levels,
  interval: Interval,
  statistics: Statistics,
  transform: Transform,
  automaticCount = AUTOMATIC_COUNT,
): number[] {
  const chosen = ((): number[] => {
    if (levels.by === "list") return levels.values;
    if (levels.by === "percentiles") return levels.values.map((percent) => percentile(statistics, percent, transform));
    if (!(interval[1] > interval[0])) return [];
    if (levels.by === "count") return exactCount(interval, levels.count, transform);
    if (levels.by === "step") return strictlyInside(stepped(interval, levels.step, transform), interval);
    return strictlyInside(roundValues(interval, automaticCount, transform), interval);
  })();
  return [...new Set(chosen)].filter((level) => Number.isFinite(transform.forward(level))).sort((a, b) => a - b);
}
