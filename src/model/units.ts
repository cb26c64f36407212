import { degreesPer } from "./field.ts";

const LENGTHS: [RegExp, number][] = [
  [/^(m|met(er|re)s?)$/, 1],
  [/^(cm|centimet(er|re)s?)$/, 0.01],
  [/^(mm|millimet(er|re)s?)$/, 0.001],
  [/^(km|kilomet(er|re)s?)$/, 1000],
  [/^(mi|miles?)$/, 1609.344],
];
const DURATIONS: [RegExp, number][] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(h|hr|hours?)$/, 3600],
  [/^(d|days?)$/, 86_400],
  [/^(a|yr|years?)$/, 31_556_925.9747],
];
const SPEEDS: [RegExp, number][] = [
  [/^(kts?|kn|knots?)$/, 1852 / 3600],
  [/^mph$/, 1609.344 / 3600],
  [/^ms-1$/, 1],
];

const PRESSURES: [RegExp, number][] = [
  [/^(pa|pascals?)$/, 1],
  [/^(hpa|hectopascals?|mb|mbar|millibars?)$/, 100],
  [/^kpa$/, 1000],
  [/^(dbar|decibars?)$/, 1e4],
  [/^bars?$/, 1e5],
];

const sizeIn = (table: [RegExp, number][], word = ""): number | undefined =>
  table.find(([pattern]) => pattern.test(word))?.[1];

/** One spelling for such as "N/m^2" and "N m**-2". */
export const plainUnits = (units: string): string =>
  units
    .toLowerCase()
    .replace(/\*\*|[\^{}()]/g, "")
    .replace(/\s*(?:\/|\bper\b)\s*([a-z]+)(\d?)/g, (_, unit, power) => ` ${unit}-${power || 1}`)
    .replace(/[\s.*]+/g, " ")
    .trim();

/** The metres a second in a unit of speed; undefined for any other unit. */
export function metresPerSecond(units = ""): number | undefined {
  const plain = plainUnits(units);
  const [, length, duration] = plain.match(/^(\w+) (\w+)-1$/) ?? [];
  const [metres, seconds] = [sizeIn(LENGTHS, length), sizeIn(DURATIONS, duration)];
  return metres && seconds ? metres / seconds : sizeIn(SPEEDS, plain);
}

/** A capital M is a million, not a thousandth, and plain spellings have lost the difference. */
const isMega = (units: string): boolean => /^M(m|b|bar)$/.test(units.trim());

/** What turns numbers in one unit into numbers in another; undefined where that is not known. */
export function conversionFactor(from: string, to: string): number | undefined {
  if (from.trim() === to.trim()) return 1;
  if (isMega(from) || isMega(to)) return undefined;
  const [plainFrom, plainTo] = [from, to].map(plainUnits);
  const measures = [
    ...[LENGTHS, DURATIONS, PRESSURES].map((table) => (units: string) => sizeIn(table, units)),
    metresPerSecond,
    degreesPer,
  ];
  for (const measure of measures) {
    const [fromSize, toSize] = [measure(plainFrom), measure(plainTo)];
    if (fromSize && toSize) return fromSize / toSize;
  }
  const megaOrMilli = /[Mm]/g;
  return plainFrom === plainTo && `${from.match(megaOrMilli)}` === `${to.match(megaOrMilli)}` ? 1 : undefined;
}
