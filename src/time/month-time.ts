import type { MonthTime } from "../model/time.ts";
import { civilDate, dayNumber, monthsLater } from "./calendar.ts";
import { DAY_SECONDS } from "./iso.ts";

const afterWholeMonths = ({ calendar, date, clock }: MonthTime, months: number): number =>
  dayNumber(calendar, monthsLater(date, months)) * DAY_SECONDS + clock;

export function monthsToSeconds(time: MonthTime, value: number): number {
  const months = value * time.unitMonths;
  const whole = Math.floor(months);
  const start = afterWholeMonths(time, whole);
  return start + (months - whole) * (afterWholeMonths(time, whole + 1) - start);
}

export function secondsToMonths(time: MonthTime, seconds: number): number {
  const [year, month, day] = civilDate(time.calendar, Math.floor((seconds - time.clock) / DAY_SECONDS));
  const whole = 12 * (year - time.date[0]) + month - time.date[1] - Number(day < time.date[2]);
  const start = afterWholeMonths(time, whole);
  return (whole + (seconds - start) / (afterWholeMonths(time, whole + 1) - start)) / time.unitMonths;
}
