import type { CdfTimeKind } from "../model/data-type.ts";
import type { Calendar, StatedTime, TimeEncoding } from "../model/time.ts";
import type { Value } from "../model/values.ts";
import {
  formatEpoch,
  formatEpoch16,
  formatTt2000,
  isEpochDate,
  isTt2000Date,
  secondsToTt2000,
  tt2000ToSeconds,
  YEAR_ZERO_SECONDS,
} from "./cdf-time.ts";
import { cfToSeconds, formatCfTime, MAX_SECONDS, secondsToCf } from "./cf-time.ts";
import { digitsToSeconds } from "./digit-time.ts";
import { formatIso } from "./iso.ts";
import { monthsToSeconds, secondsToMonths } from "./month-time.ts";

export const isStated = (time: TimeEncoding | undefined): time is StatedTime =>
  time !== undefined && "calendar" in time;

export function calendarOf(time: TimeEncoding): Calendar {
  return isStated(time) ? time.calendar : "proleptic_gregorian";
}

/** The calendar period that a time's numbers count, where that is longer than a day. */
export function periodOf(time: TimeEncoding): "year" | "month" | undefined {
  if (time.kind === "months") return time.unitMonths % 12 ? "month" : "year";
  if (time.kind === "digits") return time.last === "year" || time.last === "month" ? time.last : undefined;
  return time.kind === "cf" ? time.period : undefined;
}

/** Seconds since 1970 in the time's calendar. */
export function toSeconds(time: TimeEncoding, value: number): number {
  if (time.kind === "cf") return cfToSeconds(time, value);
  if (time.kind === "months") return monthsToSeconds(time, value);
  if (time.kind === "digits") return digitsToSeconds(time, value);
  if (time.kind === "tt2000") return tt2000ToSeconds(value);
  return time.kind === "epoch" ? (value + YEAR_ZERO_SECONDS * 1000) / 1000 : value;
}

/** For places on an axis, so NaN for digits, which never run along one. */
export function fromSeconds(time: TimeEncoding, seconds: number): number {
  if (time.kind === "cf") return secondsToCf(time, seconds);
  if (time.kind === "months") return secondsToMonths(time, seconds);
  if (time.kind === "digits") return Number.NaN;
  if (time.kind === "tt2000") return secondsToTt2000(seconds);
  return time.kind === "epoch" ? (seconds - YEAR_ZERO_SECONDS) * 1000 : seconds;
}

function epoch16Parts(stored: Value): [seconds: number, picoseconds: number] | undefined {
  const [seconds, picoseconds] = Array.isArray(stored) ? stored.map(Number) : [];
  return isEpochDate(seconds) && picoseconds >= 0 && picoseconds < 1e12 ? [seconds, picoseconds] : undefined;
}

/** A stored CDF time as a number for plots; NaN where it is no date. */
export function cdfTimeNumber(kind: CdfTimeKind, stored: Value): number {
  if (kind === "tt2000") return isTt2000Date(stored as bigint) ? Number(stored) : Number.NaN;
  if (kind === "epoch") return isEpochDate(Number(stored) / 1000) ? Number(stored) : Number.NaN;
  const parts = epoch16Parts(stored);
  return parts ? parts[0] + YEAR_ZERO_SECONDS + parts[1] / 1e12 : Number.NaN;
}

/** False for a part of a month or year, and for digits that spell no date. */
export function isDate(time: StatedTime, value: number): boolean {
  if (time.kind === "months" && !Number.isInteger(value)) return false;
  return Math.abs(toSeconds(time, value)) < MAX_SECONDS;
}

/** The exact ISO 8601 text of a stored time; null where it is no date. With `single`, it is a float32. */
export function formatStoredTime(time: TimeEncoding, stored: Value, single = false): string | null {
  if (time.kind === "cf") return formatCfTime(time, stored as number | bigint, single) ?? null;
  if (isStated(time))
    return isDate(time, Number(stored)) ? formatIso(time.calendar, toSeconds(time, Number(stored)), "") : null;
  if (Number.isNaN(cdfTimeNumber(time.kind, stored))) return null;
  if (time.kind === "epoch16") return formatEpoch16(...(stored as [number, number]));
  return time.kind === "epoch" ? formatEpoch(stored as number) : formatTt2000(stored as bigint);
}
