// GEOS and FV3 give units of degrees to axes that only number a tile's rows and columns.

import type { Coordinate, Positions } from "../../model/field.ts";
import { someInTurn } from "../../model/in-turn.ts";
import { warning } from "../../model/note.ts";
import { findDataset, type Source } from "../../model/source.ts";
import { type Draft, type Finding, withFindings } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { cellPositionsOf, isGeographic, positionsOf } from "../core/positions.ts";
import { searchPositions } from "../guesses/position-search.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { TILE_NAME } from "./find-patches.ts";

const LONGEST_AXIS = 2 ** 16;

export async function countFromOne(source: Source, axes: Coordinate[]): Promise<boolean> {
  const measures = async ({ path }: Coordinate): Promise<boolean> => {
    const axis = findDataset(source, path);
    const numbers = axis && (await storedNumbers(source, axis, LONGEST_AXIS));
    return !numbers?.every((number, i) => number === i + 1);
  };
  return !(await someInTurn(axes, measures));
}

const areAxes = ([x, y]: Positions): boolean => x.dims.length === 1 && y.dims.length === 1 && x.dims[0] !== y.dims[0];

/** For a field over tiles: the true positions beside it, since such axes kept those from being sought. */
export async function pastCountingAxes(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const axes = isGeographic(field) && !cellPositionsOf(field) ? positionsOf(field) : undefined;
  const hasTiles = field.dims.some(({ name, size }) => size > 1 && TILE_NAME.test(name));
  if (!axes || !hasTiles || !areAxes(axes) || !(await countFromOne(neighbours.source, axes))) return [];
  const { candidates } = await searchPositions(neighbours);
  const found = candidates.flatMap(({ coordinate }): Finding[] =>
    coordinate.dims.length === 3
      ? [{ auxiliary: coordinate }, linkNote("coordinate", coordinate.path, "its dimensions")]
      : [],
  );
  if (cellPositionsOf(withFindings(field, found))) return found;
  return [
    ...axes.map((axis) => ({ replace: axis, by: { ...axis, role: undefined } })),
    warning(`${axes[0].path} and ${axes[1].path} only number the cells of tiles, which have no positions`, "guesses"),
  ];
}
