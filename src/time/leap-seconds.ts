import { dayNumber } from "./calendar.ts";
import { DAY_SECONDS } from "./iso.ts";

const MJD_OF_1970 = 40_587;

/** From the first of a month: TAI − UTC in seconds, and before 1972 its drift per day since a modified Julian date. */
const DRIFTING: [year: number, month: number, offset: number, since: number, perDay: number][] = [
  [1960, 1, 1.417818, 37300, 0.001296],
  [1961, 1, 1.422818, 37300, 0.001296],
  [1961, 8, 1.372818, 37300, 0.001296],
  [1962, 1, 1.845858, 37665, 0.0011232],
  [1963, 11, 1.945858, 37665, 0.0011232],
  [1964, 1, 3.24013, 38761, 0.001296],
  [1964, 4, 3.34013, 38761, 0.001296],
  [1964, 9, 3.44013, 38761, 0.001296],
  [1965, 1, 3.54013, 38761, 0.001296],
  [1965, 3, 3.64013, 38761, 0.001296],
  [1965, 7, 3.74013, 38761, 0.001296],
  [1965, 9, 3.84013, 38761, 0.001296],
  [1966, 1, 4.31317, 39126, 0.002592],
  [1968, 2, 4.21317, 39126, 0.002592],
];

/** The months that began with TAI − UTC at 10 s, 11 s, and so on. Add each new leap second here. */
const WHOLE_STEPS = `1972-01 1972-07 1973-01 1974-01 1975-01 1976-01 1977-01 1978-01 1979-01 1980-01 1981-07 1982-07
  1983-07 1985-07 1988-01 1990-01 1991-01 1992-07 1993-07 1994-07 1996-01 1997-07 1999-01 2006-01 2009-01 2012-07
  2015-07 2017-01`;

const ERAS = [
  ...DRIFTING,
  ...WHOLE_STEPS.split(/\s+/).map((month, i) => [...month.split("-").map(Number), 10 + i, 0, 0]),
].map(([year, month, offset, since, perDay]) => ({
  firstDay: dayNumber("proleptic_gregorian", [year, month, 1]),
  offset,
  since,
  perDay,
}));

/** TAI − UTC in seconds on a day since 1970. As in NASA's CDF library, the drift is taken at noon for the whole day. */
export function taiMinusUtc(day: number): number {
  const era = ERAS.findLast(({ firstDay }) => firstDay <= day);
  return era ? era.offset + (day + MJD_OF_1970 + 0.5 - era.since) * era.perDay : 0;
}

/** The UTC day of a TAI time in seconds since 1970. A leap second belongs to the day that it ends. */
export function utcDayOf(taiSeconds: number, taiFraction = 0): number {
  const day = Math.floor(taiSeconds / DAY_SECONDS);
  return taiSeconds - day * DAY_SECONDS + taiFraction >= taiMinusUtc(day) - 5e-10 ? day : day - 1;
}
