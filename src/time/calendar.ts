import type { Calendar, CalendarName, CivilDate, DefinedCalendar } from "../model/time.ts";

export const calendarName = (calendar: string | DefinedCalendar): string =>
  typeof calendar === "string" ? calendar : "month_lengths";

const MONTH_STARTS = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334];
const { floor } = Math;

function gregorianLeapDaysBefore(year: number): number {
  return floor((year + 3) / 4) - floor((year + 99) / 100) + floor((year + 399) / 400);
}

/** Counts from the start of year 0, given how many leap days come before each year. */
function daysWithLeaps([year, month, day]: CivilDate, leapDaysBefore: (year: number) => number): number {
  return 365 * year + leapDaysBefore(month > 2 ? year + 1 : year) + MONTH_STARTS[month - 1] + day - 1;
}

const gregorian = (date: CivilDate): number => daysWithLeaps(date, gregorianLeapDaysBefore);
/** Two days back, so that a Julian and a Gregorian date of one day have one number. */
const julian = (date: CivilDate): number => daysWithLeaps(date, (year) => floor((year + 3) / 4)) - 2;
const REFORM = gregorian([1582, 10, 15]);

const COUNTS: Record<CalendarName, (date: CivilDate) => number> = {
  standard: (date) => (gregorian(date) >= REFORM ? gregorian(date) : julian(date)),
  proleptic_gregorian: gregorian,
  julian,
  noleap: (date) => daysWithLeaps(date, () => 0),
  all_leap: (date) => daysWithLeaps(date, (year) => year),
  "360_day": ([year, month, day]) => 360 * year + 30 * (month - 1) + day - 1,
};

function definedCount({ monthLengths, leap }: DefinedCalendar, [year, month, day]: CivilDate): number {
  const daysOf = (months: number): number => monthLengths.slice(0, months).reduce((sum, length) => sum + length, 0);
  const leapDays = leap ? floor((year + Number(month > leap.month) - leap.year + 3) / 4) : 0;
  return year * daysOf(12) + leapDays + daysOf(month - 1) + day - 1;
}

const countOf = (calendar: Calendar): ((date: CivilDate) => number) =>
  typeof calendar === "string" ? COUNTS[calendar] : (date) => definedCount(calendar, date);

const EPOCH: CivilDate = [1970, 1, 1];

/** Days since 1970-01-01 of the same calendar. */
export function dayNumber(calendar: Calendar, date: CivilDate): number {
  return countOf(calendar)(date) - countOf(calendar)(EPOCH);
}

export function civilDate(calendar: Calendar, days: number): CivilDate {
  const total = days + countOf(calendar)(EPOCH);
  const count = calendar === "standard" ? (total >= REFORM ? gregorian : julian) : countOf(calendar);
  const yearLength = (count([400, 1, 1]) - count([0, 1, 1])) / 400;
  let year = floor((total - count([0, 1, 1])) / yearLength) + 1;
  while (count([year, 1, 1]) > total) year--;
  let month = 12;
  while (count([year, month, 1]) > total) month--;
  return [year, month, total - count([year, month, 1]) + 1];
}

export function isValidDate(calendar: Calendar, date: CivilDate): boolean {
  if (date[1] < 1 || date[1] > 12) return false;
  return civilDate(calendar, dayNumber(calendar, date)).every((part, i) => part === date[i]);
}

/** The same day of the month, so many months later. */
export function monthsLater([year, month, day]: CivilDate, months: number): CivilDate {
  const years = floor((month - 1 + months) / 12);
  return [year + years, month + months - 12 * years, day];
}

const REAL_CALENDARS: Calendar[] = ["standard", "proleptic_gregorian"];

/** Whether a count of seconds is the same moment in both. */
export const shareMoments = (a: Calendar, b: Calendar): boolean =>
  JSON.stringify(a) === JSON.stringify(b) || (REAL_CALENDARS.includes(a) && REAL_CALENDARS.includes(b));

/** The day with the same date in another calendar, or the last of its month where that has no such date. */
export function sameDateIn(calendar: Calendar, from: Calendar, days: number): number {
  let [year, month, day] = civilDate(from, days);
  while (day > 1 && !isValidDate(calendar, [year, month, day])) day--;
  return dayNumber(calendar, [year, month, day]);
}
