import { changesOf } from "../../src/model/comparison.ts";
import { parentPath } from "../../src/model/path.ts";
import { readerClient } from "../host/reader-client.ts";
import { fileById, reveal, updateFile } from "./files.ts";
import type { NodeRef } from "./store.ts";
import { setState } from "./store.ts";
import { runTask } from "./tasks.ts";
import { editLayer, select } from "./views.ts";

/** The graph opens the way to at most this many differences. */
const MAX_REVEALED = 40;
const running = new Map<number, object>();

export function compareFiles(id: number, tolerance = fileById(id)?.comparison?.tolerance ?? 0): Promise<void> {
  const attempt = {};
  running.set(id, attempt);
  updateFile(id, ({ outline }) => ({ comparison: { tolerance }, outline: { ...outline, changes: undefined } }));
  return runTask("Comparing", async ({ options }) => {
    const differences = await readerClient.forFile(id, options)("compare", { tolerance });
    if (running.get(id) !== attempt) return undefined;
    updateFile(id, ({ outline }) => ({
      comparison: { tolerance, differences },
      outline: { ...outline, changes: changesOf(differences) },
    }));
    for (const { path, change } of differences.slice(0, MAX_REVEALED))
      if (change === "changed" || fileById(id)?.outline.changes?.get(parentPath(path)) === "changed")
        await reveal({ file: id, path });
    return differences.length ? undefined : "The files do not differ";
  });
}

export async function plotDifference(node: NodeRef): Promise<void> {
  await select(node, true);
  editLayer(undefined, { difference: true });
  setState({ stage: "view" });
}
