import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { civilDate, dayNumber } from "../../src/time/calendar.ts";
import { formatEpoch, formatTt2000, secondsToTt2000, tt2000ToSeconds } from "../../src/time/cdf-time.ts";
import { formatCfTime } from "../../src/time/cf-time.ts";
import { parseCfTime } from "../support/cf-time.js";
import { fixture } from "../support/files.js";

const references = JSON.parse(readFileSync(fixture("times.json"), "utf8"));
const CALENDARS = ["standard", "proleptic_gregorian", "julian", "noleap", "all_leap", "360_day"];
const cf = (units, value, calendar) => formatCfTime(parseCfTime(units, calendar), value);

test("CF times agree with cftime in every calendar", () => {
  for (const [units, calendar, value, expected] of references.cftime) {
    // cftime prints six decimals, and has no year 0 in real-world calendars.
    expect(cf(units, value, calendar), `${value} ${units} ${calendar}`).toBe(expected.replace(/(\.\d{3})000$/, "$1"));
  }
});

test("TT2000 agrees with astropy around leap seconds", () => {
  for (const [nanoseconds, expected] of references.astropy) expect(formatTt2000(BigInt(nanoseconds))).toBe(expected);
});

test("dates and day numbers are inverses", () => {
  fc.assert(
    fc.property(
      fc.constantFrom(...CALENDARS),
      fc.integer({ min: -5e6, max: 5e6 }),
      (calendar, days) => dayNumber(calendar, civilDate(calendar, days)) === days,
    ),
    { numRuns: 1000 },
  );
});

test("EPOCH and Unix times agree with Date", () => {
  fc.assert(
    fc.property(fc.date({ min: new Date("0001-01-01"), max: new Date("9999-12-31"), noInvalidDate: true }), (date) => {
      const iso = date.toISOString().slice(0, -1);
      expect(formatEpoch(date.getTime() + 62_167_219_200_000)).toBe(iso);
      expect(cf("ms since 1970-01-01", BigInt(date.getTime()), "proleptic_gregorian")).toBe(iso.replace(".000", ""));
    }),
  );
});

test("a plot's TT2000 converts to seconds and back", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 0, max: 2e9 }),
      (seconds) => Math.abs(tt2000ToSeconds(secondsToTt2000(seconds + 0.5)) - seconds - 0.5) < 1e-5,
    ),
  );
});

test.each([
  ["Days Since 2001-1-1", 0.1, undefined, "2001-01-01T02:24:00"],
  ["hours since 1992-10-8 15:15:42.5 -6:00", 0, undefined, "1992-10-08T21:15:42.500"],
  ["seconds since 20230801T200000Z", 61, undefined, "2023-08-01T20:01:01"],
  ["nanoseconds since 2020-01-01 00:00:00 UTC", 123456789012345678n, undefined, "2023-11-29T21:33:09.012345678"],
  ["months since 1960-01-01", 13.5, "360_day", "1961-02-16T00:00:00"],
  ["seconds since 2016-12-31 23:59:58", 2, "utc", "2016-12-31T23:59:60"],
])("%s", (units, value, calendar, expected) => expect(cf(units, value, calendar)).toBe(expected));

test.each([
  ["months since 1958-1-1"],
  ["days since 2001-02-30"],
  ["days since launch"],
  ["days since 2000-1-1", "none"],
])("%s stays a number rather than a guessed date", (units, calendar) =>
  expect(parseCfTime(units, calendar)).toBeUndefined(),
);
