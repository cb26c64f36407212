import type { Change } from "../../model/comparison.ts";
import { ROOT } from "../../model/path.ts";
import type { Entry } from "../../model/source.ts";
import type { Reader } from "../../reader/protocol.ts";

export const PAGE_SIZE = 120;
/** A file opens with as many levels as fit in about this many nodes. */
const OPENING_NODES = 60;

/** The part of a file's structure that has been read. */
export interface Outline {
  entries: ReadonlyMap<string, Entry>;
  children: ReadonlyMap<string, string[]>;
  /** The open groups, each with how many of its members the graph shows. */
  expanded: ReadonlyMap<string, number>;
  /** Where two files are compared. */
  changes?: ReadonlyMap<string, Change>;
}

/** Opens groups level by level, for as long as a whole level fits in `budget` nodes. */
export async function openingOutline(reader: Reader, root = ROOT, budget = OPENING_NODES): Promise<Outline> {
  const [rootEntry] = await reader("entries", { paths: [root] });
  const outline = {
    entries: new Map([[root, rootEntry]]),
    children: new Map<string, string[]>(),
    expanded: new Map<string, number>(),
  };
  for (let level = rootEntry.kind === "group" ? [root] : []; level.length; ) {
    const lists = await Promise.all(level.map((path) => reader("children", { path }).catch(() => undefined)));
    const paths = lists.flatMap((list) => list?.slice(0, PAGE_SIZE) ?? []);
    for (const [i, list] of lists.entries()) if (list) outline.children.set(level[i], list);
    if (level[0] !== root && outline.entries.size + paths.length > budget) break;
    const entries = await reader("entries", { paths });
    for (const [i, path] of level.entries()) if (lists[i]) outline.expanded.set(path, PAGE_SIZE);
    for (const entry of entries) outline.entries.set(entry.path, entry);
    level = entries.filter(({ kind, link }) => kind === "group" && !link).map(({ path }) => path);
  }
  return outline;
}
