// MOM gives its grids axes in degrees east and north, which are true only where the grid is not curved.

import { textOf } from "../../model/attributes.ts";
import type { Coordinate, Positions } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft } from "../core/findings.ts";
import { linkNote } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { cellPositionsOf } from "../core/positions.ts";
import { isPosition } from "../variable/roles.ts";

const TRUE_POSITION = /^geo(lon|lat)(_[a-z])?$/;

function isNominal({ source }: Neighbours, coordinate: Coordinate): boolean {
  const dataset = isPosition(coordinate) ? findDataset(source, coordinate.path) : undefined;
  return dataset !== undefined && /\bnominal\b/i.test(textOf(dataset, "long_name") ?? "");
}

async function truePositions({ dims }: Draft, neighbours: Neighbours): Promise<Positions | undefined> {
  const paths = neighbours.members(neighbours.group).filter((path) => TRUE_POSITION.test(baseName(path)));
  const found = await mapInTurn(paths, (path) => neighbours.shared(findDataset(neighbours.source, path)));
  return cellPositionsOf({ dims, auxiliary: found.filter((coordinate) => coordinate !== undefined) });
}

/** Where the file calls a field's longitudes and latitudes nominal, it takes the true ones beside it, or says that there are none. */
export const nominalAxes: Convention = {
  async describe(field, neighbours) {
    const axes = field.dims.flatMap(({ coordinate }) => coordinate ?? []).filter((axis) => isNominal(neighbours, axis));
    if (axes.length < 2 || cellPositionsOf(field) || TRUE_POSITION.test(field.name)) return [];
    const positions = await truePositions(field, neighbours);
    if (positions)
      return positions.flatMap((auxiliary) => [
        { auxiliary },
        linkNote("coordinate", auxiliary.path, "its name, since the axes are nominal"),
      ]);
    const names = axes.map(({ path }) => path).join(" and ");
    return [
      warning(
        `${names} are only nominal, and there is no geolon or geolat; where the grid curves, places and directions are wrong`,
      ),
    ];
  },
};
