// One dataset on the axes of another.

import { parseIndex } from "../../../model/address.ts";
import type { Coordinate } from "../../../model/field.ts";
import { movedTo } from "../../../model/grid-dims.ts";
import { conversionFactor } from "../../../model/units.ts";
import { shareMoments } from "../../../time/calendar.ts";
import { calendarOf } from "../../../time/encoding.ts";
import type { OpenedField } from "./opened-field.ts";
import { meshPlan, plottedDims } from "./plan.ts";
import type { SliceGeometry } from "./slice-geometry.ts";
import type { Subject } from "./subject.ts";

/** From a dimension of a picture to the one of another dataset that matches it. */
export type DimMap = (dim?: number) => number | undefined;

/** `matches` has the picture's dimension for each of the other's. */
export const inverseOf =
  (matches: (number | undefined)[]): DimMap =>
  (dim) =>
    dim !== undefined && matches.includes(dim) ? matches.indexOf(dim) : undefined;

/** Undefined where it cannot be converted. Numbers without units are taken as they are. */
export function convertedTo(coordinate: Coordinate, { units, time }: Coordinate): Coordinate | undefined {
  const { recipe } = coordinate;
  if (time || coordinate.time) {
    if (!time || !coordinate.time || !shareMoments(calendarOf(time), calendarOf(coordinate.time))) return undefined;
    if (JSON.stringify(time) === JSON.stringify(coordinate.time)) return coordinate;
    return { ...coordinate, units, time, recipe: { by: "retimed", from: coordinate.time, to: time, of: recipe } };
  }
  const factor = units && coordinate.units ? conversionFactor(coordinate.units, units) : 1;
  if (factor === undefined) return undefined;
  if (factor === 1) return coordinate;
  return { ...coordinate, units, bounds: undefined, deltas: undefined, recipe: { by: "scaled", factor, of: recipe } };
}

/** With each axis in the units of the picture's, as far as it can be converted. */
export function inUnitsOf(subject: Subject, picture: Subject): Subject {
  const [x, y] = (["x", "y"] as const).map((axis) => {
    const [coordinate, target] = [subject[axis], picture[axis]];
    return (coordinate && target && convertedTo(coordinate, target)) ?? coordinate;
  });
  return { ...subject, x, y };
}

function borrowedMesh(
  { mesh, x, y, ...picture }: Subject,
  { address, field }: OpenedField,
  dimOf: DimMap,
): SliceGeometry | undefined {
  const dims = mesh?.topology.dims.map((dim) => dimOf(dim) ?? -1) ?? [];
  const fits = dims.every((dim, i) => field.shape[dim] === picture.field.shape[mesh?.topology.dims[i] ?? -1]);
  if (!mesh || !fits || dims.some((dim, i) => dim <= dims[i - 1])) return undefined;
  const plan = meshPlan(parseIndex(address.index, field.shape), dims);
  return { geometry: "cells", plan, x, y, mesh: { ...mesh, topology: { ...mesh.topology, dims } } };
}

/** A dataset of the picture's file on the picture's coordinates. Undefined where it does not fit them. */
export function borrowedGeometry(
  picture: Subject,
  { address, field }: OpenedField,
  dimOf: DimMap,
): SliceGeometry | undefined {
  if (picture.geometry === "cells") return borrowedMesh(picture, { address, field }, dimOf);
  const fits = (dim: number): boolean => Math.abs(field.shape[dimOf(dim) ?? -1] - picture.field.shape[dim]) <= 1;
  if (!plottedDims(picture.plan).every(fits)) return undefined;
  const [x, y] = [picture.x, picture.y].map((axis) => axis && movedTo(axis, field, axis.dims.map(dimOf)));
  if ((picture.x && !x) || (picture.y && !y)) return undefined;
  const { xDim, yDim } = picture.plan;
  const plan = { picks: parseIndex(address.index, field.shape), xDim: dimOf(xDim), yDim: dimOf(yDim) };
  return { geometry: picture.geometry, plan, x, y };
}
