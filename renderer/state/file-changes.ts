// Follows a file that changes on disk, and keeps what the user has open in it.
import { messageOf } from "../../src/model/errors.ts";
import { ROOT } from "../../src/model/path.ts";
import type { Outline } from "../../src/plot/graph/outline.ts";
import type { Reader } from "../../src/reader/protocol.ts";
import { readerClient } from "../host/reader-client.ts";
import { cache } from "./cache.ts";
import { compareFiles } from "./comparison.ts";
import { fileById, loadFile, updateFile } from "./files.ts";
import { sceneSettled } from "./scene-loader.ts";

const reloading = new Map<number, { again: boolean }>();

async function rereadOutline(reader: Reader, old: Outline): Promise<Outline> {
  const [root] = await reader("entries", { paths: [ROOT] });
  const outline = {
    entries: new Map([[ROOT, root]]),
    children: new Map<string, string[]>(),
    expanded: new Map<string, number>(),
  };
  // A map visits what is added to it meanwhile, so this walks down through the groups.
  for (const { path, kind } of outline.entries.values()) {
    if (kind !== "group" || !old.children.has(path)) continue;
    const members = await reader("children", { path });
    const count = old.expanded.get(path) ?? 0;
    const paths = members.filter((member, i) => i < count || old.entries.has(member));
    outline.children.set(path, members);
    if (count) outline.expanded.set(path, count);
    for (const entry of await reader("entries", { paths })) outline.entries.set(entry.path, entry);
  }
  return outline;
}

async function reload(id: number): Promise<void> {
  readerClient.reopen(id);
  const [file, reader] = [fileById(id), readerClient.forFile(id)];
  if (!file?.summary) return file && loadFile(id);
  try {
    const summary = await reader("summary", {});
    const outline = await rereadOutline(reader, file.outline);
    cache.forget(id);
    updateFile(id, ({ revision, graphRoot }) => ({
      summary,
      outline,
      revision: revision + 1,
      graphRoot: outline.entries.has(graphRoot) ? graphRoot : ROOT,
    }));
    if (file.pair) await compareFiles(id);
  } catch (error) {
    const damage = `the file has changed on disk and cannot be read now, so this is its earlier content: ${messageOf(error)}`;
    updateFile(id, ({ summary }) => ({ summary: summary && { ...summary, damage } }));
  }
}

/** Changes that come while the last is being shown wait for it, so a busy writer cannot starve the picture. */
export async function fileChanged(id: number): Promise<void> {
  const state = reloading.get(id);
  if (state) {
    state.again = true;
    return;
  }
  const reloads = { again: true };
  reloading.set(id, reloads);
  while (reloads.again) {
    await sceneSettled();
    reloads.again = false;
    await reload(id);
  }
  reloading.delete(id);
}
