// UGRID 1.0, where a variable's attributes name the arrays.

import { numberOf, textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { reason } from "../../model/note.ts";
import { product } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import type { MeshLocation } from "../../model/topology.ts";
import { roleOf } from "../variable/roles.ts";
import { alongBranches, type Branches, branchesOf, pointsOnBranches } from "./branches.ts";
import { checkedTable, type IndexTable } from "./index-table.ts";
import { dimensionsOf, type MeshDimension, type MeshLayout } from "./layout.ts";
import { linkedLayout } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { areBlank, type Points, pointsOf } from "./points.ts";

const NAMES = [/(^|_)(x|lon|longitude)(_|c?$)/i, /(^|_)(y|lat|latitude)(_|c?$)/i];
const ON_BRANCH = [/branch(_?id)?$/i, /offset$/i];
/** SCHISM and FVCOM have words of their own. */
const LOCATIONS = new Map<string, MeshLocation>([
  ["face", "face"],
  ["elem", "face"],
  ["element", "face"],
  ["edge", "edge"],
  ["side", "edge"],
  ["node", "node"],
]);

export const statedLocation = (dataset: Dataset): MeshLocation | undefined =>
  LOCATIONS.get(textOf(dataset, "location")?.toLowerCase() ?? "");

export const isTopology = (dataset: Dataset): boolean =>
  textOf(dataset, "cf_role") === "mesh_topology" ||
  (textOf(dataset, "node_coordinates") !== undefined &&
    numberOf(dataset, "topology_dimension") !== undefined &&
    !textOf(dataset, "face_dimensions"));

export const topologiesIn = (group: MeshGroup): Dataset[] =>
  group.members("mesh topologies", ({ shape }) => product(shape ?? []) <= 1, isTopology);

/** The ways in which listed coordinates make an x and a y, the best first. UGRID gives their order no meaning. */
function pairsAmong(listed: Dataset[]): Dataset[][] {
  const lists = listed.filter(
    ({ name, shape, type }) =>
      shape?.length === 1 && isNumeric(type) && !ON_BRANCH.some((pattern) => pattern.test(name)),
  );
  const roles = lists.map((list) => roleOf(list, list.name, textOf(list, "units")));
  const pairs = [
    ["longitude", "latitude"].map((role) => lists.find((_, i) => roles[i] === role)),
    ["x", "y"].map((role) => lists.find((_, i) => roles[i] === role)),
    NAMES.map((pattern) => lists.find(({ name }) => pattern.test(name))),
    [lists[0], lists[1]],
  ];
  return pairs.filter((pair): pair is Dataset[] => pair.every(Boolean) && pair[0] !== pair[1]);
}

function pointsAmong(group: MeshGroup, topology: Dataset, listed: Dataset[]): Promise<Points> | undefined {
  const [pair] = pairsAmong(listed);
  return pair && pointsOf(group, pair, { mappedBy: [topology] });
}

const branchesIn = (group: MeshGroup, network: Dataset): Promise<Branches | undefined> =>
  branchesOf(group, network, (listed) => pointsAmong(group, network, listed));

async function nodesOf(group: MeshGroup, topology: Dataset): Promise<[Points, MeshDimension, needed?: Dataset[]]> {
  const listed = group.listed(topology, "node_coordinates");
  const pairs = pairsAmong(listed);
  if (!pairs.length) {
    const [network] = group.listed(topology, "coordinate_space");
    const branches = network && (await branchesIn(group, network));
    const lists = ON_BRANCH.flatMap((pattern) => listed.find(({ name }) => pattern.test(name)) ?? []);
    if (branches && lists.length === 2)
      return [pointsOnBranches(group, branches, lists), dimensionsOf(lists[0])[0], [...branches.datasets, ...lists]];
    const names = textOf(topology, "node_coordinates") ?? "";
    throw new DataError(
      `the node_coordinates of ${topology.path}, "${names}", are not two lists of numbers in the file`,
    );
  }
  const [dim] = dimensionsOf(pairs[0][0]);
  const rules = { mappedBy: [topology] };
  if (await areBlank(group, pairs[0])) {
    const others = [...pairs, group.pair(1, "x", "y") ?? []].filter(([x]) => x?.shape?.[0] === dim.size);
    for (const other of others) {
      if (await areBlank(group, other)) continue;
      const points = await pointsOf(group, other, rules);
      const why = reason(`mesh: ${pairs[0][0].path} and ${pairs[0][1].path} are not used, since they are all 0`);
      return [{ ...points, notes: [why, ...points.notes] }, dim];
    }
  }
  return [await pointsOf(group, pairs[0], rules), dim];
}

/** The rows come first unless the mesh or the field names the other dimension, or they would be absurdly long. */
function rowDimOf(group: MeshGroup, topology: Dataset, dataset: Dataset, location: "face" | "edge"): number {
  const [centre] = group.listed(topology, `${location}_coordinates`);
  const name = textOf(topology, `${location}_dimension`) ?? centre?.dims[0]?.name;
  const named = name ? dataset.dims.findIndex((dim) => dim.name === name) : -1;
  if (named >= 0) return named;
  const ofField = group.field && statedLocation(group.field) === location ? group.field.dims : [];
  const shared = dataset.dims.map((dim) => ofField.some((other) => dim.name && other.name === dim.name));
  if (shared[0] !== shared[1]) return shared.indexOf(true);
  const [first, second] = dataset.shape ?? [];
  if (location === "edge") return Number(first === 2 && second !== 2);
  return Number((first === 3 || first === 4) && second > 12);
}

/** The dimension that the mesh names, or that its coordinates run along. */
function edgeDimOf(group: MeshGroup, topology: Dataset): MeshDimension | undefined {
  const name = textOf(topology, "edge_dimension");
  const [centre] = group.listed(topology, "edge_coordinates");
  if (centre) return dimensionsOf(centre)[0];
  return name && group.field ? dimensionsOf(group.field).find((dim) => dim.name === name) : undefined;
}

export async function ugridLayout(group: MeshGroup, topology: Dataset): Promise<MeshLayout> {
  const tableOf = (of: "face" | "edge", to: MeshLocation): IndexTable => {
    const dataset = group.required(topology, `${of}_${to}_connectivity`);
    const rowDim = rowDimOf(group, topology, dataset, of);
    return checkedTable({ dataset, rowDim, start: 0 }, of === "face" ? 3 : 2);
  };
  const centresOf = (location: MeshLocation) => (): Promise<Points> | undefined =>
    pointsAmong(group, topology, group.listed(topology, `${location}_coordinates`));
  const rank = numberOf(topology, "topology_dimension") ?? 2;
  if (rank > 2) throw new DataError(`${topology.path} is a mesh of volumes, which is not supported`);
  // XIOS gives two dimensions to its meshes of edges too.
  const hasFaces =
    rank === 2 && (textOf(topology, "face_node_connectivity") || !textOf(topology, "edge_node_connectivity"));
  const faces = hasFaces ? tableOf("face", "node") : undefined;
  const edges = faces ? unlessFaulty(() => tableOf("edge", "node")) : tableOf("edge", "node");
  const faceEdges = edges ? undefined : unlessFaulty(() => tableOf("face", "edge"));
  const [nodes, nodeDim, needed = []] = await nodesOf(group, topology);
  const stated = faces ? undefined : await branchesIn(group, topology);
  const branches = stated?.vertices.geographic === nodes.geographic ? stated : undefined;
  return linkedLayout(group, {
    convention: "UGRID",
    statedBy: topology.path,
    nodes,
    nodeDim,
    faces,
    edges,
    faceEdges: faceEdges && { ...faceEdges, edgeDim: edgeDimOf(group, topology) },
    edgeFaces: edges ? undefined : unlessFaulty(() => tableOf("edge", "face")),
    centres: { face: centresOf("face"), edge: centresOf("edge") },
    datasets: [topology, ...needed, ...(branches?.datasets ?? [])],
    finish: branches && (async (mesh, location) => (location === "edge" ? alongBranches(group, branches, mesh) : mesh)),
  });
}
