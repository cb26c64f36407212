// Models that keep a table of their elements under a name of their own.

import { textOf } from "../../model/attributes.ts";
import { ignores } from "../../model/ignoring.ts";
import { reason, warning } from "../../model/note.ts";
import { single, whole } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import { rememberedRead } from "../variable/remembered.ts";
import { isPosition, roleOf } from "../variable/roles.ts";
import type { IndexTable } from "./index-table.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import { linkedLayout } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { areBlank, DEGREES_PER_RADIAN, type Points, pointsOf, reachOf } from "./points.ts";

const MODELS = new Map([
  ["nv", "FVCOM"],
  ["element", "ADCIRC"],
  ["ele", "ADCIRC"],
  ["elements", "FESOM"],
  ["elem", "FESOM"],
  ["element_corners", "CAM-SE"],
]);
const NODE_NAMES = [
  ["lon", "lat"],
  ["longitude", "latitude"],
  ["x", "y"],
];

function tableOf(group: MeshGroup, name: string, width: number): IndexTable | undefined {
  const dataset = group.array(2, name);
  // It matters only for a square table. ADCIRC has its rows first, and the others last.
  const columns =
    (MODELS.get(name) === "ADCIRC" ? dataset?.shape?.lastIndexOf(width) : dataset?.shape?.indexOf(width)) ?? -1;
  return dataset && columns >= 0 ? { dataset, rowDim: 1 - columns, start: 1 } : undefined;
}

/** An array of elevations may be called `ele` too. */
function startsWithElement({ source }: MeshGroup, { dataset, rowDim }: IndexTable): Promise<boolean> {
  const { path, shape } = dataset;
  return rememberedRead(source, `first element of ${path}`, async () => {
    if (!shape?.[rowDim]) return false;
    const corners = listOf(await source.read(path, shape.map(whole).with(rowDim, single(0)))).map(Number);
    return corners.every(Number.isInteger) && new Set(corners).size >= 3;
  });
}

/** FESOM has written them in radians and in degrees, with no units either way. */
async function fesomNodes(group: MeshGroup, { path }: Dataset): Promise<Points> {
  const pair = [0, 1].map((row) => ({ path, index: `${row},:` }));
  const isSmall = (await reachOf(group, pair[0])) < 6.3 && (await reachOf(group, pair[1])) < 1.58;
  const points = await pointsOf(group, pair, { degrees: isSmall ? DEGREES_PER_RADIAN : 1 });
  if (points.coordinates[0].units && !isSmall) return points;
  const text = `mesh: ${path} is taken to be in ${isSmall ? "radians" : "degrees"}, by its range`;
  return { ...points, notes: [(isSmall ? warning : reason)(text)] };
}

/** The first pair that holds positions. FVCOM has both kinds, and zeros in the one that it was not given. */
async function usedPair(group: MeshGroup, fits: (x: Dataset) => boolean): Promise<Dataset[] | undefined> {
  for (const [x, y] of NODE_NAMES) {
    const pair = group.pair(1, x, y);
    if (pair && fits(pair[0]) && !(await areBlank(group, pair))) return pair;
  }
  return undefined;
}

export async function elementsLayout(group: MeshGroup): Promise<MeshLayout | undefined> {
  if (ignores(group.source, "guesses")) return undefined;
  const [faces] = [...MODELS.keys()].flatMap((name) => tableOf(group, name, name === "element_corners" ? 4 : 3) ?? []);
  // Only names make a mesh of these arrays, so they must be such as NetCDF has.
  const faceDim = faces?.dataset.dims[faces.rowDim].name;
  if (!faceDim || !(await startsWithElement(group, faces))) return undefined;
  const convention = MODELS.get(faces.dataset.name) as string;
  const shared = { convention, faces, nouns: { face: "element" } };
  const edges = convention === "FESOM" ? tableOf(group, "edges", 2) : undefined;
  const both = convention === "FESOM" ? group.array(2, "nodes") : undefined;
  if (both?.shape?.[0] === 2)
    return linkedLayout(group, {
      ...shared,
      edges,
      nodes: await fesomNodes(group, both),
      nodeDim: dimensionsOf(both)[1],
    });
  const pair = await usedPair(group, (x) => x.dims[0].name !== faceDim);
  if (!pair || pair[0].dims[0].name !== pair[1].dims[0].name) return undefined;
  const areAngles = isPosition({ role: roleOf(pair[0], pair[0].name, textOf(pair[0], "units")) });
  const centres = group.pair(1, `${pair[0].name}c`, `${pair[1].name}c`);
  return linkedLayout(group, {
    ...shared,
    edges,
    nodes: await pointsOf(group, pair),
    nodeDim: dimensionsOf(pair[0])[0],
    centres: { face: () => centres && pointsOf(group, centres, { degrees: areAngles ? 1 : undefined }) },
  });
}
