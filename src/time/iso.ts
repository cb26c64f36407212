import type { Calendar, CivilDate, Instant } from "../model/time.ts";
import { civilDate, dayNumber } from "./calendar.ts";
import { parseTimestamp, type Timestamp } from "./timestamp.ts";

export const DAY_SECONDS = 86_400;

const pad = (value: number, width = 2): string => String(value).padStart(width, "0");

export function formatYear(year: number): string {
  return year < 0 ? `-${pad(-year, 4)}` : pad(year, 4);
}

export function formatDate([year, month, day]: CivilDate): string {
  return `${formatYear(year)}-${pad(month)}-${pad(day)}`;
}

/** `decimals` are the digits after the point. In a leap second, `seconds` is the one before it. */
export function formatIso(calendar: Calendar, seconds: number, decimals: string, leapSecond = false): string {
  const days = Math.floor(seconds / DAY_SECONDS);
  const ofDay = seconds - days * DAY_SECONDS;
  const clock = [Math.floor(ofDay / 3600), Math.floor(ofDay / 60) % 60, (ofDay % 60) + Number(leapSecond)];
  return `${formatDate(civilDate(calendar, days))}T${clock.map((part) => pad(part)).join(":")}${decimals && `.${decimals}`}`;
}

export function instantOf(calendar: Calendar, { date, clock, fraction }: Timestamp): Instant {
  return { seconds: dayNumber(calendar, date) * DAY_SECONDS + clock, fraction };
}

/** Reads ISO 8601 and the looser forms that UDUNITS allows. `yearZero` is false where the year before 1 is -1. */
export function parseIso(calendar: Calendar, text: string, yearZero = true): Instant | undefined {
  const timestamp = parseTimestamp(calendar, text, yearZero);
  return "doubt" in timestamp ? undefined : instantOf(calendar, timestamp);
}
