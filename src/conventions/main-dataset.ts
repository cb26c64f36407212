import { isNumeric } from "../model/data-type.ts";
import { product } from "../model/selection.ts";
import type { DatasetEntry, Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { roleByName } from "./variable/roles.ts";

const MAX_VISITED = 2000;
const MAX_VISITED_DEPTH = 64;

function weightOf({ name, shape, type }: DatasetEntry): number {
  const describesOthers = roleByName(name) || /(_bnds|_bounds|_vertices)$/.test(name);
  return shape && isNumeric(type) && !describesOthers ? product(shape) : 0;
}

/** The largest numeric dataset under a group that is not a coordinate. */
export function guessMainDataset(source: Source, group: string): string | undefined {
  let best: DatasetEntry | undefined;
  let visited = 0;
  for (const { entry } of walk(source, group, MAX_VISITED_DEPTH)) {
    if (entry.kind === "dataset" && weightOf(entry) > (best ? weightOf(best) : 0)) best = entry;
    if (++visited > MAX_VISITED) break;
  }
  return best?.path;
}
