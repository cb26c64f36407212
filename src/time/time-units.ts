import type { Calendar, CalendarName, DefinedCalendar, StatedTime } from "../model/time.ts";
import { isValidDate, monthsLater } from "./calendar.ts";
import { parseDigitUnits } from "./digit-time.ts";
import { instantOf } from "./iso.ts";
import { type Doubt, parseTimestamp, type Timestamp } from "./timestamp.ts";

const CALENDARS: [spelling: RegExp, name: CalendarName][] = [
  [/^(standard|gregorian)$/, "standard"],
  [/^(proleptic[_ ]gregorian|iso8601|utc|tai)$/, "proleptic_gregorian"],
  [/^julian$/, "julian"],
  [/^(no_?leap|365(_days?)?)$/, "noleap"],
  [/^(all_leap|366(_days?)?)$/, "all_leap"],
  [/^(360(_days?)?|thirty_day_months)$/, "360_day"],
];

const DAY = 86_400e9;
const FIXED_UNITS: [spelling: RegExp, nanoseconds: number][] = [
  [/^(nanosec(ond)?s?|nsecs?|ns)$/i, 1],
  [/^(microsec(ond)?s?|[uµμ]secs?|[uµμ]s)$/i, 1e3],
  [/^(millisec(ond)?s?|msec(ond)?s?|ms)$/i, 1e6],
  [/^(centisec(ond)?s?|cs)$/i, 1e7],
  [/^(decisec(ond)?s?|ds)$/i, 1e8],
  [/^(sec(ond)?s?|s)$/i, 1e9],
  [/^(kilosec(ond)?s?|ks)$/i, 1e12],
  [/^megasec(ond)?s?$/i, 1e15],
  [/^min(ute)?s?$/i, 60e9],
  [/^(hours?|hrs?|h)$/i, 3600e9],
  [/^(days?|d)$/i, DAY],
  [/^weeks?$/i, 7 * DAY],
  [/^fortnights?$/i, 14 * DAY],
  [/^common_years?$/i, 365 * DAY],
  [/^leap_years?$/i, 366 * DAY],
  [/^julian_years?$/i, 365.25 * DAY],
  [/^gregorian_years?$/i, 31_556_952e9],
];
const MONTH_UNITS: [spelling: RegExp, months: number][] = [
  [/^(calendar[_ ])?months?$/i, 1],
  [/^(calendar[_ ])?(years?|yrs?)$/i, 12],
];
const YEAR_DAYS = new Map<Calendar, number>([
  ["360_day", 360],
  ["noleap", 365],
  ["all_leap", 366],
]);

const SINCE = /^(?:(\d+(?:\.\d+)?(?:e[+-]?\d+)?) ?)?(.+?)(?: (since|after|from|ref) | ?@ ?)(.+)$/i;

const tidied = (units: string): string =>
  units
    .trim()
    .replace(/\s+/g, " ")
    .replace(/_since_/i, " since ");

/** Of "days since 2000-01-01", "days". */
export function durationUnitsOf(timeUnits: string): string | undefined {
  const [, factor, unit] = SINCE.exec(tidied(timeUnits)) ?? [];
  return factor ? `${factor} ${unit}` : unit;
}
/** Units that mean to spell a date in digits. */
const DIGITS = /^(yy(yy)?(mm|ddd)[a-z._]*|\w+ as %.*)$/i;

const sizeIn = (units: [RegExp, number][], unit: string): number | undefined =>
  units.find(([spelling]) => spelling.test(unit))?.[1];

const calendarFor = (stated: string | DefinedCalendar): Calendar | undefined =>
  typeof stated === "string" ? CALENDARS.find(([spelling]) => spelling.test(stated.trim().toLowerCase()))?.[1] : stated;

const unknownCalendar = (stated: string | DefinedCalendar): Doubt => ({
  doubt: `the calendar "${stated}" has no known dates`,
});

/** Months and years have one length only in a model's calendar. Elsewhere they are counted on the calendar. */
function monthsSince(calendar: Calendar, unitMonths: number, origin: Timestamp): StatedTime | Doubt {
  const period = unitMonths % 12 ? "month" : "year";
  const yearDays = period === "year" || calendar === "360_day" ? YEAR_DAYS.get(calendar) : undefined;
  if (yearDays) {
    const unitNanoseconds = Math.round((unitMonths * yearDays) / 12) * DAY;
    return {
      kind: "cf",
      calendar,
      unitNanoseconds,
      origin: instantOf(calendar, origin),
      countsLeapSeconds: false,
      period,
    };
  }
  const { date, clock } = origin;
  const steps = Array.from({ length: 12 }, (_, i) => monthsLater(date, (i + 1) * unitMonths));
  const lacksTheDay = steps.some((later) => !isValidDate(calendar, later));
  if (lacksTheDay) return { doubt: `it has two readings, since not every ${period} has that day` };
  return { kind: "months", calendar, unitMonths, date, clock };
}

/** Undefined for units that do not mean to give dates. */
export function parseTimeUnits(written: string, stated: string | DefinedCalendar): StatedTime | Doubt | undefined {
  const units = tidied(written);
  const digits = parseDigitUnits(units);
  if (digits) {
    const calendar = calendarFor(stated);
    return calendar ? { kind: "digits", calendar, ...digits } : unknownCalendar(stated);
  }
  if (DIGITS.test(units)) return { doubt: "its digits are not known to spell one date" };

  const [, factor = "1", unit, word, reference] = SINCE.exec(units) ?? [];
  if (!unit) return /\bsince/i.test(units) ? { doubt: "it is not a unit since a date" } : undefined;
  const [nanoseconds, months] = [FIXED_UNITS, MONTH_UNITS].map((sizes) => sizeIn(sizes, unit));
  const size = Number(factor) * (nanoseconds ?? months ?? 0);
  // These words also follow units that are no times, as in "K @ 273.15" and "mm since the last reset".
  const meansDates =
    word?.toLowerCase() === "since" ? size || /\d{4}|\d-\d/.test(reference) : size && /\d/.test(reference);
  if (!meansDates) return undefined;
  if (/^Ms(ec)?$/.test(unit)) return { doubt: "it has two readings: megaseconds to UDUNITS, milliseconds to cftime" };
  if (!Number.isInteger(size) || size < 1) return { doubt: "its unit of time is not understood" };

  const calendar = calendarFor(stated);
  if (!calendar) return unknownCalendar(stated);
  const origin = parseTimestamp(calendar, reference, calendar !== "standard" && calendar !== "julian");
  if ("doubt" in origin) return origin;
  if (months) return monthsSince(calendar, size, origin);
  const countsLeapSeconds = /^\s*utc\s*$/i.test(String(stated));
  return { kind: "cf", calendar, unitNanoseconds: size, origin: instantOf(calendar, origin), countsLeapSeconds };
}
