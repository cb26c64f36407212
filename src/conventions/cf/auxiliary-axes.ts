import { textOf } from "../../model/attributes.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { addNotes, reason } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import { listsTexts, noteLink } from "../core/links.ts";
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

function adoptAlong(field: Field, neighbours: Neighbours, dim: number): void {
  const dimension = field.dims[dim];
  const along = field.auxiliary.filter(({ dims, role }) => role && dims.length === 1 && dims[0] === dim);
  // Both longitude and latitude along one dimension mean stations or a track, which neither of them orders.
  const chosen = along.length === 1 ? along[0] : bestTime(neighbours, along);
  const { coordinate: present } = dimension;
  if (!chosen || (present && !(chosen.time && isBareIndex(neighbours, present)))) return;
  dimension.coordinate = withBounds(neighbours, chosen);
  field.auxiliary = field.auxiliary.filter((other) => other !== chosen);
  if (present) field.auxiliary.push({ ...present, role: undefined });
  addNotes(
    field,
    reason(
      `axis: ${chosen.path.trim()} serves ${dimension.name}, which has ${present ? "only an index" : "no coordinate"} of its own`,
    ),
  );
}

/** WRF spells each record's date in `Times`, and its XTIME often counts from a start that it does not name. */
function adoptWrfTimes(field: Field, neighbours: Neighbours): void {
  const [dimension] = field.dims;
  if (dimension?.name !== "Time" || dimension.coordinate?.time || dimension.labels) return;
  const times = neighbours.find("Times");
  if (!times || times.dims[0]?.name !== dimension.name || !listsTexts(times, dimension.size)) return;
  dimension.labels = times.path;
  noteLink(field, "labels", times.path, "WRF's name for its dates");
}

/**
 * An auxiliary coordinate serves a dimension that has none. Of the other auxiliary times, one keeps its role,
 * and only if it dates the values better than a dimension does.
 */
export function adoptAuxiliaryAxes(field: Field, neighbours: Neighbours): void {
  for (const dim of field.dims.keys()) adoptAlong(field, neighbours, dim);
  adoptWrfTimes(field, neighbours);
  const axes = field.dims.flatMap(({ coordinate }) => coordinate ?? []);
  const isDated = axes.some((axis) => axis.time && rankOf(neighbours, axis) > 1);
  const best = isDated ? undefined : bestTime(neighbours, [...axes, ...field.auxiliary]);
  for (const other of field.auxiliary) if (other.role === "time" && other !== best) other.role = undefined;
}
