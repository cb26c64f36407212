// A layer's own axes, turned and converted to be the lead's.

import { DataError } from "../../../model/errors.ts";
import { type Coordinate, labelOf } from "../../../model/field.ts";
import { isAnonymous } from "../../../model/grid-dims.ts";
import { type Note, reason, warning } from "../../../model/note.ts";
import { calendarName } from "../../../time/calendar.ts";
import { calendarOf } from "../../../time/encoding.ts";
import { convertedTo } from "../subject/shared-axes.ts";
import type { Subject } from "../subject/subject.ts";

type AxisName = "x" | "y";

function describeAxis(subject: Subject, axis: AxisName): string {
  const [coordinate, dim] = [subject[axis], subject.plan[`${axis}Dim`]];
  if (coordinate?.time) return `${coordinate.name.trim()} in the ${calendarName(calendarOf(coordinate.time))} calendar`;
  if (coordinate) return labelOf({ ...coordinate, title: coordinate.name.trim() });
  return dim === undefined ? "nothing" : `the ${subject.field.shape[dim]} indices of ${subject.field.dims[dim].name}`;
}

export function axisMismatch(subject: Subject, lead: Subject, axis: AxisName): DataError {
  const bothOnEarth =
    subject.field.geometry.geographic && lead.field.geometry.geographic && subject.needs.form === "field";
  const hint = bothOnEarth && !subject.needs.alongTime ? "; a map can show both" : "";
  return new DataError(
    `its ${axis} is ${describeAxis(subject, axis)}, but the picture's is ${describeAxis(lead, axis)}${hint}`,
  );
}

function measureAlike(subject: Subject, axis: AxisName, lead: Subject, leadAxis: AxisName): boolean {
  const [a, b] = [subject[axis], lead[leadAxis]];
  if (a?.role && b?.role) return a.role === b.role;
  if (a && b) return a.name === b.name;
  const [dimension, other] = [
    subject.field.dims[subject.plan[`${axis}Dim`] ?? -1],
    lead.field.dims[lead.plan[`${leadAxis}Dim`] ?? -1],
  ];
  return Boolean(dimension && other) && !isAnonymous(dimension) && dimension.name === other.name;
}

/** With x and y exchanged, where the lead has them the other way round. */
export function turnedLike(subject: Subject, lead: Subject): Subject {
  const straight = measureAlike(subject, "x", lead, "x") || measureAlike(subject, "y", lead, "y");
  const crossed = measureAlike(subject, "x", lead, "y") || measureAlike(subject, "y", lead, "x");
  if (straight || !crossed || subject.geometry === "cells") return subject;
  const { plan, x, y, geometry } = subject;
  return { ...subject, x: y, y: x, plan: geometry === "grid" ? { ...plan, xDim: plan.yDim, yDim: plan.xDim } : plan };
}

function doubtsAbout(coordinate: Coordinate, target: Coordinate): Note[] {
  const [name, leadName] = [coordinate.name.trim(), target.name.trim()];
  const taken = `its ${name} is drawn along the picture's ${leadName}`;
  if (coordinate.role === "vertical" && Boolean(coordinate.down) !== Boolean(target.down))
    return [warning(`${taken}, though only one of them is known to grow downwards`)];
  if (target.time || (coordinate.role && coordinate.role === target.role && coordinate.units && target.units))
    return [];
  if (!coordinate.units !== !target.units) return [warning(`${taken}, though only one of them has units`)];
  return name === leadName || coordinate.role
    ? []
    : [warning(`${taken}, though nothing says that they measure the same`)];
}

const sizeAlong = ({ field, plan }: Subject, axis: AxisName): number | undefined =>
  field.shape[plan[`${axis}Dim`] ?? -1];

/** The coordinate that puts a subject's samples along one of the lead's axes; none for indices. */
export function onLeadAxis(
  subject: Subject,
  lead: Subject,
  axis: AxisName,
): { coordinate?: Coordinate; notes: Note[] } {
  const [coordinate, target] = [subject[axis], lead[axis]];
  if (!target) {
    const unplacedLine = subject.needs.form === "series" && !coordinate;
    const fits = subject.geometry === "grid" && sizeAlong(subject, axis) === sizeAlong(lead, axis);
    if (unplacedLine || fits) return { notes: [] };
    throw axisMismatch(subject, lead, axis);
  }
  const otherRole = coordinate?.role && target.role && coordinate.role !== target.role;
  const converted = coordinate && !otherRole ? convertedTo(coordinate, target) : undefined;
  if (!coordinate || !converted) throw axisMismatch(subject, lead, axis);
  const conversion =
    converted === coordinate || target.time
      ? []
      : [reason(`its ${coordinate.name.trim()} is converted to ${target.units}`)];
  return { coordinate: { ...converted, log: target.log }, notes: [...conversion, ...doubtsAbout(coordinate, target)] };
}
