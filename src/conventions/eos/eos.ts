// HDF-EOS: the names of a field's dimensions, and the other fields that are its coordinates.

import { type Coordinate, coordinatesOf } from "../../model/field.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { parentPath } from "../../model/path.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn, withFindings } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { isGeographic, positionsOf } from "../core/positions.ts";
import { plainName } from "../crs/crs.ts";
import { groupText, storedNumbers } from "../variable/remembered.ts";
import { isPosition } from "../variable/roles.ts";
import { mappedPositions } from "./dimension-maps.ts";
import { declaredSize, type EosField, fellowDataset, fieldNamed, memberOf, type Structure } from "./structures.ts";

const BY = "its dimensions in StructMetadata";
const LEVELS = /^(press|altitude|height|geopotentialheight|theta|depth)/;
const OTHER_AXES = /^(wavelength|wavenumber|frequency|solarzenithangle)s?$/;
/** Pressures that span this ratio reach into the stratosphere, and crowd together on a linear axis. */
const LOGARITHMIC_RATIO = 50;
const MAX_LEVELS = 2 ** 12;

/** A declared field, with the names of its dimensions. */
interface Declared {
  structure: Structure;
  dims: string[];
}

async function linked(
  neighbours: Neighbours,
  { dims }: Declared,
  other: EosField | undefined,
): Promise<Coordinate | undefined> {
  const along = other?.dims.map((name) => dims.indexOf(name)) ?? [];
  const dataset = other && !along.includes(-1) && fellowDataset(neighbours.source, neighbours.dataset.path, other);
  return dataset && dataset.path !== neighbours.dataset.path ? neighbours.exactly(dataset, along) : undefined;
}

/** A dimension map counts from the start of the whole swath, and nothing says where a part of it began. */
function cutNotes(field: Draft, { structure, dims }: Declared): Note[] {
  const sizeOf = (dim: number): number => declaredSize(structure, dims[dim]) ?? 0;
  const cut = positionsOf(field)?.[0].dims.find((dim) => sizeOf(dim) > 0 && sizeOf(dim) !== field.shape[dim]);
  if (cut === undefined) return [];
  const sizes = `${dims[cut]} is ${sizeOf(cut)} in StructMetadata, but ${field.shape[cut]} in the array`;
  return [warning(`positions: they may be shifted, since ${sizes}`)];
}

async function positions(field: Draft, neighbours: Neighbours, declared: Declared): Promise<Finding[]> {
  if (isPosition(field) || isGeographic(field)) return [];
  const { structure, dims } = declared;
  const found = await flatMapInTurn<"longitude" | "latitude", Coordinate>(["longitude", "latitude"], async (role) => {
    const coordinate = await linked(neighbours, declared, fieldNamed(structure, role));
    const isKnown = coordinatesOf(field).some((other) => other.role === role);
    return coordinate && !isKnown ? [{ ...coordinate, role, units: coordinate.units ?? "degrees" }] : [];
  });
  if (structure.kind === "Swath" && !found.length)
    return placeOrWarn(async () => {
      const mapped = await mappedPositions(field, neighbours, structure, dims);
      return [...mapped, ...cutNotes(withFindings(field, mapped), declared)];
    });
  // A grid's corners serve better than half of its positions.
  if (structure.kind === "Grid" && found.length < 2) return [];
  return found.flatMap((auxiliary) => [{ auxiliary }, linkNote("coordinate", auxiliary.path, BY)]);
}

async function time(field: Draft, neighbours: Neighbours, declared: Declared): Promise<Finding[]> {
  if (field.time || coordinatesOf(field).some((coordinate) => coordinate.time)) return [];
  const stated = fieldNamed(declared.structure, "Time") ?? fieldNamed(declared.structure, "Scan_Start_Time");
  const found = await linked(neighbours, declared, stated);
  return found ? [{ auxiliary: { ...found, role: "time" } }, linkNote("coordinate", found.path, BY)] : [];
}

async function asLevels({ source }: Neighbours, coordinate: Coordinate): Promise<Coordinate> {
  const isPressure = coordinate.down || plainName(coordinate.name).startsWith("press");
  const dataset = isPressure ? findDataset(source, coordinate.path) : undefined;
  const levels = (dataset && (await storedNumbers(source, dataset, MAX_LEVELS))) ?? [];
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  return { ...coordinate, role: "vertical", down: isPressure, log: least > 0 && most >= LOGARITHMIC_RATIO * least };
}

/** The field that has the dimension's name, else the one list of levels or of wavelengths along it. */
async function axis(field: Draft, neighbours: Neighbours, declared: Declared, dim: number): Promise<Finding[]> {
  const { structure, dims } = declared;
  const isTaken = coordinatesOf(field).some((other) => other.role && other.dims.includes(dim));
  if (isTaken || field.dims[dim].coordinate || /^[XY]Dim$/.test(dims[dim])) return [];
  const vertical = plainName(groupText(neighbours.source, parentPath(neighbours.group), "VerticalCoordinate"));
  const along = structure.fields.filter((other) => String(other.dims) === dims[dim]);
  const tests = [
    (name: string) => [name, `n${name}`].includes(plainName(dims[dim])),
    (name: string) => name === vertical || name === "pressure",
    (name: string) => LEVELS.test(name),
    (name: string) => OTHER_AXES.test(name),
  ];
  const chosen = tests
    .map((test) => along.filter(({ name }) => test(plainName(name))))
    .find(({ length }) => length === 1);
  const found = await linked(neighbours, declared, chosen?.[0]);
  if (!found) return [];
  const name = plainName(found.name);
  const isLevel = found.role === "vertical" || name === vertical || LEVELS.test(name);
  return [
    { dim, coordinate: isLevel ? await asLevels(neighbours, found) : found },
    linkNote("coordinate", found.path, BY),
  ];
}

export const hdfEos: Convention = {
  async describe(field, neighbours) {
    const { structure, dims } = (await memberOf(neighbours.source, neighbours.dataset)) ?? {};
    if (!structure || dims?.length !== field.shape.length) return [];
    const declared = { structure, dims };
    const names = dims.flatMap((name, dim) => (neighbours.dataset.dims[dim]?.name ? [] : [{ dim, name }]));
    const axes = dims.map((_, dim) => (known: Draft) => axis(known, neighbours, declared, dim));
    return [
      ...names,
      reason(`dimensions: ${dims.join(", ")}, by DimList in StructMetadata`),
      ...(await findInTurn(field, [positions, time, ...axes], (known, step) => step(known, neighbours, declared))),
    ];
  },
};
