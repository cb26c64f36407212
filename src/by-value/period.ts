import { DataError } from "../model/errors.ts";
import type { Calendar } from "../model/time.ts";
import { dayNumber, monthsLater } from "../time/calendar.ts";
import { DAY_SECONDS, instantOf } from "../time/iso.ts";
import { parseTimestamp } from "../time/timestamp.ts";

/** What a typed value covers: from `start` up to but without `end`. They are equal for a number or an instant. */
export interface Period {
  start: number;
  end: number;
  /** A time of day is an instant where it stands alone. */
  hasClock?: boolean;
}

const DATE =
  /^(?:-?\d{4}|-?\d{1,7}(-\d\d?)(?:(-\d\d?)(?:[T_ ](\d\d?)(:\d\d)?(:\d\d)?(\.\d+)?\s*(?:Z|UTC|[+-]\d\d(?::?\d\d)?)?)?)?)$/i;

/** In seconds since 1970 of the calendar. */
export function periodOfText(calendar: Calendar, typed: string): Period {
  const text = typed.replace(/^(\d{4})(\d\d)(\d\d)?$/, (_, ...parts) => parts.slice(0, 3).filter(Boolean).join("-"));
  const [matched, month, day, hour, minute, second, decimals] = DATE.exec(text) ?? [];
  if (!matched) throw new DataError(`"${typed}" is not a date such as 2020, 2020-06, 2020-06-15 or 2020-06-15T12:00`);
  const timestamp = parseTimestamp(calendar, text, true);
  if ("doubt" in timestamp) throw new DataError(timestamp.doubt);
  const { seconds, fraction } = instantOf(calendar, timestamp);
  const start = seconds + fraction;
  if (hour) return { start, end: start + (decimals ? 0 : second ? 1 : minute ? 60 : 3600), hasClock: true };
  if (day) return { start, end: start + DAY_SECONDS };
  return { start, end: dayNumber(calendar, monthsLater(timestamp.date, month ? 1 : 12)) * DAY_SECONDS };
}
