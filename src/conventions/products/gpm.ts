// The products of GPM and TRMM, which name their dimensions in the attribute DimensionNames.

import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf, spanCoordinate } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { reason, warning } from "../../model/note.ts";
import { ancestorsOf, childPath, parentPath } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import type { CfTime } from "../../model/time.ts";
import { UNIX_SECONDS } from "../../time/cf-time.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { isPosition } from "../variable/roles.ts";

const BY = "DimensionNames";
export const SCAN_TIME_PARTS = ["Year", "Month", "DayOfMonth", "Hour", "Minute", "Second", "MilliSecond"];
export const SCAN_TIME: { units: string; time: CfTime } = {
  units: "milliseconds since 1970-01-01 00:00:00",
  time: { ...UNIX_SECONDS, unitNanoseconds: 1e6 },
};
const GRID_AXES = [
  { role: "longitude", dimension: /^(n?lon|ln[A-Z])/, ends: ["West", "East"] },
  { role: "latitude", dimension: /^(n?lat|lt[A-Z])/, ends: ["South", "North"] },
] as const;

const namesOf = (dataset: Dataset): string[] => textOf(dataset, BY)?.split(/\s*,\s*/) ?? [];

/** The field's dimensions that another dataset runs along, if it has no others. */
function dimsShared({ dataset }: Neighbours, other: Dataset | undefined): number[] | undefined {
  const dims = other ? namesOf(other).map((name) => namesOf(dataset).indexOf(name)) : [];
  return dims.length && !dims.includes(-1) ? dims : undefined;
}

/** Both name their dimensions, and the other has some that this one lacks. */
export const liesApart = (neighbours: Neighbours, other: Dataset): boolean =>
  [neighbours.dataset, other].every((one) => namesOf(one).length) && !dimsShared(neighbours, other);

async function linked(neighbours: Neighbours, name: string): Promise<Coordinate | undefined> {
  const other = neighbours.find(name);
  const dims = dimsShared(neighbours, other);
  return dims && neighbours.exactly(other, dims);
}

async function positions(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  if (isPosition(field) || coordinatesOf(field).some(isPosition)) return [];
  const found = await flatMapInTurn(["Longitude", "Latitude"], async (name) => (await linked(neighbours, name)) ?? []);
  return found.filter(isPosition).flatMap((auxiliary) => [{ auxiliary }, linkNote("coordinate", auxiliary.path, BY)]);
}

function scanTime(field: Draft, neighbours: Neighbours): Finding[] {
  const parts = SCAN_TIME_PARTS.flatMap((name) => neighbours.find(`ScanTime/${name}`) ?? []);
  const [dim] = dimsShared(neighbours, parts[0]) ?? [];
  const fit = parts.filter(({ shape }) => String(shape) === String(field.shape[dim]));
  if (fit.length < SCAN_TIME_PARTS.length || field.dims[dim].coordinate) return [];
  if (coordinatesOf(field).some(({ time }) => time)) return [];
  const path = parentPath(parts[0].path);
  const span = spanCoordinate("time", dim, field.shape[dim], []);
  return [
    { dim, coordinate: { ...span, ...SCAN_TIME, path, role: "time", recipe: { by: "scan-times" } } },
    reason(`time: by ${childPath(path, "Year")} to MilliSecond`),
  ];
}

async function axes(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  return flatMapInTurn(namesOf(neighbours.dataset), async (name, dim): Promise<Finding[]> => {
    const coordinate = field.dims[dim].coordinate ? undefined : await linked(neighbours, name);
    return coordinate && String(coordinate.dims) === String(dim)
      ? [{ dim, coordinate }, linkNote("coordinate", coordinate.path, BY)]
      : [];
  });
}

/** A gridded product states its bounds in "Key=value;" lines on its group. */
function gridAxes(field: Draft, { source, dataset }: Neighbours): Finding[] {
  const dims = GRID_AXES.map(({ dimension }) => namesOf(dataset).findIndex((name) => dimension.test(name)));
  if (dims.includes(-1) || coordinatesOf(field).some(isPosition) || ignores(source, "grid-mapping")) return [];
  const attributes = ancestorsOf(dataset.path)
    .toReversed()
    .flatMap((group) => source.describe(group).attributes);
  const header = textOf({ attributes }, attributes.find(({ name }) => name.endsWith("GridHeader"))?.name ?? "");
  if (!header) return [];
  const entries = new Map(Array.from(header.matchAll(/\b(\w+)=([^;\n]*)/g), ([, key, value]) => [key, value.trim()]));
  if (entries.get("Origin") !== "SOUTHWEST" || entries.get("Registration") !== "CENTER")
    throw new DataError("GridHeader is understood only with Origin=SOUTHWEST and Registration=CENTER");
  const found = GRID_AXES.map(({ role, ends }, axis): Finding => {
    const [dim, size] = [dims[axis], field.shape[dims[axis]]];
    const [low, high] = ends.map((end) => Number(entries.get(`${end}BoundingCoordinate`)));
    const step = Number(entries.get(axis ? "LatitudeResolution" : "LongitudeResolution"));
    if (!(Math.abs((high - low) / step - size) < 0.01))
      throw new DataError(`the bounds and resolution in GridHeader do not make ${size} ${role}s`);
    const units = axis ? "degrees_north" : "degrees_east";
    return { dim, coordinate: { ...spanCoordinate(role, dim, size, [low + step / 2, high - step / 2], units), role } };
  });
  return [...found, reason("positions: between the bounds in GridHeader")];
}

const grid = (field: Draft, neighbours: Neighbours): Promise<Finding[]> =>
  placeOrWarn(() => gridAxes(field, neighbours));

export const gpm: Convention = {
  async describe(field, neighbours) {
    const names = namesOf(neighbours.dataset);
    if (!names.length || !field.shape.length) return [];
    if (names.length !== field.shape.length)
      return [warning(`${BY} has ${names.length} names for the ${field.shape.length} dimensions of ${field.path}`)];
    const named = names.flatMap((name, dim) => (name && !neighbours.dataset.dims[dim]?.name ? [{ dim, name }] : []));
    return [
      ...named,
      ...(named.length ? [reason(`dimensions: ${names.join(", ")}, by ${BY}`)] : []),
      ...(await findInTurn(field, [positions, scanTime, axes, grid], (known, step) => step(known, neighbours))),
    ];
  },
};
