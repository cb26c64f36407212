import type { Calendar, CivilDate } from "../model/time.ts";
import { calendarName, isValidDate } from "./calendar.ts";

export const MONTH_NAMES = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export interface Timestamp {
  date: CivilDate;
  /** Whole seconds after that date began in UTC. A zone can put them outside the day. */
  clock: number;
  fraction: number;
}

/** Why a text is not taken for a time, as the end of a sentence about it. */
export interface Doubt {
  doubt: string;
}

const UNKNOWN: Doubt = { doubt: "its date is not understood" };
const twoReadings = (readings: string): Doubt => ({ doubt: `it has two readings: ${readings}` });

const MONTH = `(?:${MONTH_NAMES.join("|")})[a-z]*`;
const monthNumber = (word: string): number =>
  MONTH_NAMES.findIndex((name) => word.toLowerCase().startsWith(name.toLowerCase())) + 1;

function yearLast([first, second, year]: string[]): CivilDate | Doubt {
  const [month, day] = [first, second].map(Number).sort((a, b) => a - b);
  return month === day || day > 12 ? [Number(year), month, day] : twoReadings("the day first, or the month");
}

function yearAndMonth([year, month]: string[]): CivilDate | Doubt {
  return /^[12]/.test(year) ? [Number(year), Number(month), 1] : twoReadings("yyyymm or yymmdd");
}

const yearFirst = ([year, month = "1", day = "1"]: string[]): CivilDate => [Number(year), Number(month), Number(day)];

/** The first that matches the start of a text reads it. */
const DATES: [spelling: RegExp, read: (parts: string[]) => CivilDate | Doubt][] = [
  [/^(\d\d?)[-/.](\d\d?)[-/.](\d{4})(?!\d)/, yearLast],
  [/^([+-]?\d{1,7})-(\d\d?)(?:-(\d\d?))?(?!\d)/, yearFirst],
  [/^(\d{4})[/.](\d\d?)[/.](\d\d?)(?!\d)/, yearFirst],
  [new RegExp(`^(\\d\\d?)[-\\s]?(${MONTH})[-\\s,]*(\\d{4})(?!\\d)`, "i"), ([d, m, y]) => [+y, monthNumber(m), +d]],
  [new RegExp(`^(${MONTH})[-\\s.]+(\\d\\d?)[-\\s,]+(\\d{4})(?!\\d)`, "i"), ([m, d, y]) => [+y, monthNumber(m), +d]],
  [new RegExp(`^(\\d{4})[-\\s](${MONTH})[-\\s](\\d\\d?)(?!\\d)`, "i"), ([y, m, d]) => [+y, monthNumber(m), +d]],
  [/^(\d{4})(\d\d)(\d\d)/, yearFirst],
  [/^\d{7}/, () => twoReadings("a day of the year, or a month and a day")],
  [/^(\d{4})(\d\d)/, yearAndMonth],
  [/^([+-]?\d{1,4})(?![\d-])/, yearFirst],
];

const CLOCKS = [
  /^(?:[T_]|[\s,]+T?)(\d\d?):(\d\d?)(?::(\d\d?)(\.\d*)?)?(?!\d)/i,
  /^(?:[T_]|\s*)(\d\d)(\d\d)(?:(\d\d)(\.\d*)?)?(?!\d)/i,
  /^(?:[T_]|\s*)(\d\d?)(?!\d)/i,
];
const UTC = String.raw`(?:Z|UTC?|GMT|\(UTC\))`;
const ZONE = new RegExp(`^(?:\\s*${UTC})?(?:(?:\\s*([+-])|\\s+)(\\d\\d??)(?::?(\\d\\d))?)?(?:\\s*${UTC})?$`, "i");

/** Seconds ahead of UTC; undefined for a text that is no zone. */
function zoneOffset(text: string): number | undefined {
  const match = ZONE.exec(text);
  if (!match) return undefined;
  const [, sign, hours = 0, minutes = 0] = match;
  if (Number(hours) > 24 || Number(minutes) > 59) return undefined;
  return (sign === "-" ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60);
}

function timeOfDay(text: string): Omit<Timestamp, "date"> | Doubt {
  const [spelled = "", ...parts] = CLOCKS.map((spelling) => spelling.exec(text)).find(Boolean) ?? [];
  const [hour = 0, minute = 0, second = 0] = parts.slice(0, 3).map((part) => Number(part ?? 0));
  const zone = zoneOffset(text.slice(spelled.length));
  const clock = hour * 3600 + minute * 60 + second;
  if (zone === undefined || clock > 24 * 3600 || minute > 59 || second > 60)
    return { doubt: "its time of day or its zone is not understood" };
  // UDUNITS takes "2000-01-01 +06:00" for six in the morning, and cftime for midnight in that zone.
  if (zone && !spelled) return twoReadings("what follows the date is a time of day, or a zone");
  return { clock: clock - zone, fraction: Number(`0${parts[3] ?? ""}`) };
}

/** Reads ISO 8601, UDUNITS' looser forms, and other spellings that have one reading. Without `yearZero`, the year before 1 is -1. */
export function parseTimestamp(calendar: Calendar, written: string, yearZero: boolean): Timestamp | Doubt {
  const text = written.trim().replace(/\s+/g, " ");
  const [spelling, read] = DATES.find(([spelling]) => spelling.test(text)) ?? [];
  const [spelled, ...parts] = spelling?.exec(text) ?? [""];
  const date = read?.(parts) ?? UNKNOWN;
  if ("doubt" in date) return date;
  if (date[0] < 0 && !yearZero) date[0]++;
  if (!isValidDate(calendar, date)) return { doubt: `${spelled} is no date of the ${calendarName(calendar)} calendar` };
  const time = timeOfDay(text.slice(spelled.length));
  return "doubt" in time ? time : { date, ...time };
}
