// Work on all of a file. Its code is loaded on first use, which keeps the reader's start short.

import type { NodeDifference } from "../../model/comparison.ts";
import { DataError } from "../../model/errors.ts";
import type { Files } from "../../model/files.ts";
import type { Source } from "../../model/source.ts";
import type { Params, Results } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

function pairOf({ pair }: Files): [Source, Source] {
  if (!pair) throw new DataError("there is no second file to compare with");
  return pair;
}

export function attributePair({ path }: Params<"attributePair">, files: Files): Results["attributePair"] {
  return pairOf(files).map((source) => source.entry(path) && source.describe(path).attributes);
}

export async function compareFiles(
  { tolerance }: Params<"compare">,
  context: RequestContext,
): Promise<NodeDifference[]> {
  const { compareSources } = await import("../../convert/compare.ts");
  return compareSources(...pairOf(context), { tolerance, checkpoint: (fraction) => context.task.checkpoint(fraction) });
}

export async function convertFile(
  { output, ...conversion }: Params<"convert">,
  { source, task, paths }: RequestContext,
): Promise<Results["convert"]> {
  const { convert } = await import("../../convert/convert.ts");
  const warnings: string[] = [];
  await convert(source, ...(await paths(output)), {
    ...conversion,
    warn: ({ text }) => warnings.push(text),
    checkpoint: (fraction) => task.checkpoint(fraction),
  });
  return { warnings };
}
