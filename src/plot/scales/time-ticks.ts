import type { Calendar, CivilDate, TimeEncoding } from "../../model/time.ts";
import { ascending, type Interval } from "../../model/transform.ts";
import { civilDate, dayNumber, isValidDate } from "../../time/calendar.ts";
import { calendarOf, fromSeconds, toSeconds } from "../../time/encoding.ts";
import { DAY_SECONDS, formatDate, formatIso, formatYear } from "../../time/iso.ts";
import { MONTH_NAMES } from "../../time/timestamp.ts";
import { exponentOf } from "./format.ts";
import { multiples, roundStep, type Tick } from "./number-ticks.ts";

export { MONTH_NAMES };

const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200];
const DAY_STEPS = [1, 2, 5, 10, 15];
const MONTH_STEPS = [1, 2, 3, 6];
const MONTH_SECONDS = 30 * DAY_SECONDS;

/** Seconds since 1970, the label, and what it belongs under. */
type Mark = [seconds: number, label: string, context: string];

const dateAt = (calendar: Calendar, seconds: number): CivilDate =>
  civilDate(calendar, Math.floor(seconds / DAY_SECONDS));

function clockMarks(calendar: Calendar, [from, to]: Interval, step: number): Mark[] {
  // Counting from a nearby whole minute keeps fractions of a second exact.
  const base = step < 1 ? Math.floor(from / 60) * 60 : 0;
  const decimals = step < 1 ? -exponentOf(step) : 0;
  return multiples([from - base, to - base], step).map((offset): Mark => {
    const [whole, fraction = ""] = offset.toFixed(decimals).split(".");
    const [date, clock] = formatIso(calendar, base + Number(whole), fraction).split("T");
    if (step < 1) return [base + offset, clock.slice(6), `${date} ${clock.slice(0, 5)}`];
    return [base + offset, step < 60 ? clock : clock.slice(0, 5), date];
  });
}

function calendarMarks(calendar: Calendar, interval: Interval, wanted: number): Mark[] {
  const [first, last] = interval.map((seconds) => dateAt(calendar, seconds));
  const dayStep = DAY_STEPS.find((days) => days * DAY_SECONDS >= wanted);
  const monthStep = MONTH_STEPS.find((months) => months * MONTH_SECONDS >= wanted);
  const yearStep = Math.max(1, roundStep([0, wanted / (10 * MONTH_SECONDS)], 1));
  const months = multiples([first[0] * 12, last[0] * 12 + 11], monthStep ?? 12 * yearStep);
  const days = dayStep ? multiples([0, dayStep === 1 ? 30 : 29 - dayStep / 2], dayStep) : [0];
  const dates = months.flatMap((month) =>
    days.map((day): CivilDate => [Math.floor(month / 12), (((month % 12) + 12) % 12) + 1, day + 1]),
  );
  return dates
    .filter((date) => isValidDate(calendar, date))
    .map((date): Mark => {
      const [year, month, day] = date;
      const seconds = dayNumber(calendar, date) * DAY_SECONDS;
      if (!monthStep) return [seconds, String(year), ""];
      return [seconds, dayStep ? `${MONTH_NAMES[month - 1]} ${day}` : MONTH_NAMES[month - 1], formatYear(year)];
    })
    .filter(([seconds]) => seconds >= interval[0] && seconds <= interval[1]);
}

/** About `count` ticks on round times of the calendar. Each says its context where that changes. */
export function timeTicks(domain: Interval, count: number, time: TimeEncoding): Tick[] {
  const interval = ascending(domain).map((value) => toSeconds(time, value)) as Interval;
  const wanted = (interval[1] - interval[0]) / Math.max(1, count);
  if (time.kind === "digits" || !(wanted > 1e-6 && Math.abs(interval[0]) + Math.abs(interval[1]) < 1e15)) return [];
  const calendar = calendarOf(time);
  const clockStep = wanted < 0.7 ? roundStep([0, wanted], 1) : CLOCK_STEPS.find((step) => step >= wanted);
  const marks = clockStep ? clockMarks(calendar, interval, clockStep) : calendarMarks(calendar, interval, wanted);
  return marks.map(([seconds, label, context], i) => ({
    value: fromSeconds(time, seconds),
    label,
    context: context && context !== marks[i - 1]?.[2] ? context : undefined,
  }));
}

/** A time on a plot, to the given resolution in its own units; without one, as short as it can be. */
export function formatTime(value: number, time: TimeEncoding, resolution = 0): string {
  const exact = toSeconds(time, value);
  if (!(Math.abs(exact) < 1e15)) return String(value);
  const step = resolution && Math.abs(toSeconds(time, value + resolution) - exact);
  // A float may lie a hair before the midnight that it stands for.
  if (step >= DAY_SECONDS) return formatDate(dateAt(calendarOf(time), Math.round(exact)));
  const decimals = step ? Math.max(0, Math.min(6, -exponentOf(step))) : 3;
  const units = Math.round((exact - Math.floor(exact)) * 10 ** decimals);
  const fraction = decimals ? String(units % 10 ** decimals).padStart(decimals, "0") : "";
  const text = formatIso(calendarOf(time), Math.floor(exact) + Math.floor(units / 10 ** decimals), fraction).replace(
    "T",
    " ",
  );
  return step ? text : shortTime(text);
}

/** Drops the zeros at the end of a time. */
export function shortTime(text: string): string {
  return text
    .replace("T", " ")
    .replace(/\.0+$/, "")
    .replace(/(:\d\d):00$/, "$1")
    .replace(/ 00:00$/, "");
}
