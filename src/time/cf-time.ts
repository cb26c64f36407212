import type { CalendarName } from "./calendar.ts";
import { splitNanoseconds } from "./cdf-time.ts";
import { DAY_SECONDS, formatIso, type Instant, parseIso } from "./iso.ts";
import { taiMinusUtc, utcDayOf } from "./leap-seconds.ts";

export interface CfTime {
  kind: "cf";
  calendar: CalendarName;
  unitNanoseconds: number;
  origin: Instant;
  /** CF's `utc` calendar, whose counts include leap seconds. */
  countsLeapSeconds: boolean;
}

const CALENDARS = new Map<string, CalendarName>([
  ["standard", "standard"],
  ["gregorian", "standard"],
  ["proleptic_gregorian", "proleptic_gregorian"],
  ["utc", "proleptic_gregorian"],
  ["tai", "proleptic_gregorian"],
  ["julian", "julian"],
  ["noleap", "noleap"],
  ["no_leap", "noleap"],
  ["365_day", "noleap"],
  ["all_leap", "all_leap"],
  ["366_day", "all_leap"],
  ["360_day", "360_day"],
]);

const DAY = DAY_SECONDS * 1e9;
const UNITS: [spelling: RegExp, nanoseconds: number][] = [
  [/^(nanosec(ond)?s?|nsecs?|ns)$/, 1],
  [/^(microsec(ond)?s?|usecs?|[uµ]s)$/, 1e3],
  [/^(millisec(ond)?s?|msecs?|ms)$/, 1e6],
  [/^(sec(ond)?s?|s)$/, 1e9],
  [/^min(ute)?s?$/, 60e9],
  [/^(hours?|hrs?|h)$/, 3600e9],
  [/^(days?|d)$/, DAY],
  [/^weeks?$/, 7 * DAY],
  [/^common_years?$/, 365 * DAY],
];
const YEAR_DAYS: Partial<Record<CalendarName, number>> = { "360_day": 360, noleap: 365, all_leap: 366 };
/** About 240 million years, where whole seconds are still exact. */
const MAX_SECONDS = 7.5e15;

/** Months and years are units only in calendars that give them one length; elsewhere writers disagree on what they mean. */
function unitNanosecondsOf(unit: string, calendar: CalendarName): number | undefined {
  if (/^months?$/.test(unit)) return calendar === "360_day" ? 30 * DAY : undefined;
  if (/^(years?|yrs?)$/.test(unit)) return (YEAR_DAYS[calendar] ?? 0) * DAY || undefined;
  return UNITS.find(([spelling]) => spelling.test(unit))?.[1];
}

const lacksYearZero = (calendar: CalendarName): boolean => calendar === "standard" || calendar === "julian";

/** Undefined where the units are not a time since a date, or the calendar has no dates. */
export function parseCfTime(units: string, calendarName = "standard"): CfTime | undefined {
  const [, unit, reference] = /^\s*(\S+)\s+(?:since|after|from)\s+(.+)$/i.exec(units) ?? [];
  const calendar = CALENDARS.get(calendarName.trim().toLowerCase());
  if (!unit || !calendar) return undefined;
  const unitNanoseconds = unitNanosecondsOf(unit.toLowerCase(), calendar);
  const origin = parseIso(calendar, reference, !lacksYearZero(calendar));
  if (!unitNanoseconds || !origin) return undefined;
  return { kind: "cf", calendar, unitNanoseconds, origin, countsLeapSeconds: /utc/i.test(calendarName) };
}

/** A float's last digits are rounding noise, so it is shown to a power of ten above its precision. */
function elapsedNanoseconds(value: number | bigint, unitNanoseconds: number): bigint {
  if (typeof value === "bigint" || Number.isInteger(value)) return BigInt(value) * BigInt(unitNanoseconds);
  const whole = Math.floor(value);
  const precision = Math.abs(value) * unitNanoseconds * Number.EPSILON;
  const finest = unitNanoseconds < 1e9 ? 1 : 1000;
  const step = Math.min(1e9, Math.max(finest, 10 ** Math.ceil(Math.log10(precision))));
  return (
    BigInt(whole) * BigInt(unitNanoseconds) + BigInt(Math.round(((value - whole) * unitNanoseconds) / step) * step)
  );
}

const originLeap = (time: CfTime): number =>
  time.countsLeapSeconds ? Math.round(taiMinusUtc(Math.floor(time.origin.seconds / DAY_SECONDS))) : 0;

/** Undefined where the value is too large to be a date. */
export function formatCfTime(time: CfTime, value: number | bigint): string | undefined {
  if (!(Math.abs((Number(value) * time.unitNanoseconds) / 1e9) < MAX_SECONDS)) return undefined;
  const elapsed = elapsedNanoseconds(value, time.unitNanoseconds) + BigInt(Math.round(time.origin.fraction * 1e9));
  const [whole, rest] = splitNanoseconds(elapsed);
  const decimals = String(rest)
    .padStart(9, "0")
    .replace(/(000)+$/, "");
  const seconds = time.origin.seconds + originLeap(time) + whole;
  if (!time.countsLeapSeconds) return formatIso(time.calendar, seconds, decimals);
  const day = utcDayOf(seconds);
  const utc = seconds - Math.round(taiMinusUtc(day));
  const leapSecond = utc >= (day + 1) * DAY_SECONDS;
  return formatIso(time.calendar, utc - Number(leapSecond), decimals, leapSecond);
}

export function cfToSeconds(time: CfTime, value: number): number {
  const seconds = time.origin.seconds + originLeap(time) + time.origin.fraction + (value * time.unitNanoseconds) / 1e9;
  return time.countsLeapSeconds ? seconds - taiMinusUtc(utcDayOf(seconds)) : seconds;
}

export function secondsToCf(time: CfTime, seconds: number): number {
  const leaps = time.countsLeapSeconds ? taiMinusUtc(Math.floor(seconds / DAY_SECONDS)) - originLeap(time) : 0;
  return ((seconds + leaps - time.origin.seconds - time.origin.fraction) * 1e9) / time.unitNanoseconds;
}
