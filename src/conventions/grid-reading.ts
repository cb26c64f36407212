// What a grid file means for values that are printed, and not placed.

import type { Note } from "../model/note.ts";
import type { Source } from "../model/source.ts";
import { describeField } from "./field.ts";
import { gridOf } from "./grid-file/grid.ts";
import { isPosition } from "./variable/roles.ts";

/** Where both files have positions at `path`, the grid's count. */
export function preferringGrid(source: Source, path: string): string {
  const grid = gridOf(source);
  if (!grid?.data.entry(path)) return path;
  const positions = grid.sites.flatMap((site) => site.positions ?? []);
  return positions.find(({ stored }) => stored.path === path)?.dataset.path ?? path;
}

/** What there is to say of a dataset's grid file. Throws if that is refused. */
export async function gridNotesOf(source: Source, path: string): Promise<Note[]> {
  const field = gridOf(source) && (await describeField(source, path));
  // Positions are themselves the grid, or give way to it.
  const notes = (field && !isPosition(field) && field.notes) || [];
  return notes.filter(({ text }) => text.startsWith("grid:"));
}

export async function checkGridFits(source: Source, path: string): Promise<void> {
  await gridNotesOf(source, path);
}
