// NASA's ocean colour swaths, whose positions run along a dimension of control points.

import { DataError } from "../../model/errors.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { isGeographic } from "../core/positions.ts";
import { tiedPositions } from "../swath/tied-positions.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { isPosition } from "../variable/roles.ts";

const COLUMNS = "navigation_data/cntl_pt_cols";
const MAX_COLUMNS = 2 ** 16;

async function positions(field: Draft, neighbours: Neighbours, dims: number[]): Promise<Finding[]> {
  const pair = ["longitude", "latitude"].flatMap((name) => neighbours.find(`navigation_data/${name}`) ?? []);
  if (pair.length < 2 || pair[0].dims[1]?.name !== "pixel_control_points") return [];
  const found = await flatMapInTurn(pair, async (one) => (await neighbours.exactly(one, dims)) ?? []);
  if (found.length === 2)
    return found.flatMap((auxiliary) => [
      { auxiliary },
      linkNote("coordinate", auxiliary.path, "having a control point for each pixel"),
    ]);
  const listed = neighbours.find(COLUMNS);
  const columns = listed && (await storedNumbers(neighbours.source, listed, MAX_COLUMNS));
  if (!columns) throw new DataError(`${pair[0].path} has control points, but ${COLUMNS} does not say at which pixels`);
  const [along, across] = dims.map((dim) => ({ dim, first: 0, step: 1 }));
  const tied = [along, { ...across, indices: columns.map((column) => column - 1) }];
  return tiedPositions(field, neighbours, pair, tied, COLUMNS);
}

export const oceanColour: Convention = {
  describe(field, neighbours) {
    const names = neighbours.dataset.dims.map(({ name }) => name);
    const dims = ["number_of_lines", "pixels_per_line"].map((name) => names.indexOf(name));
    if (dims.includes(-1) || isPosition(field) || isGeographic(field)) return [];
    return placeOrWarn(() => positions(field, neighbours, dims));
  },
};
