// Which meshes a group states.

import { DataError } from "../../model/errors.ts";
import { boundedPairsIn, boundsLayout } from "./cell-bounds.ts";
import { elementsLayout } from "./element-tables.ts";
import { esmfLayout } from "./esmf.ts";
import { iconLayout } from "./icon.ts";
import type { MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { mpasLayout } from "./mpas.ts";
import { SCRIP_PREFIXES, scripLayout } from "./scrip.ts";
import { topologiesIn, ugridLayout } from "./ugrid.ts";

export interface FoundMeshes {
  layouts: MeshLayout[];
  /** Why others that it states cannot be used. */
  faults: string[];
}

type Finder = () => Promise<MeshLayout | undefined>;

async function foundBy(finders: Finder[]): Promise<FoundMeshes> {
  const found: FoundMeshes = { layouts: [], faults: [] };
  for (const find of finders) {
    try {
      const layout = await find();
      const isKnown = layout && found.layouts.some(({ datasets }) => datasets.includes(layout.statedBy));
      if (layout && !isKnown) found.layouts.push(layout);
    } catch (error) {
      if (!(error instanceof DataError)) throw error;
      found.faults.push(error.message);
    }
  }
  return found;
}

const namedFinders = (group: MeshGroup): Finder[] => [
  ...topologiesIn(group).map((topology) => () => ugridLayout(group, topology)),
  ...[mpasLayout, iconLayout, esmfLayout, elementsLayout].map((find) => () => find(group)),
  ...SCRIP_PREFIXES.map((prefix) => () => scripLayout(group, prefix)),
];

/** Those that a field lies on if it has one of their dimensions. Bounds count only for the fields that have those coordinates. */
export const namedMeshesIn = (group: MeshGroup): Promise<FoundMeshes> => foundBy(namedFinders(group));

export const meshesIn = (group: MeshGroup): Promise<FoundMeshes> =>
  foundBy([...namedFinders(group), ...boundedPairsIn(group).map((pair) => () => boundsLayout(group, pair))]);
