// Deltares' networks: each edge is a winding branch, and a finer mesh counts its nodes along the branches.

import { bisectRight } from "d3-array";
import { textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { reason } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { metresBetween } from "../mapping/sample-cells.ts";
import { readIndices, readList } from "./index-table.ts";
import type { MeshGroup } from "./mesh-group.ts";
import type { PointArrays, Points } from "./points.ts";
import { readFloats } from "./rows.ts";

export interface Branches {
  /** The vertices of all, end to end. */
  vertices: Points;
  /** How many each has. */
  counts: Dataset;
  /** The lengths that offsets are parts of. */
  lengths?: Dataset;
  datasets: Dataset[];
}

/** Each branch's first vertex, and then the number of all. */
async function startsOf(group: MeshGroup, { counts }: Branches, vertices: number): Promise<number[]> {
  const starts = [0];
  for (const count of await readList(group.source, counts))
    starts.push(count > 0 ? starts[starts.length - 1] + count : Number.NaN);
  if (starts.at(-1) !== vertices)
    throw new DataError(`${counts.path} does not add up to the ${vertices} vertices of its branches`);
  return starts;
}

/** The same network, with an edge for each stretch of a branch. */
export async function alongBranches(
  group: MeshGroup,
  branches: Branches,
  { edges = new Int32Array(), notes }: StatedMesh,
): Promise<StatedMesh> {
  const { x, y } = await branches.vertices.read();
  const starts = await startsOf(group, branches, x.length);
  const count = starts.length - 1;
  if (2 * count !== edges.length) throw new DataError(`${branches.counts.path} does not have an entry for each edge`);
  const [stretches, valueIndices] = [new Int32Array(2 * (x.length - count)), new Int32Array(x.length - count)];
  for (let branch = 0; branch < count; branch++)
    for (let vertex = starts[branch]; vertex < starts[branch + 1] - 1; vertex++) {
      stretches.set([vertex, vertex + 1], 2 * (vertex - branch));
      valueIndices[vertex - branch] = branch;
    }
  return { x, y, edges: stretches, valueIndices, notes };
}

/** Nodes that the file gives only by their branch, and by how far along it they lie. */
export function pointsOnBranches(group: MeshGroup, branches: Branches, [branchList, offsetList]: Dataset[]): Points {
  const { vertices, lengths } = branches;
  const floatsOf = async ({ path }: Dataset): ReturnType<typeof readFloats> => readFloats(await group.open({ path }));
  async function read(): Promise<PointArrays> {
    const along = await vertices.read();
    const starts = await startsOf(group, branches, along.x.length);
    const target = { count: starts.length - 1, noun: "branch", least: 1 };
    const { indices } = await readIndices(group.source, { dataset: branchList, rowDim: 0, start: 0 }, target);
    const [offsets, stated] = [await floatsOf(offsetList), lengths && (await floatsOf(lengths))];
    const reached = new Float64Array(along.x.length);
    for (let vertex = 1; vertex < reached.length; vertex++)
      reached[vertex] = reached[vertex - 1] + stretchLength(along, vertex, vertices.geographic);
    const [x, y] = [0, 1].map(() => new Float64Array(indices.length).fill(Number.NaN));
    for (const [node, branch] of indices.entries()) {
      if (branch < 0) continue;
      const [first, last] = [starts[branch], starts[branch + 1] - 1];
      const drawn = reached[last] - reached[first];
      const wanted = reached[first] + offsets[node] * (stated?.[branch] ? drawn / stated[branch] : 1);
      const to = bisectRight(reached, wanted, first + 1, last);
      const share = Math.min(1, (wanted - reached[to - 1]) / (reached[to] - reached[to - 1] || 1));
      x[node] = along.x[to - 1] + share * (along.x[to] - along.x[to - 1]);
      y[node] = along.y[to - 1] + share * (along.y[to] - along.y[to - 1]);
    }
    return { x, y };
  }
  const why = reason(`mesh: the nodes lie along branches, by ${branchList.path} and ${offsetList.path}`);
  return { ...vertices, notes: [why, ...vertices.notes], read, areIndirect: true };
}

/** In metres on the Earth. */
function stretchLength({ x, y }: PointArrays, to: number, geographic: boolean): number {
  const from = to - 1;
  return (
    (geographic ? metresBetween([x[from], y[from]], [x[to], y[to]]) : Math.hypot(x[to] - x[from], y[to] - y[from])) || 0
  );
}

/** The geometry that a network's `edge_geometry` names. `pointsAmong` makes an x and a y of listed coordinates. */
export async function branchesOf(
  group: MeshGroup,
  network: Dataset,
  pointsAmong: (listed: Dataset[]) => Promise<Points> | undefined,
): Promise<Branches | undefined> {
  const [geometry] = group.listed(network, "edge_geometry");
  if (!geometry) return undefined;
  const [counts] = group.listed(geometry, textOf(geometry, "part_node_count") ? "part_node_count" : "node_count");
  const listed = group.listed(geometry, "node_coordinates");
  const vertices = counts && (await pointsAmong(listed));
  const [lengths] = group.listed(network, "edge_length");
  return (
    vertices && {
      vertices,
      counts,
      lengths,
      datasets: [network, geometry, counts, ...listed, ...(lengths ? [lengths] : [])],
    }
  );
}
