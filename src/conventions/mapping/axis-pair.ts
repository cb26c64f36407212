// Which of a field's coordinates are the x and y of its grid mapping.

import { type Attributed, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Positions } from "../../model/field.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { findDataset } from "../../model/source.ts";
import type { Unsettled } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isPosition } from "../variable/roles.ts";
import type { MappingLink } from "./mapping-link.ts";

const STANDARD_NAMES = [/^(projection_x_|grid_longitude)/, /^(projection_y_|grid_latitude)/];
const NAMES = [
  /^(x|x[c\d_].*|.*_x|easting|westing|r(ot)?_?lon.*|grid_lon.*)$/i,
  /^(y|y[c\d_].*|.*_y|northing|southing|r(ot)?_?lat.*|grid_lat.*)$/i,
];
const ROTATED_NAME = /^(s?r(ot(ated)?)?|grid)_?(lon|lat)/i;

export const nodeOf = ({ source }: Neighbours, { path }: Coordinate): Attributed =>
  findDataset(source, path) ?? { attributes: [] };

const textAt = (neighbours: Neighbours, coordinate: Coordinate, name: string): string =>
  textOf(nodeOf(neighbours, coordinate), name) ?? "";

/** CF keeps degrees_east and degrees_north for true positions, but some files give them to a rotated grid's axes. */
export function isTruePosition(neighbours: Neighbours, coordinate: Coordinate): boolean {
  const { role, name, title, units = "" } = coordinate;
  if (role !== "longitude" && role !== "latitude") return false;
  if (ROTATED_NAME.test(name) || /rotated/i.test(title)) return false;
  return (
    textAt(neighbours, coordinate, "standard_name") === role || /^deg(ree)?s?[\s_.-]*(e|east|n|north)$/i.test(units)
  );
}

function pairAmong(
  candidates: Coordinate[],
  is: (coordinate: Coordinate, axis: number) => boolean,
): Positions | undefined {
  const [x, y] = [0, 1].map((axis) => candidates.find((coordinate) => is(coordinate, axis)));
  if (!x || !y || x === y) return undefined;
  if (new Set([...x.dims, ...y.dims]).size <= 2) return [x, y];
  throw new DataError(`${x.path} and ${y.path} vary along more than two dimensions`);
}

const mayBeAxis = ({ dims, role, edges }: Coordinate): boolean =>
  dims.length > 0 && role !== "time" && role !== "vertical" && !edges;

/** From the strongest evidence to the weakest. */
export async function statedPair(
  field: Unsettled,
  neighbours: Neighbours,
  link: MappingLink,
): Promise<Positions | undefined> {
  const { source, group } = neighbours;
  const axes = field.dims.flatMap(({ coordinate }) => (coordinate?.dims.length === 1 ? [coordinate] : []));
  const asCoordinates = (paths: string[]): Promise<Coordinate[]> =>
    flatMapInTurn<string, Coordinate>(
      paths,
      async (path) =>
        axes.find((axis) => axis.path === path) ?? (await neighbours.shared(findDataset(source, path))) ?? [],
    );
  const offered = link.coordinates.length ? await asCoordinates(link.coordinates) : [...axes, ...field.auxiliary];
  const candidates = offered.filter(mayBeAxis);
  const byStandardName = (coordinate: Coordinate, axis: number): boolean =>
    STANDARD_NAMES[axis].test(textAt(neighbours, coordinate, "standard_name"));
  const isLine = ({ dims }: Coordinate): boolean => dims.length === 1;
  return (
    pairAmong(candidates, byStandardName) ??
    pairAmong(candidates, ({ role }, axis) => role === ["x", "y"][axis]) ??
    pairAmong(candidates, ({ name }, axis) => NAMES[axis].test(name)) ??
    pairAmong(candidates.filter(isLine), ({ role }, axis) => role === ["longitude", "latitude"][axis]) ??
    pairAmong((await asCoordinates(neighbours.members(group))).filter(mayBeAxis), byStandardName)
  );
}

/** The last two coordinates, as y and x unless one of them says otherwise. */
export function pairByOrder(field: Unsettled): Positions | undefined {
  const [first, last] = field.dims.slice(-2).map(({ coordinate }) => coordinate);
  if (!first || !last || ![first, last].every((axis) => mayBeAxis(axis) && axis.dims.length === 1)) return undefined;
  // One longitude or latitude without the other makes a section.
  if ([first, last].some(isPosition)) return undefined;
  return first.role === "x" || last.role === "y" ? [first, last] : [last, first];
}
