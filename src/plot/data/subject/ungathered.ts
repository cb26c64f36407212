// A dataset that was compressed by gathering is plotted over its whole grid.

import { formatIndex, parseIndex, pickRange } from "../../../model/address.ts";
import type { Field } from "../../../model/field.ts";
import { whole } from "../../../model/selection.ts";

/** The same slice over the grid. Undefined for one that picks among the listed points. */
function indexOnGrid(index: string, stored: Field, grid: Field): string | undefined {
  if (index.replace(/,\s*$/, "").split(",").length >= grid.shape.length && !index.includes("...")) return index;
  const dim = stored.dims.findIndex(({ name }, at) => name !== grid.dims[at].name);
  const picks = parseIndex(index, stored.shape);
  if (picks[dim].dropped || picks[dim].count !== stored.shape[dim]) return undefined;
  const spread = grid.shape.slice(dim, dim + 1 + grid.shape.length - stored.shape.length);
  return formatIndex(picks.toSpliced(dim, 1, ...spread.map((size) => pickRange(whole(size)))), grid.shape);
}

/** An index with a place for each dimension of the grid counts in that, as those of the sliders do. */
export function overGrid(field: Field, index?: string): { field: Field; index?: string } {
  const { regrouped, recipe } = field;
  const grid = regrouped?.recipe?.by === "ungathered" ? regrouped : undefined;
  const onGrid = grid && index && indexOnGrid(index, field, grid);
  if (!grid || (index && !onGrid)) return { field, index };
  const { shape, dims, auxiliary, geometry, topology, unplaced } = grid;
  const meaning = recipe
    ? {
        ...field,
        shape,
        dims,
        auxiliary,
        geometry,
        topology,
        unplaced,
        regrouped: undefined,
        trueLevels: undefined,
        features: undefined,
      }
    : grid;
  return { field: { ...meaning, chunks: undefined, recipe: { by: "ungathered", of: recipe } }, index: onGrid };
}
