// How numbers stand for times. The arithmetic is in src/time.
import type { CdfTimeKind } from "./data-type.ts";

export type CalendarName = "standard" | "proleptic_gregorian" | "julian" | "noleap" | "all_leap" | "360_day";

/** CF's calendar of a file's own making, as for another planet or another age. */
export interface DefinedCalendar {
  monthLengths: number[];
  /** Every fourth year from this one has a day more in this month. */
  leap?: { year: number; month: number };
}

export type Calendar = CalendarName | DefinedCalendar;

/** Years are astronomical: the year before 1 is 0. */
export type CivilDate = [year: number, month: number, day: number];

/** Whole seconds since 1970 in some calendar, without leap seconds, and the part of a second after them. */
export interface Instant {
  seconds: number;
  fraction: number;
}

export interface CfTime {
  kind: "cf";
  calendar: Calendar;
  unitNanoseconds: number;
  origin: Instant;
  /** CF's `utc` calendar, whose counts include leap seconds. */
  countsLeapSeconds: boolean;
  /** The unit is a month or a year, in a calendar that gives those one length. */
  period?: "year" | "month";
  /** What the file stores, where this count only stands in for it along an axis. */
  digits?: DigitTime;
}

/** Calendar months or years since a date. Only whole counts are dates; on an axis, each month is divided evenly. */
export interface MonthTime {
  kind: "months";
  calendar: Calendar;
  unitMonths: number;
  date: CivilDate;
  /** The origin's seconds after the start of `date`. */
  clock: number;
}

/** Numbers whose decimal digits spell a date, such as 197901 in `yyyymm`. */
export interface DigitTime {
  kind: "digits";
  calendar: Calendar;
  /** The field that the last whole digits hold; `ordinal` is the day of the year, in three digits. */
  last: "year" | "month" | "day" | "hour" | "minute" | "second" | "ordinal";
  /** The decimals are a part of that field's period. */
  fractional: boolean;
}

/** Times that a dataset's units make of plain numbers. */
export type StatedTime = CfTime | MonthTime | DigitTime;

/** On a plot a time keeps its stored unit; an EPOCH16 pair becomes seconds since 1970. */
export type TimeEncoding = StatedTime | { kind: CdfTimeKind };
