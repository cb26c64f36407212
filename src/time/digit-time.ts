import type { Calendar, CivilDate, DigitTime } from "../model/time.ts";
import { dayNumber, isValidDate, monthsLater } from "./calendar.ts";
import { DAY_SECONDS } from "./iso.ts";

/** Each field after the year takes two digits. */
const FIELDS = ["year", "month", "day", "hour", "minute", "second"] as const;
const SPELLINGS = ["yyyy", "mm", "dd", "hh", "mm", "ss"];
const DIRECTIVES = ["%Y", "%m", "%d", "%H", "%M", "%S"];
const MAX_YEAR = 9999;

/** Reads `yyyymmdd` and its kin, and CDO's absolute times, such as `day as %Y%m%d.%f`. */
export function parseDigitUnits(units: string): Pick<DigitTime, "last" | "fractional"> | undefined {
  if (/^yyyyddd$/i.test(units)) return { last: "ordinal", fractional: false };
  const [, directives, decimals] = /^\w+ as ((?:%[A-Za-z])+?)(\.%f)?$/.exec(units) ?? [];
  const [, letters, dayPart] = /^([a-z]+)(\.fraction_of_day)?$/.exec(units.toLowerCase()) ?? [];
  const last = FIELDS.find(
    (_, i) => DIRECTIVES.slice(0, i + 1).join("") === directives || SPELLINGS.slice(0, i + 1).join("") === letters,
  );
  if (!last || (dayPart && last !== "day")) return undefined;
  return { last, fractional: Boolean(decimals ?? dayPart) };
}

/** Year, month, day, hour, minute and second. */
function fieldsOf(whole: number, count: number): number[] {
  return FIELDS.map((_, i) => {
    if (i >= count) return i < 3 ? 1 : 0;
    const leading = Math.floor(whole / 100 ** (count - 1 - i));
    return i ? leading % 100 : leading;
  });
}

function ordinalToSeconds(calendar: Calendar, value: number): number {
  const [year, day] = [Math.floor(value / 1000), value % 1000];
  const days = dayNumber(calendar, [year, 1, day]);
  return day >= 1 && year <= MAX_YEAR && days < dayNumber(calendar, [year + 1, 1, 1]) ? days * DAY_SECONDS : Number.NaN;
}

function periodSeconds({ calendar, last }: DigitTime, date: CivilDate): number {
  if (last !== "year" && last !== "month")
    return DAY_SECONDS / ({ hour: 24, minute: 1440, second: DAY_SECONDS }[last as string] ?? 1);
  return (dayNumber(calendar, monthsLater(date, last === "year" ? 12 : 1)) - dayNumber(calendar, date)) * DAY_SECONDS;
}

/** Whole seconds since 1970; NaN where the digits spell no date. */
export function digitsToSeconds(time: DigitTime, value: number): number {
  const { calendar, last, fractional } = time;
  const whole = Math.floor(value);
  if (!(value >= 0 && value < Number.MAX_SAFE_INTEGER) || (value !== whole && !fractional)) return Number.NaN;
  if (last === "ordinal") return ordinalToSeconds(calendar, whole);
  const [year, month, day, hour, minute, second] = fieldsOf(whole, FIELDS.indexOf(last) + 1);
  const date: CivilDate = [year, month, day];
  const clock = hour * 3600 + minute * 60 + second;
  // CDO's forms name their fields, so only for the others does a long year mean that the units are wrong.
  const tooLong = year > (fractional ? 1e8 : MAX_YEAR);
  if (tooLong || clock > DAY_SECONDS || minute > 59 || second > 59 || !isValidDate(calendar, date)) return Number.NaN;
  return dayNumber(calendar, date) * DAY_SECONDS + clock + Math.round((value - whole) * periodSeconds(time, date));
}
