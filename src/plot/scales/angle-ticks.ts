// Angles are counted in whole thousandths of a second, so that no rounding can give 60 minutes or 60 seconds.

import type { Interval } from "../../model/transform.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import { MINUS, tidy } from "./format.ts";
import { multiples } from "./number-ticks.ts";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const WHOLE = 60 * MINUTE;
const SIXTIETHS = [1, 2, 5, 10, 15, 30];
const FINE_STEPS = [
  10,
  20,
  50,
  100,
  200,
  500,
  ...SIXTIETHS.map((n) => n * SECOND),
  ...SIXTIETHS.map((n) => n * MINUTE),
];

interface Unit {
  degrees: number;
  signs: string[];
  steps: number[];
}

export const DEGREES: Unit = {
  degrees: 1,
  signs: ["°", "′", "″"],
  steps: [...FINE_STEPS, ...[...SIXTIETHS, 45, 90].map((n) => n * WHOLE)],
};
export const HOURS: Unit = {
  degrees: 15,
  signs: ["h", "m", "s"],
  steps: [...FINE_STEPS, ...[1, 2, 3, 6].map((n) => n * WHOLE)],
};

/** The smallest round step of at least `least` degrees, in degrees. */
export function angleStep({ degrees, steps }: Unit, least: number): number {
  return ((steps.find((step) => (step / WHOLE) * degrees >= least) ?? steps[steps.length - 1]) / WHOLE) * degrees;
}

/** A smaller round step that divides a step into a few parts. */
export function minorStep({ degrees, steps }: Unit, step: number): number {
  const count = Math.round((step / degrees) * WHOLE);
  return ((steps.findLast((minor) => count % minor === 0 && count / minor >= 3) ?? count) / WHOLE) * degrees;
}

/** The size of an angle, with as many parts as tell it from one that is `resolution` degrees away. */
export function sexagesimal({ degrees, signs }: Unit, angle: number, resolution: number): string {
  const fine = (resolution / degrees) * WHOLE * (1 + 1e-9);
  const quantum = [WHOLE, MINUTE, SECOND, 100, 10].find((unit) => fine >= unit) ?? 1;
  const count = (Math.round(((Math.abs(angle) / degrees) * WHOLE) / quantum) * quantum) % ((360 / degrees) * WHOLE);
  const decimals = Math.max(0, 3 - Math.log10(quantum));
  const parts = [
    String(Math.floor(count / WHOLE)),
    String(Math.floor(count / MINUTE) % 60).padStart(2, "0"),
    ((count % MINUTE) / SECOND).toFixed(decimals).padStart(decimals ? 3 + decimals : 2, "0"),
  ];
  return parts
    .slice(0, quantum === WHOLE ? 1 : quantum === MINUTE ? 2 : 3)
    .map((part, i) => part + signs[i])
    .join("");
}

const isZero = (text: string): boolean => !/[1-9]/.test(text);

export function signedAngle(angle: number, resolution: number): string {
  const text = sexagesimal(DEGREES, angle, resolution);
  return isZero(text) ? text : `${angle < 0 ? MINUS : "+"}${text}`;
}

/** `sides` names the negative and the positive one, such as "WE". */
export function sidedAngle(angle: number, resolution: number, sides: string): string {
  const signed = wrapDegrees(angle, -180);
  const text = sexagesimal(DEGREES, signed, resolution);
  return isZero(text) || (text.startsWith("180") && isZero(text.slice(3))) ? text : text + sides[signed < 0 ? 0 : 1];
}

const COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"];

export const compassPoint = (azimuth: number): string | undefined => COMPASS[tidy(wrapDegrees(azimuth), 12) / 45];

/** The multiples of a step in an interval of at most a full turn, each direction once. */
export function anglesIn([from, to]: Interval, step: number): number[] {
  const all = multiples([from, to], step);
  return all.filter((angle) => angle - all[0] < 360 - step / 2);
}
