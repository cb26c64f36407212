import { DataError } from "./errors.ts";
import { type Entry, noSuchNode, type Source } from "./source.ts";

export interface Visit {
  entry: Entry;
  depth: number;
}

/**
 * Every node from `path` down, parents first. Links are listed, not followed, and an object
 * that was met before comes as a hard link to its first name, so that cycles end.
 */
export function* walk(source: Source, path: string, maxDepth = Number.POSITIVE_INFINITY): Generator<Visit> {
  const firstNames = new Map<string, string>();
  const pending = [{ path, depth: 0 }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { depth } = next;
    let entry = source.entry(next.path);
    if (!entry) throw noSuchNode(next.path);
    if (entry.identity && !entry.link) {
      const target = firstNames.get(entry.identity);
      if (target) entry = { ...entry, link: { type: "hard", target } };
      else firstNames.set(entry.identity, entry.path);
    }
    if (entry.kind === "group" && depth < maxDepth && (depth === 0 || !entry.link)) {
      try {
        for (const child of source.children(entry.path).toReversed()) pending.push({ path: child, depth: depth + 1 });
      } catch (error) {
        if (!(error instanceof DataError) || source.spent) throw error;
        entry = { kind: "broken", path: entry.path, name: entry.name, error: error.message };
      }
    }
    yield { entry, depth };
  }
}
