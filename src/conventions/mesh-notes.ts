import { unlessFaulty } from "../model/errors.ts";
import type { Note } from "../model/note.ts";
import type { Source } from "../model/source.ts";
import { positionsOf } from "./core/positions.ts";
import { draftField } from "./field.ts";
import { rememberedRead } from "./variable/remembered.ts";

/** What only a mesh's arrays show, where the mesh decides the positions of a field's values. */
export async function meshNotesOf(source: Source, path: string): Promise<Note[]> {
  const field = await draftField(source, path);
  const { topology, gridFile, readMesh } = field;
  if (!topology || !readMesh || (!gridFile && positionsOf(field))) return [];
  const key = `notes on ${topology.key} without ${source.ignored}`;
  return rememberedRead(source, key, async () => (await unlessFaulty(readMesh))?.notes ?? []);
}
