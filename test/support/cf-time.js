import { parseTimeUnits } from "../../src/time/time-units.ts";

/** Undefined where the units are not a count of one fixed unit since a date, or the calendar has no dates. */
export function parseCfTime(units, calendar = "standard") {
  const time = parseTimeUnits(units, calendar);
  return time?.kind === "cf" ? time : undefined;
}
