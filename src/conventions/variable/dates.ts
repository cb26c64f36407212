import { type Attributed, attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { numberDatum } from "../../model/datum.ts";
import type { Quantity } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { DefinedCalendar, StatedTime, TimeEncoding } from "../../model/time.ts";
import type { FloatArray } from "../../model/values.ts";
import { calendarName } from "../../time/calendar.ts";
import { CDF_TIME_NAMES } from "../../time/cdf-time.ts";
import { isDate } from "../../time/encoding.ts";
import { parseTimeUnits } from "../../time/time-units.ts";

/** Beyond this, a float32 holds only every second whole number. */
const FLOAT32_WHOLE = 2 ** 24;

interface Dating {
  time?: TimeEncoding;
  note: Note;
}

const isCount = (value: number, most: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;

/** Undefined where the attributes do not make a calendar. */
function definedCalendar(node: Attributed): DefinedCalendar | undefined {
  const monthLengths = numbersIn(attribute(node, "month_lengths")).map(Number);
  const [year, month = 2] = ["leap_year", "leap_month"].map((name) => numberOf(node, name));
  if (monthLengths.length !== 12 || !monthLengths.every((length) => isCount(length, 1e6))) return undefined;
  if (year === undefined) return { monthLengths };
  return Number.isInteger(year) && isCount(month, 12) ? { monthLengths, leap: { year, month } } : undefined;
}

function statedCalendar(node: Attributed): string | DefinedCalendar | undefined {
  if (attribute(node, "month_lengths")) return definedCalendar(node) ?? "month_lengths";
  return textOf(node, "calendar", "calendar_type") ?? numberOf(node, "calendar")?.toString();
}

export const statesDates = (units: string): boolean => parseTimeUnits(units, "standard") !== undefined;

export const staysNumbers = (path: string, units: string | undefined, why: string): Note =>
  warning(`${path} in "${units}" stays numbers: ${why}`);

/** What a dataset's type, units and calendar say of dates; undefined where they do not speak of any. */
export function datingOf(
  node: Attributed,
  { path, type }: Pick<Quantity, "path" | "type">,
  units?: string,
): Dating | undefined {
  if (type.class === "time")
    return { time: { kind: type.kind }, note: reason(`time: ${path}, by its type ${CDF_TIME_NAMES[type.kind]}`) };
  if (!units || !isNumeric(type)) return undefined;
  const calendar = statedCalendar(node);
  const time = parseTimeUnits(units, calendar ?? "standard");
  if (!time) return undefined;
  if (/^none$/i.test(String(calendar)))
    return { note: reason(`time: ${path} has no dates, as its calendar is "none"`) };
  if ("doubt" in time) return { note: staysNumbers(path, units, time.doubt) };
  const named = `the ${calendarName(calendar ?? "standard")} calendar${calendar ? "" : ", as it names none"}`;
  return { time, note: reason(`time: ${path}, by its units "${units}", in ${named}`) };
}

/** Why the values of a count of months, or of digits, are no dates after all. */
export function doubtOfValues(time: StatedTime, values: FloatArray): string | undefined {
  const rounded =
    time.kind === "digits" && values instanceof Float32Array && values.some((value) => value > FLOAT32_WHOLE);
  if (rounded) return "a float32 cannot hold so many digits";
  const stray = values.find((value) => !Number.isNaN(value) && !isDate(time, value));
  if (stray === undefined) return undefined;
  const shown = numberDatum(stray, values instanceof Float32Array);
  const isPart = time.kind === "months" && !Number.isInteger(stray);
  return isPart ? `${shown} has two readings, since months and years differ in length` : `${shown} is no date`;
}
