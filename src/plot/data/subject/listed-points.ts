import { DataError } from "../../../model/errors.ts";
import { type Coordinate, type Field, spanCoordinate } from "../../../model/field.ts";
import type { LayerView } from "../../document/view.ts";
import type { Needs } from "./needs.ts";
import { heldAt, type Plan } from "./plan.ts";
import type { SliceGeometry } from "./slice-geometry.ts";

/** With fewer rows, three columns are more likely a small grid than points. */
const MIN_LISTED_POINTS = 12;

function listsPoints({ layout, coords }: LayerView, needs: Needs, { shape, dims, geometry }: Field): boolean {
  if (shape.length !== 2) return false;
  if (layout) return layout === "points";
  const undescribed = !coords.length && !geometry.positions && dims.every(({ coordinate }) => !coordinate);
  return undescribed && needs.samples !== "cells" && shape[1] === 3 && shape[0] >= MIN_LISTED_POINTS;
}

/** For an array whose columns, or rows, are x, y and a value. */
export function listedPoints(view: LayerView, needs: Needs, field: Field, { picks }: Plan): SliceGeometry | undefined {
  if (!listsPoints(view, needs, field)) return undefined;
  const { shape, path } = field;
  const inColumns = shape[1] >= 3 && (shape[0] !== 3 || shape[1] === 3);
  const [pointDim, columnDim] = inColumns ? [0, 1] : [1, 0];
  if (shape[columnDim] < 3) throw new DataError(`${path} needs three columns to be read as x, y and value`);
  const column = (index: number): Coordinate => ({
    ...spanCoordinate(`column ${index}`, pointDim, shape[pointDim], []),
    path,
    index: inColumns ? `:,${index}` : `${index},:`,
    recipe: undefined,
  });
  const valueColumn = picks[columnDim].dropped ? picks[columnDim] : heldAt(2);
  const plan = { picks: picks.with(columnDim, valueColumn), xDim: pointDim, yDim: undefined };
  return { geometry: "points", plan, x: column(0), y: column(1) };
}
