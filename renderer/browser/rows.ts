import { ROOT } from "../../src/model/path.ts";
import type { Entry } from "../../src/model/source.ts";
import type { FileState } from "../state/store.ts";
import type { Match } from "./use-search.ts";

export interface Row {
  file: FileState;
  path: string;
  depth: number;
  /** Undefined until it has been read. */
  entry: Entry | undefined;
  /** Undefined where the row cannot be opened. */
  expanded?: boolean;
  /** A search result, which shows where it is. */
  match?: boolean;
}

export function outlineRows(files: FileState[]): Row[] {
  const rows: Row[] = [];
  const add = (file: FileState, path: string, depth: number): void => {
    const { entries, children, expanded } = file.outline;
    const entry = entries.get(path);
    rows.push({ file, path, depth, entry, expanded: entry?.kind === "group" ? expanded.has(path) : undefined });
    if (expanded.has(path)) for (const child of children.get(path) ?? []) add(file, child, depth + 1);
  };
  for (const file of files) add(file, ROOT, 0);
  return rows;
}

export function matchRows(files: FileState[], matches: Match[]): Row[] {
  return files.flatMap((file): Row[] => {
    const found = matches
      .filter((match) => match.file === file.id)
      .map(({ entry }) => ({ file, path: entry.path, depth: 1, entry, match: true }));
    return found.length ? [{ file, path: ROOT, depth: 0, entry: file.outline.entries.get(ROOT) }, ...found] : [];
  });
}
