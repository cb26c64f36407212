import { type CalendarName, type CivilDate, civilDate, dayNumber, isValidDate } from "./calendar.ts";

export const DAY_SECONDS = 86_400;

/** Whole seconds since 1970 in some calendar, without leap seconds, and the part of a second after them. */
export interface Instant {
  seconds: number;
  fraction: number;
}

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

export function formatYear(year: number): string {
  return year < 0 ? `-${pad(-year, 4)}` : pad(year, 4);
}

export function formatDate([year, month, day]: CivilDate): string {
  return `${formatYear(year)}-${pad(month)}-${pad(day)}`;
}

/** `decimals` are the digits after the point. In a leap second, `seconds` is the one before it. */
export function formatIso(calendar: CalendarName, seconds: number, decimals: string, leapSecond = false): string {
  const days = Math.floor(seconds / DAY_SECONDS);
  const ofDay = seconds - days * DAY_SECONDS;
  const clock = [Math.floor(ofDay / 3600), Math.floor(ofDay / 60) % 60, (ofDay % 60) + Number(leapSecond)];
  return `${formatDate(civilDate(calendar, days))}T${clock.map((part) => pad(part)).join(":")}${decimals && `.${decimals}`}`;
}

const DATE = String.raw`([+-]?\d{1,7})(?:-(\d{1,2})(?:-(\d{1,2}))?)?`;
const CLOCK = String.raw`(?:(?:T|_|\s+)(\d{1,2})(?::(\d{1,2})(?::(\d{1,2})(\.\d*)?)?)?)?`;
const ZONE = String.raw`\s*(?:Z|UTC|GMT|UT)?\s*(?:([+\s-])(\d{1,2}):?(\d{2})?)?`;
const TIMESTAMP = new RegExp(`^${DATE}${CLOCK}${ZONE}$`, "i");

/** Reads ISO 8601 and the looser forms that UDUNITS allows. `yearZero` is false where the year before 1 is -1. */
export function parseIso(calendar: CalendarName, text: string, yearZero = true): Instant | undefined {
  const spelled = text
    .trim()
    .replace(/^(\d{4})(\d\d)(\d\d)(?=$|[T\s])/, "$1-$2-$3")
    .replace(/T(\d\d)(\d\d)(\d\d)/, "T$1:$2:$3")
    .replace(/^(\d{4})\/(\d+)\/(\d+)/, "$1-$2-$3");
  const match = TIMESTAMP.exec(spelled);
  if (!match) return undefined;
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = match.slice(1, 7).filter(Boolean).map(Number);
  const date: CivilDate = [year < 0 && !yearZero ? year + 1 : year, month, day];
  if (!isValidDate(calendar, date) || hour > 24 || minute > 59 || second > 60) return undefined;
  const [decimals = "", sign, zoneHours = "0", zoneMinutes = "0"] = match.slice(7);
  const zone = (sign === "-" ? -1 : 1) * (Number(zoneHours) * 3600 + Number(zoneMinutes) * 60);
  const seconds = dayNumber(calendar, date) * DAY_SECONDS + hour * 3600 + minute * 60 + second - zone;
  return { seconds, fraction: Number(`0${decimals}`) };
}
