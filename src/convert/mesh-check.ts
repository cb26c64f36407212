// Whether some elements of a field lie on the same cells in the output as in the input.

import { draftField } from "../conventions/field.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field } from "../model/field.ts";
import type { Source } from "../model/source.ts";
import type { StatedMesh, Topology } from "../model/topology.ts";

/** A field, and the indices of the elements to compare. */
export interface Side {
  source: Source;
  field: Field;
  points: number[][];
}

/** The fields of one conversion mostly share their mesh. */
const lastRead = new WeakMap<Source, { key: string; mesh?: StatedMesh }>();

async function meshOf(source: Source, path: string, key: string): Promise<StatedMesh | undefined> {
  if (lastRead.get(source)?.key !== key)
    lastRead.set(source, { key, mesh: await (await draftField(source, path)).readMesh?.() });
  return lastRead.get(source)?.mesh;
}

/** The positions of the nodes of each element's face or edge, or that of its node. */
async function outlinesOf(
  { source, field, points }: Side,
  { dims, location, key }: Topology,
): Promise<string | undefined> {
  const mesh = await meshOf(source, field.path, key);
  if (!mesh) return undefined;
  const { x, y, faces, edges, valueIndices } = mesh;
  const { nodes, width = 1 } = { face: faces, edge: { nodes: edges, width: 2 }, node: undefined }[location] ?? {};
  const outlines = points.map((point) => {
    const value = dims.reduce((flat, dim) => flat * field.shape[dim] + point[dim], 0);
    const row = valueIndices?.indexOf(value) ?? value;
    const own = nodes ? Array.from(nodes.subarray(row * width, (row + 1) * width)) : [row];
    const outline = own.filter((node) => node >= 0).map((node) => [x[node], y[node]]);
    // A cell of a reduced grid has its neighbours' corners too. Its western side is its own.
    return mesh.alongGraticule ? [outline[0], outline.at(-1)] : outline;
  });
  return JSON.stringify(outlines);
}

/** `stays` says that the mesh was taken along. One that follows from the positions is checked with those. */
export async function changedMesh(before: Side, after: Side, stays = false): Promise<string | undefined> {
  const [was, is] = [before.field.topology, after.field.topology];
  if (!stays || !was)
    return is && !was && !before.field.geometry.positions ? `it would lie on the mesh ${is.statedBy}` : undefined;
  if (!is) return `its mesh ${was.statedBy} would be lost`;
  const outlines = await unlessFaulty(() => outlinesOf(before, was));
  const isSame = is.location === was.location && is.geographic === was.geographic;
  const fits = isSame && (!outlines || outlines === (await unlessFaulty(() => outlinesOf(after, is))));
  return fits ? undefined : `its ${was.location}s on ${was.statedBy} would change`;
}

/** The list of a gathered field is compared as its coordinate, so only the grid is left. */
export function changedGrid(
  { regrouped: was, dims }: Field,
  { regrouped: is }: Field,
  kept: number[],
): string | undefined {
  if (was?.recipe?.by !== "ungathered") return undefined;
  const listDim = dims.findIndex(({ name }, dim) => name !== was.dims[dim].name);
  const gridOf = ({ shape, geometry }: Field): unknown[] => [
    geometry.kind,
    geometry.surface,
    geometry.dims.map((dim) => shape[dim]),
  ];
  const isPlacedByGrid =
    was.geometry.dims.length > 0 &&
    was.geometry.dims.every((dim) => dim >= listDim && dim <= listDim + was.dims.length - dims.length);
  const isSame = is !== undefined && (!isPlacedByGrid || String(gridOf(was)) === String(gridOf(is)));
  return isSame || !kept.includes(listDim) ? undefined : "the grid that it was gathered from would change";
}
