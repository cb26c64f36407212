// A `DEPEND_n` variable runs along its own dimension, and may vary along others: by record, or by look direction.

import { textOf } from "../../model/attributes.ts";
import type { Coordinate } from "../../model/field.ts";
import type { Dataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";

/** Every way of giving each of a table's dimensions another of the field's, out of its choices. */
function assignments([choices, ...rest]: number[][]): number[][] {
  if (!choices) return [[]];
  const tails = assignments(rest);
  return choices.flatMap((dim) => tails.filter((tail) => !tail.includes(dim)).map((tail) => [dim, ...tail]));
}

const isInOrder = (dims: number[]): boolean => dims.every((dim, i) => !i || dim > dims[i - 1]);

/** The variable that says what runs along a dimension. */
function dependOf(dataset: Dataset, dim: number): string | undefined {
  const hasRecords = dataset.dims[0]?.record ?? Boolean(textOf(dataset, "DEPEND_0"));
  return textOf(dataset, `DEPEND_${dim + Number(!hasRecords)}`);
}

/** For each of the table's dimensions from `first` on, the field's. Undefined where none fit, or several do. */
function dimsOfTable({ dataset, shape }: Neighbours, table: Dataset, dim: number, first: number): number[] | undefined {
  const owned = [...(table.shape ?? []).keys()].slice(first);
  const choices = owned.map((at) => {
    const sized = [...shape.keys()].filter((ours) => shape[ours] === table.shape?.[at]);
    const { name, record } = table.dims[at];
    const alike = sized.filter((ours) => Boolean(dataset.dims[ours]?.record) === Boolean(record));
    const named = alike.filter(
      (ours) =>
        (name && name === dataset.dims[ours]?.name) ||
        (dependOf(table, at) && dependOf(table, at) === dependOf(dataset, ours)),
    );
    return owned.length === 1 ? sized : named.length === 1 ? named : alike;
  });
  const fitting = assignments(choices).filter((dims) => dims.includes(dim));
  // Where sizes leave a choice, a table is laid out as its data are; in two dimensions, the first counts the records.
  const ordered = fitting.filter(isInOrder);
  const byRecord = ordered.filter((dims) => dims.length === 2 && dims[0] === 0);
  return [fitting, ordered, byRecord].find(({ length }) => length === 1)?.[0];
}

/** For each of a table's dimensions, the field's. A table of one record holds for all, so that runs along none. */
export function tableAlong(neighbours: Neighbours, table: Dataset, dim: number): (number | undefined)[] | undefined {
  const [records, ...rest] = table.shape ?? [];
  const once = rest.length && records === 1 ? dimsOfTable(neighbours, table, dim, 1) : undefined;
  return once ? [undefined, ...once] : dimsOfTable(neighbours, table, dim, 0);
}

export async function dependCoordinate(
  neighbours: Neighbours,
  table: Dataset,
  dim: number,
): Promise<Coordinate | undefined> {
  const along = tableAlong(neighbours, table, dim);
  if (!along) return undefined;
  const dims = along.filter((ours) => ours !== undefined);
  return neighbours.exactly({ path: table.path, index: along[0] === undefined ? "0" : undefined }, dims);
}
