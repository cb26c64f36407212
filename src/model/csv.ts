import { type Datum, datumText } from "./datum.ts";

/** Spreadsheets run a cell that starts with one of these, unless it is a plain number. */
const FORMULA_START = /^\s*[=+\-@]|^[\t\r]/;
const NUMBER = /^[+-]?(\d+\.?\d*(e[+-]?\d+)?|Infinity)$|^-\d+-\d\d-\d\dT[\d:.]+$/i;

function csvCell(datum: Datum, separator = ","): string {
  if (datum === null) return "";
  const text = datumText(datum);
  if (typeof datum === "number") return text;
  const safe = FORMULA_START.test(text) && !NUMBER.test(text) ? `'${text}` : text;
  return /["\r\n]/.test(safe) || safe.includes(separator) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

export function csvRow(cells: Datum[], separator = ","): string {
  return cells.map((cell) => csvCell(cell, separator)).join(separator);
}
