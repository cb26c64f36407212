// What is left of a field, and what it is called, once it is reduced.
import { geometryOf } from "../../conventions/geometry.ts";
import { areaDims } from "../../model/computing.ts";
import { type Coordinate, type Dimension, type Field, spanCoordinate } from "../../model/field.ts";
import type { Period } from "../../model/recipe.ts";
import type { Grouping } from "./axis.ts";

export function groupedDimension(from: string, dim: number, period: Period, { keys, categories }: Grouping): Dimension {
  const coordinate = spanCoordinate(period, dim, keys.length, keys);
  return {
    name: period,
    size: keys.length,
    grouped: { from, period },
    coordinate: { ...coordinate, categories, recipe: { by: "listed", values: keys } },
  };
}

/** As UDUNITS reads it. */
export function unitsPer(units: string | undefined, per: string): string {
  return `${units && units !== "1" ? `${units} ` : ""}${/^[a-z_]+$/i.test(per) ? per : `(${per})`}-1`;
}

/** The field with other dimensions in some places, and without all that ran along those. */
export function withDimensions(field: Field, replaced: Map<number, Dimension>): Field {
  const touches = (dims: number[] = []): boolean => dims.some((dim) => replaced.has(dim));
  // Positions that are stored for each time still hold where there is only one.
  const holds = ({ dims }: Coordinate): boolean =>
    !touches(dims) ||
    (dims.length > 2 &&
      dims.every((dim) => !replaced.has(dim) || field.shape[dim] * (replaced.get(dim)?.size ?? 1) === 1));
  const dims = field.dims.map(
    (dim, at) =>
      replaced.get(at) ?? (!dim.coordinate || holds(dim.coordinate) ? dim : { ...dim, coordinate: undefined }),
  );
  const { trueLevels: levels } = field;
  const left: Field = {
    ...field,
    dims,
    shape: dims.map(({ size }) => size),
    auxiliary: field.auxiliary.filter(holds),
    chunks: undefined,
    display: undefined,
    features: undefined,
    sweeps: touches([0, 1]) ? undefined : field.sweeps,
    trueLevels: levels && !touches([levels.dim, ...(levels.coordinate?.dims ?? [])]) ? levels : undefined,
    ...(touches(areaDims(field)) && { healpix: undefined, topology: undefined, unplaced: undefined, frame: undefined }),
  };
  return { ...left, geometry: geometryOf(left) };
}
