import { ROOT } from "../model/path.ts";
import type { Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { type FoundMeshes, meshesIn } from "./mesh/layouts.ts";
import { MeshGroup } from "./mesh/mesh-group.ts";
import { openVariable } from "./open.ts";

const MAX_VISITED = 5000;
const MAX_VISITED_DEPTH = 4;

/** The meshes that the groups of a file state. No large array is read. */
export async function meshesOfFile(source: Source): Promise<FoundMeshes> {
  const all: FoundMeshes = { layouts: [], faults: [] };
  let visited = 0;
  for (const { entry } of walk(source, ROOT, MAX_VISITED_DEPTH)) {
    if (++visited > MAX_VISITED) break;
    if (entry.kind !== "group" || entry.link) continue;
    const group = new MeshGroup(source, (address) => openVariable(source, address), entry.path);
    const { layouts, faults } = await meshesIn(group);
    all.layouts.push(...layouts);
    all.faults.push(...faults);
  }
  return all;
}
