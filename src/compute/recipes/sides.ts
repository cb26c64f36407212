import { describeField } from "../../conventions/field.ts";
import { splitPart } from "../../conventions/variable/parts.ts";
import { DataError } from "../../model/errors.ts";
import type { Files } from "../../model/files.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Recipe, stepsOf } from "../../model/recipe.ts";
import { slabsOf } from "../../model/selection.ts";
import type { Side as FieldSide } from "../align/side.ts";
import type { Target } from "./computation.ts";

const COMPARED_VALUES = 2 ** 20;

type Side = 0 | 1;

export const takesDifference = (recipe: Recipe | undefined): boolean =>
  stepsOf(recipe).some(({ by }) => by === "difference");

export const lackedBy = (side: Side, path: string): DataError =>
  new DataError(`the ${side ? "second" : "first"} file has no ${path}`);

/** One of two files by itself. It must have the dataset at `path`. */
export function sideOf({ pair, progress }: Files, side: Side, path: string): Files {
  if (!pair) throw new DataError("a difference needs a second file");
  if (!splitPart(pair[side], path)) throw lackedBy(side, path);
  return { source: pair[side], progress };
}

/** Whether the second file has other values at `path` than the first, to judge by the first of them. */
export async function differsInSecond({ files, open }: Target, path: string): Promise<boolean> {
  if (!files.pair || !splitPart(files.pair[1], path)) return false;
  const [a, b] = await mapInTurn([0, 1] as const, (side) =>
    open(undefined, { files: sideOf(files, side, path), address: { path } }),
  );
  if (String(a.shape) !== String(b.shape)) return true;
  const [slab] = slabsOf(a.shape, COMPARED_VALUES);
  if (!slab) return false;
  const [first, second] = [await a.numbers(slab), await b.numbers(slab)];
  // One file may hold in single precision what the other holds in double.
  const isSame = (x: number, y: number): boolean => x === y || Object.is(Math.fround(x), Math.fround(y));
  return first.some((value, i) => !isSame(value, second[i]));
}

export async function sideAt(target: Target, files: Files, path: string, name: string): Promise<FieldSide> {
  return {
    field: await describeField(files.source, path, target.raw),
    files,
    name,
    open: ({ path, index, recipe }) => target.open(recipe, { files, address: { path, index } }),
  };
}
