// MOM gives its grids axes in degrees east and north, which are true only where the grid is not curved.

import { textOf } from "../../model/attributes.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { cellPositionsOf } from "../../model/field.ts";
import { addNotes, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { findDataset } from "../../model/source.ts";
import { noteLink } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";

const TRUE_POSITION = /^geo(lon|lat)(_[a-z])?$/;

/** Where the file calls a field's longitudes and latitudes nominal, it takes the true ones beside it, or says that there are none. */
export function reviewNominalAxes(field: Field, neighbours: Neighbours): void {
  const { source, group } = neighbours;
  const isNominal = ({ path, role }: Coordinate): boolean =>
    (role === "longitude" || role === "latitude") &&
    /\bnominal\b/i.test(textOf(findDataset(source, path) ?? { attributes: [] }, "long_name") ?? "");
  const axes = field.dims.flatMap(({ coordinate }) => coordinate ?? []).filter(isNominal);
  if (axes.length < 2 || cellPositionsOf(field) || TRUE_POSITION.test(field.name)) return;
  const auxiliary = neighbours
    .members(group)
    .filter((path) => TRUE_POSITION.test(baseName(path)))
    .flatMap((path) => neighbours.shared(findDataset(source, path)) ?? []);
  const positions = cellPositionsOf({ ...field, auxiliary });
  for (const position of positions ?? []) {
    field.auxiliary.push(position);
    noteLink(field, "coordinate", position.path, "its name, since the axes are nominal");
  }
  if (positions) return;
  const names = axes.map(({ path }) => path).join(" and ");
  addNotes(
    field,
    warning(
      `${names} are only nominal, and there is no geolon or geolat; where the grid curves, places and directions are wrong`,
    ),
  );
}
