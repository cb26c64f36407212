import { splitPart } from "../../conventions/variable/parts.ts";
import { DataError } from "../../model/errors.ts";
import type { Files } from "../../model/files.ts";

type Side = 0 | 1;

export const lackedBy = (side: Side, path: string): DataError =>
  new DataError(`the ${side ? "second" : "first"} file has no ${path}`);

/** One of two files by itself. It must have the dataset at `path`. */
export function sideOf({ pair }: Files, side: Side, path: string): Files {
  if (!pair) throw new DataError("a difference needs a second file");
  if (!splitPart(pair[side], path)) throw lackedBy(side, path);
  return { source: pair[side] };
}
