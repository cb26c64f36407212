import { textOf } from "../../model/attributes.ts";
import type { Coordinate } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isBareIndex, withBounds } from "./cf.ts";

/** When a forecast was started, which is not when its values hold. */
const REFERENCE_TIME = /forecast_reference_time|ref(erence)?_?time|init(ial)?_?time|base_?time|analysis_?time/i;

/** Dates before bare numbers, and the time that values hold for before a forecast's start. */
export function rankOf({ source }: Neighbours, { path, name, time }: Coordinate): number {
  if (!time) return 0;
  const standard = textOf(findDataset(source, path) ?? { attributes: [] }, "standard_name");
  if (REFERENCE_TIME.test(standard ?? name)) return 1;
  return standard === "time" ? 3 : 2;
}

/** The first of those that date the values best. */
function bestTime(neighbours: Neighbours, among: Coordinate[]): Coordinate | undefined {
  const times = among.filter(({ role }) => role === "time");
  if (times.length < 2) return times[0];
  const ranks = times.map((time) => rankOf(neighbours, time));
  return times[ranks.indexOf(Math.max(...ranks))];
}

async function axisAlong(field: Draft, neighbours: Neighbours, dim: number): Promise<Finding[]> {
  const { name, coordinate: present } = field.dims[dim];
  const along = field.auxiliary.filter(({ dims, role }) => role && dims.length === 1 && dims[0] === dim);
  // Both longitude and latitude along one dimension mean stations or a track, which neither of them orders.
  const chosen = along.length === 1 ? along[0] : bestTime(neighbours, along);
  if (!chosen) return [];
  if (present && !(chosen.time && (await isBareIndex(neighbours, present)))) return [];
  return [
    { replace: chosen, by: undefined },
    { dim, coordinate: withBounds(neighbours, chosen) },
    ...(present ? [{ auxiliary: { ...present, role: undefined } }] : []),
    reason(
      `axis: ${chosen.path.trim()} serves ${name}, which has ${present ? "only an index" : "no coordinate"} of its own`,
    ),
  ];
}

/** An auxiliary coordinate serves a dimension that has none. */
export const auxiliaryAxes: Convention = {
  describe: (field, neighbours) =>
    findInTurn(field, field.dims.keys(), (known, dim) => axisAlong(known, neighbours, dim)),
};

/** Of the auxiliary times, one keeps its role, and only if it dates the values better than a dimension does. */
export const auxiliaryTimes: Convention = {
  describe(field, neighbours) {
    const axes = field.dims.flatMap(({ coordinate }) => coordinate ?? []);
    const isDated = axes.some((axis) => axis.time && rankOf(neighbours, axis) > 1);
    const best = isDated ? undefined : bestTime(neighbours, [...axes, ...field.auxiliary]);
    const others = field.auxiliary.filter((other) => other.role === "time" && other !== best);
    return others.map((other) => ({ replace: other, by: { ...other, role: undefined } }));
  },
};
