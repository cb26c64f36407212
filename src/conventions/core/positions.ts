// Which coordinates place a field. Above the conventions, `Field.geometry` has the answers.

import type { Coordinate, Coordinated, Field, FrameName, Positions, Role } from "../../model/field.ts";
import { coordinatesOf } from "../../model/field.ts";

type Placed = Coordinated & Pick<Field, "features">;

function firstOf(coordinates: Coordinate[], roles: Role[]): Positions | undefined {
  const [x, y] = roles.map((wanted) => coordinates.find(({ role }) => role === wanted));
  return x && y && [x, y];
}

const pairAmong = (coordinates: Coordinate[], ...roles: Role[]): Positions | undefined =>
  firstOf(
    coordinates.filter(({ dims }) => dims.length),
    roles,
  );

/** Longitude and latitude, else an x and a y that are no dimension's own. Only a single station or profile has scalars. */
export function positionsOf(field: Placed): Positions | undefined {
  const spread = pairAmong(coordinatesOf(field), "longitude", "latitude") ?? pairAmong(field.auxiliary, "x", "y");
  return spread ?? (field.features && firstOf(field.auxiliary, ["longitude", "latitude"]));
}

/** The longitude and latitude of each cell, where a field has axes in degrees as well. Those are then nominal. */
export function cellPositionsOf(field: Coordinated): Positions | undefined {
  const axes = positionsOf(field)?.flatMap(({ dims }) => dims) ?? [];
  if (new Set(axes).size !== 2 || axes.length !== 2) return undefined;
  const ofCells = field.auxiliary.filter(({ dims }) => axes.every((dim) => dims.includes(dim)));
  return pairAmong(ofCells, "longitude", "latitude");
}

export const isGeographic = (field: Coordinated): boolean => positionsOf(field)?.[0].role === "longitude";

/** Undefined for a field that is not known to lie on the sky. */
export const frameOfField = (field: Coordinated & Pick<Field, "frame">): FrameName | undefined =>
  field.frame ?? positionsOf(field)?.[0].frame;
