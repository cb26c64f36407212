const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
export const MINUS = "−";

const withMinus = (text: string): string => text.replace(/^-(?=[0.]*$)/, "").replace("-", MINUS);

export function powerOfTen(exponent: number): string {
  return `10${String(exponent)
    .replace("-", "⁻")
    .replace(/\d/g, (digit) => SUPERSCRIPTS[Number(digit)])}`;
}

export function exponentOf(value: number): number {
  return Number(value.toExponential().split("e")[1]);
}

/** Removes the binary noise from a number that is meant to be round. */
export const tidy = (value: number, digits = 15): number => Number(value.toPrecision(digits));

const isPlain = (exponent: number): boolean => exponent >= -4 && exponent < 6;

/** A number on its own, to at most `digits` significant digits. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value)) return withMinus(String(value));
  const rounded = tidy(value, digits);
  const [mantissa, exponent] = rounded.toExponential().split("e");
  const fullIsShorter = Number(exponent) > 0 && mantissa.length + 3 > Number(exponent);
  if (rounded === 0 || isPlain(Number(exponent)) || fullIsShorter) return withMinus(String(rounded));
  const factor = Math.abs(Number(mantissa)) === 1 ? mantissa.replace("1", "") : `${mantissa}×`;
  return factor.replace("-", MINUS) + powerOfTen(Number(exponent));
}

/** The place of a round number's last digit, as a power of ten. */
function lastPlace(value: number): number {
  const [mantissa, exponent] = Math.abs(value).toExponential().split("e");
  return Number(exponent) - Math.max(0, mantissa.length - 2);
}

/** Labels for values that stand together: in one notation, to one precision, and all different. */
export function formatTogether(values: number[]): string[] {
  const gaps = values.slice(1).map((value, i) => Math.abs(value - values[i]));
  const smallestGap = Math.min(...gaps.filter((gap) => gap > 0));
  const nonZero = values.filter((value) => value !== 0);
  if (!nonZero.length || !Number.isFinite(smallestGap)) return values.map((value) => formatNumber(value));
  const top = Math.max(...nonZero.map(exponentOf));
  const place = Math.max(Math.min(...nonZero.map(lastPlace)), exponentOf(tidy(smallestGap, 3)) - 2);
  if (top - Math.min(...nonZero.map(exponentOf)) > 2 && place < 0) {
    const labels = values.map((value) => formatNumber(value, 3));
    if (new Set(labels).size === labels.length) return labels;
  }
  const fullIsShorter = top > 0 && top < 21 && place < 4;
  if (isPlain(top) || fullIsShorter)
    return values.map((value) => withMinus(value.toFixed(Math.min(20, Math.max(0, -place)))));
  const decimals = Math.min(15, Math.max(0, top - place));
  const scaled = (value: number): number => Number(`${value.toExponential().split("e")[0]}e${exponentOf(value) - top}`);
  return values.map((value) =>
    value === 0 ? "0" : `${withMinus(scaled(value).toFixed(decimals))}×${powerOfTen(top)}`,
  );
}

/** A value with just the digits that tell it from its neighbour `resolution` away. */
export function formatToResolution(value: number, resolution: number): string {
  return Number.isFinite(value) && resolution > 0 ? formatNumber(roundTo(value, resolution), 17) : formatNumber(value);
}

/** The roundest number within about `resolution` of a value. */
export function roundTo(value: number, resolution: number): number {
  if (value === 0 || !(resolution > 0)) return value;
  const digits = exponentOf(value) - exponentOf(resolution) + 1;
  return digits < 1 ? 0 : tidy(value, Math.min(17, digits));
}
