import { DataError } from "../model/errors.ts";
import { type Coordinate, type Dimension, listsThings } from "../model/field.ts";
import { type Run, runAlong, runOfIndices, runOfLabels } from "./along.ts";
import { type Axis, isNumberText } from "./axis.ts";
import type { Wanted } from "./terms.ts";

/** How the reader, or the window, gets at what describes a dimension. */
export interface Describers {
  axis(coordinate: Coordinate): Promise<Axis>;
  labels(path: string): Promise<string[]>;
}

/** Numbers and dates go by the dimension's coordinate, and other texts by its labels. */
export async function runOfDimension(dimension: Dimension, wanted: Wanted, read: Describers): Promise<Run> {
  const { name, size, coordinate, labels } = dimension;
  if (!size) throw new DataError(`${name} is empty`);
  const names = labels ? await read.labels(labels) : undefined;
  const suits = (text: string): boolean =>
    !text || isNumberText(text) || (/^-?\d/.test(text) && (Boolean(coordinate?.time) || !names?.includes(text)));
  if (names && !(coordinate && wanted.every(suits))) return runOfLabels(name, names, wanted);
  if (!coordinate) return runOfIndices(name, size, wanted);
  return runAlong(await read.axis(coordinate), wanted, listsThings(dimension) && !coordinate.role);
}
