// What a picture must know of a mesh besides its cells: how far they reach, and what they leave out.

import type { Note } from "../model/note.ts";
import type { Interval } from "../model/transform.ts";
import { type CellMesh, faceCount, nodeCount, nodePosition, valueIndexOf } from "./cell-mesh.ts";

import { NO_POSITION } from "./cell-nodes.ts";

const BOXES = 16;
const [HIDDEN, DRAWN] = [1, 2];
/** In degrees. No map is fitted to a mesh that spans this many longitudes and half as many latitudes. */
const WORLDWIDE = 330;

export interface MeshSurvey {
  extent: [x: Interval, y: Interval];
  /** The positions of some nodes, among them the outermost. None for a mesh that covers the globe. */
  spread: [number, number][];
  /** The values whose cells are left out, or whose nodes no cell has. */
  undrawn: Int32Array;
  notes: Note[];
}

/** In each of some boxes, the node that is farthest from the middle of all. */
function outerNodes({ nodes }: CellMesh, used: Uint8Array): number[] {
  const [low, high] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  for (let node = 0; node < used.length; node++)
    for (let axis = 0; used[node] && axis < 3; axis++) {
      low[axis] = Math.min(low[axis], nodes[3 * node + axis]);
      high[axis] = Math.max(high[axis], nodes[3 * node + axis]);
    }
  const farthest = new Int32Array(BOXES ** 3).fill(-1);
  const distances = new Float64Array(BOXES ** 3).fill(-1);
  for (let node = 0; node < used.length; node++) {
    if (!used[node]) continue;
    let box = 0;
    let distance = 0;
    for (let axis = 0; axis < 3; axis++) {
      const offset = nodes[3 * node + axis] - low[axis];
      box = BOXES * box + Math.floor((BOXES * offset) / (high[axis] - low[axis] + 1));
      distance += (offset - (high[axis] - low[axis]) / 2) ** 2;
    }
    if (distance <= distances[box]) continue;
    distances[box] = distance;
    farthest[box] = node;
  }
  return [...farthest].filter((node) => node >= 0);
}

function usedNodes(mesh: CellMesh): Uint8Array {
  const used = new Uint8Array(nodeCount(mesh));
  const listed = mesh.edges ?? mesh.corners;
  for (let at = 0; at < listed.length; at++)
    if (listed[at] >= 0 && mesh.nodes[3 * listed[at] + 2] !== NO_POSITION) used[listed[at]] = 1;
  return used;
}

/** `isDrawn` is asked of each of `count` faces, edges or nodes. Several may share a value. */
function undrawnValues(mesh: CellMesh, count: number, isDrawn: (item: number) => boolean): Int32Array {
  const states = new Uint8Array(mesh.valueIndices?.reduce((most, index) => Math.max(most, index + 1), 0) ?? count);
  for (let item = 0; item < count; item++) {
    const index = valueIndexOf(mesh, item);
    if (index >= 0 && states[index] !== DRAWN) states[index] = isDrawn(item) ? DRAWN : HIDDEN;
  }
  const hidden: number[] = [];
  for (let at = states.indexOf(HIDDEN); at >= 0; at = states.indexOf(HIDDEN, at + 1)) hidden.push(at);
  return Int32Array.from(hidden);
}

export function surveyOf(mesh: CellMesh, notes: Note[] = []): MeshSurvey {
  const { extent, geographic, location, starts, edges = [] } = mesh;
  const [across, up] = extent.map(([low, high]) => high - low);
  const isWorldwide = geographic && across > WORLDWIDE && up > WORLDWIDE / 2;
  const used = isWorldwide && location === "face" ? new Uint8Array() : usedNodes(mesh);
  const spread = isWorldwide ? [] : outerNodes(mesh, used).map((node) => nodePosition(mesh, node) as [number, number]);
  const undrawn = {
    face: () => undrawnValues(mesh, faceCount(mesh), (face) => starts[face + 1] > starts[face]),
    node: () => undrawnValues(mesh, used.length, (node) => used[node] > 0),
    edge: () =>
      undrawnValues(mesh, edges.length / 2, (edge) => used[edges[2 * edge]] + used[edges[2 * edge + 1]] === 2),
  }[location]();
  return { extent, spread, undrawn, notes };
}
