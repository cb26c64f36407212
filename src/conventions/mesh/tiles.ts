// Cubed spheres, tiles and spectral elements, as one mesh.

import { textOf } from "../../model/attributes.ts";
import type { Positions } from "../../model/field.ts";
import { type Note, reason } from "../../model/note.ts";
import { parentPath } from "../../model/path.ts";
import { rowMajorStrides, single } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { plural } from "../../model/text.ts";
import type { MeshLocation, StatedMesh } from "../../model/topology.ts";
import { separation } from "../../sphere/vector.ts";
import type { Draft } from "../core/findings.ts";
import { roleOf } from "../variable/roles.ts";
import { boundsLayout } from "./cell-bounds.ts";
import { type FoundPatches, findPatches, samplerOf } from "./find-patches.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import { MeshGroup } from "./mesh-group.ts";
import { meshOfCentres, meshOfCorners, meshOfNodes, type Patches } from "./patches.ts";
import { factorOf, type Points, pointsOf } from "./points.ts";

/** The longitudes and latitudes beside the centres that have a row and a column more, if the first cell lies among them. */
async function cornersOf(group: MeshGroup, centres: Points, { patchDim }: FoundPatches): Promise<Points | undefined> {
  if (patchDim === undefined) return undefined;
  const [{ path, shape }] = centres.coordinates;
  const wanted = String(shape.map((size, dim) => size + Number(dim !== patchDim)));
  const beside = new MeshGroup(group.source, group.open, parentPath(path));
  const fitting = beside.members(
    `arrays of ${wanted}`,
    (entry) => String(entry.shape) === wanted,
    () => true,
  );
  const pair = ["longitude", "latitude"].flatMap(
    (role) => fitting.find((one) => roleOf(one, one.name, textOf(one, "units")) === role) ?? [],
  );
  if (pair.length < 2) return undefined;
  const corners = await pointsOf(group, pair, { degrees: factorOf(centres.coordinates) });
  const sample = (points: Points, index: number): ReturnType<ReturnType<typeof samplerOf>> =>
    samplerOf(
      group,
      points.coordinates,
      factorOf(points.coordinates),
    )(shape.map((_, dim) => single(dim === patchDim ? 0 : index)));
  const [[centre], [first], [opposite]] = [
    await sample(centres, 0),
    await sample(corners, 0),
    await sample(corners, 1),
  ];
  const diagonal = separation(first, opposite);
  return separation(centre, first) < diagonal && separation(centre, opposite) < diagonal ? corners : undefined;
}

function nodesRound({ patches, patchDim = 0 }: FoundPatches, corners: Points): Patches {
  const strides = rowMajorStrides(corners.coordinates[0].shape);
  const [row, column] = strides.toSpliced(patchDim, 1);
  return {
    count: patches.count,
    rows: patches.rows + 1,
    columns: patches.columns + 1,
    steps: [strides[patchDim], row, column],
  };
}

/** `pair` holds the field's `positions`. Undefined where they are those of one grid. */
export async function tilesLayout(
  group: MeshGroup,
  field: Draft,
  positions: Positions,
  pair: Dataset[],
): Promise<MeshLayout | undefined> {
  const factor = factorOf(positions);
  const found = await findPatches(field, positions[0].dims, samplerOf(group, positions, factor));
  if (!found) return undefined;
  const { patches, shareRims } = found;
  const bounded = shareRims ? undefined : await boundsLayout(group, pair, factor);
  if (bounded) return bounded;
  const centres = await pointsOf(group, pair, { degrees: factor });
  const corners = shareRims ? undefined : await cornersOf(group, centres, found);
  const [statedBy, other] = (corners ?? centres).coordinates.map(({ path }) => path);
  const parts = `${plural(patches.count, shareRims ? "element" : "tile")} of ${patches.rows} × ${patches.columns}`;
  const layoutOf = (location: MeshLocation, read: () => Promise<StatedMesh>, notes: Note[]): MeshLayout => ({
    convention: `the positions of ${parts}`,
    statedBy,
    geographic: true,
    datasets: [statedBy, other],
    places: [{ location, dims: dimensionsOf(pair[0]), noun: shareRims ? "point" : "cell", read }],
    notes,
  });
  if (shareRims) return layoutOf("node", async () => meshOfNodes(await centres.read(), patches), []);
  if (!corners) {
    const estimated = reason("mesh: the file has no corners, so each is put amid the centres round it");
    return layoutOf("face", async () => meshOfCentres(await centres.read(), patches), [estimated]);
  }
  const read = async (): Promise<StatedMesh> =>
    meshOfCorners(await corners.read(), nodesRound(found, corners), patches);
  return layoutOf("face", read, [reason(`mesh: the cells' corners are ${statedBy} and ${other}, by their shape`)]);
}
