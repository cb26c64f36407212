import { range, tickStep } from "d3-array";
import { along, ascending, type Interval, type Transform } from "../../model/transform.ts";
import { exponentOf, formatNumber, formatTogether, powerOfTen, tidy } from "./format.ts";

export interface Tick {
  value: number;
  /** A minor tick has none. */
  label?: string;
  /** A second line, such as the date under a time of day. */
  context?: string;
}

/** The multiples of `step` in an interval. */
export function multiples([low, high]: Interval, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length: count > 0 ? count : 0 }, (_, i) => tidy((first + i) * step) + 0);
}

/** 1, 2 or 5 times a power of ten, for about `count` steps. */
export function roundStep([low, high]: Interval, count: number): number {
  // Scaling first keeps spans near the limits of a double from overflowing.
  const exponent = exponentOf(high / 2 - low / 2);
  return Number(`${tickStep(0, ((high / 2 - low / 2) / 10 ** exponent) * 2, Math.max(1, count))}e${exponent}`);
}

const power = (exponent: number, mantissa = 1): number => Number(`${mantissa}e${exponent}`);

function decadeValues([low, high]: Interval, mantissas: number[], every = 1): number[] {
  return range(Math.floor(exponentOf(low) / every) * every, exponentOf(high) + 1, every)
    .flatMap((exponent) => mantissas.map((mantissa) => power(exponent, mantissa)))
    .filter((value) => value >= low * (1 - 1e-12) && value <= high * (1 + 1e-12));
}

function logValues(interval: Interval, count: number): number[] {
  const decades = Math.log10(interval[1]) - Math.log10(interval[0]);
  if (decades < 0.8) return multiples(interval, roundStep(interval, count));
  const mantissas = [
    [1, 1.5, 2, 3, 5, 7],
    [1, 2, 5],
    [1, 3],
  ].find(({ length }) => length * decades <= count * 1.1) ?? [1];
  return decadeValues(interval, mantissas, decades > count * 1.3 ? roundStep([0, decades], count * 0.8) : 1);
}

/** Even places along the scale, each moved to the roundest number nearby. */
function nearestRoundValues(interval: Interval, count: number, transform: Transform): number[] {
  const values = range(count + 1).flatMap((i) => {
    const [from, to] = [i - 0.35, i + 0.35].map((at) =>
      along(transform, interval, Math.max(0, Math.min(1, at / count))),
    );
    if (from <= 0 && to >= 0) return [0];
    const centre = along(transform, interval, i / count);
    for (let exponent = exponentOf(Math.max(-from, to)); exponent > -330; exponent--)
      for (const step of [power(exponent), power(exponent - 1, 5)]) {
        const inside = multiples([from, to], step).filter((value) => value >= from && value <= to);
        const simplest = inside.find((value) => Math.abs(value) === step);
        if (inside.length) return [simplest ?? inside.sort((a, b) => Math.abs(a - centre) - Math.abs(b - centre))[0]];
      }
    return [];
  });
  return [...new Set(values)];
}

/** About `count` round values that lie evenly along a scale. */
export function roundValues(domain: Interval, count: number, transform: Transform): number[] {
  const interval = ascending(domain);
  if (!(interval[1] > interval[0])) return [];
  if (transform.kind === "linear") return multiples(interval, roundStep(interval, count));
  if (transform.kind === "log") return logValues(interval, count);
  if (transform.kind === "symlog" && interval[0] <= 0 && interval[1] >= 0) {
    const reach = Math.max(-interval[0], interval[1]);
    const share = transform.forward(reach) / (transform.forward(interval[1]) - transform.forward(interval[0]));
    const side = reach > 3 * transform.threshold ? logValues([transform.threshold, reach], count * share * 0.8) : [];
    const mirrored = [...side.map((value) => -value).reverse(), 0, ...side];
    if (side.length) return mirrored.filter((value) => value >= interval[0] && value <= interval[1]);
  }
  return nearestRoundValues(interval, Math.max(2, Math.round(count)), transform);
}

export function labelsFor(values: number[], transform: Transform): string[] {
  if (transform.kind === "linear") return formatTogether(values);
  const allPowers = values.every((value) => value > 0 && value === power(exponentOf(value)));
  if (allPowers && values.some((value) => value > 1000 || value < 0.01))
    return values.map((value) => powerOfTen(exponentOf(value)));
  const short = values.map((value) => formatNumber(value, 3));
  return new Set(short).size === short.length ? short : formatTogether(values);
}

function minorValues(interval: Interval, majors: number[], transform: Transform): number[] {
  if (transform.kind === "log") return interval[1] / interval[0] < 1e12 ? decadeValues(interval, range(1, 10)) : [];
  if (transform.kind !== "linear" || majors.length < 2) return [];
  const step = tidy(majors[1] - majors[0], 1);
  return multiples(interval, step / (step.toExponential().startsWith("2") ? 4 : 5));
}

/** With `wholeOnly`, for indices, no tick falls between two integers. */
export function numberTicks(domain: Interval, count: number, transform: Transform, wholeOnly = false): Tick[] {
  const allowed = (value: number): boolean => !wholeOnly || Number.isInteger(value);
  const majors = roundValues(domain, count, transform).filter(allowed);
  const labels = labelsFor(majors, transform);
  const minors = minorValues(ascending(domain), majors, transform).filter(
    (value) => allowed(value) && !majors.includes(value),
  );
  return [...majors.map((value, i) => ({ value, label: labels[i] })), ...minors.map((value) => ({ value }))];
}
