import { Decimal, LEAST_WITH_SIX_DIGITS } from "./decimal.ts";
import type { FloatArray } from "./values.ts";

/** An element in the form that JSON and tables show, with nothing lost. */
export type Datum = number | string | boolean | null | Datum[] | { [member: string]: Datum };

/** Many data that are all numbers or missing, without an object for each. */
export interface PlainData {
  length: number;
  values: FloatArray;
  /** They are shown with the digits of a float32. */
  single: boolean;
  /** Tells a missing value from a stored NaN, which are alike in `values`. */
  isMissing(position: number): boolean;
}

const decimal = new Decimal();

/** The shortest decimal that reads back as the same float32. */
export function shortestFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const size = decimal.ofSingle(Math.abs(value)) ? decimal.value : Number.NaN;
  if (size > 0) return value < 0 ? -size : size;
  for (let digits = Math.abs(value) < LEAST_WITH_SIX_DIGITS ? 1 : 6; digits < 9; digits++) {
    const rounded = Number(value.toPrecision(digits));
    if (Math.fround(rounded) === value) return rounded;
  }
  return Number(value.toPrecision(9));
}

export function numberDatum(value: number | bigint, single = false): number | string {
  if (typeof value === "bigint") return value > 2n ** 53n || value < -(2n ** 53n) ? String(value) : Number(value);
  if (!Number.isFinite(value)) return String(value);
  return single ? shortestFloat32(value) : value;
}

/** JSON that keeps the sign of zero. */
export function datumJson(datum: Datum): string {
  if (typeof datum === "number")
    return Object.is(datum, -0) ? "-0.0" : Math.abs(datum) >= 1e16 ? datum.toExponential() : String(datum);
  if (datum === null || typeof datum !== "object") return JSON.stringify(datum);
  if (Array.isArray(datum)) return `[${datum.map(datumJson).join(", ")}]`;
  return `{${Object.entries(datum)
    .map(([name, part]) => `${JSON.stringify(name)}: ${datumJson(part)}`)
    .join(", ")}}`;
}

export function datumText(datum: Datum): string {
  return typeof datum === "string" ? datum : datumJson(datum);
}
