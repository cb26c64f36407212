// What a step makes of values that are not plain numbers: dates and longitudes.
import type { ComputeStep } from "../../model/computing.ts";
import { DataError } from "../../model/errors.ts";
import type { Field } from "../../model/field.ts";
import { type Note, warning } from "../../model/note.ts";
import { durationUnitsOf, parseTimeUnits } from "../../time/time-units.ts";

type Operation = ComputeStep["op"];

const PICKING: Operation[] = ["min", "max", "count"];
export const KEEPING_QUANTITY: Operation[] = ["mean", "min", "max", "median"];

/** A spread of dates is a length of time. An earlier step leaves only the units to tell dates by. */
export function unitsAfter(op: Operation, { path, units, isDifference }: Field): string | undefined {
  const time = units && parseTimeUnits(units, "standard");
  if (!time) return units;
  if ("kind" in time && time.kind === "digits" && !PICKING.includes(op))
    throw new DataError(`the digits of ${path} spell dates, so it has only a minimum, a maximum and a count`);
  if (op === "sum" && !isDifference) throw new DataError(`${path} holds dates, which have no sum`);
  return KEEPING_QUANTITY.includes(op) && !isDifference ? units : durationUnitsOf(units);
}

export const seamNotes = (op: Operation, { role }: Field): Note[] =>
  role === "longitude" && !PICKING.includes(op)
    ? [warning("longitudes are taken as plain numbers, so the result is wrong where they cross their seam")]
    : [];
