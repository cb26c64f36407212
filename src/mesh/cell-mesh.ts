// A mesh whose cells a file states, in the compact form that passes from the reader to the page.
import { DataError } from "../model/errors.ts";
import type { MeshLocation, StatedMesh, Topology } from "../model/topology.ts";
import type { Interval } from "../model/transform.ts";
import { allocateLike, type FloatArray } from "../model/values.ts";
import { type CellFrame, cellFrameOf, dataPointOf, type Scales, STEPS } from "./cell-frame.ts";
import { extentOfNodes, joinedNodes, NO_POSITION, placedNodes } from "./cell-nodes.ts";
import { closeSeams } from "./cell-seams.ts";
import { shortWay } from "./mesh.ts";

export const MAX_CELLS = 2 ** 25;

export interface CellMesh extends CellFrame {
  location: MeshLocation;
  /** Of the nodes in use. Longitudes take the shortest span, which may pass 180. */
  extent: [x: Interval, y: Interval];
  /** Three numbers a node, in the frame's steps. */
  nodes: Int32Array;
  /** Face f has the nodes from `corners[starts[f]]` up to `corners[starts[f + 1]]`: none, or three and more. */
  starts: Int32Array;
  corners: Int32Array;
  edges?: Int32Array;
  valueIndices?: Int32Array;
  /** How many faces lack a position or a third corner. */
  leftOut: number;
}

export interface CellOptions {
  /** In a plane, edges are straight on these. */
  scales?: Scales;
  /** Faces with a longer edge are left out. In degrees if the mesh is geographic. */
  longestEdge?: number | null;
}

export const faceCount = ({ starts }: CellMesh): number => starts.length - 1;
export const nodeCount = ({ nodes }: CellMesh): number => nodes.length / 3;

/** Of a face, node or edge, whichever holds the values; -1 where it has none. */
export const valueIndexOf = ({ valueIndices }: CellMesh, place: number): number => valueIndices?.[place] ?? place;

export function nodePosition(mesh: CellMesh, node: number): [number, number] | undefined {
  const [x, y, z] = mesh.nodes.subarray(3 * node, 3 * node + 3);
  return z === NO_POSITION ? undefined : dataPointOf(mesh, [x, y, z]);
}

const reordered = new WeakMap<FloatArray, { valueIndices: Int32Array; own: FloatArray }>();

/** A value for each face or node, whichever holds them. */
export function ownValues({ valueIndices }: CellMesh, values: FloatArray): FloatArray {
  if (!valueIndices) return values;
  const known = reordered.get(values);
  if (known?.valueIndices === valueIndices) return known.own;
  const own = allocateLike(values, valueIndices.length) as FloatArray;
  for (let i = 0; i < own.length; i++) own[i] = valueIndices[i] < 0 ? Number.NaN : values[valueIndices[i]];
  reordered.set(values, { valueIndices, own });
  return own;
}

/** Whether an edge is longer than `limit`. */
function lengthTest(frame: CellFrame, nodes: Int32Array, limit: number): (from: number, to: number) => boolean {
  const { sphere, period, unit } = frame;
  const most = sphere ? 2 * STEPS * Math.sin((Math.min(limit, 180) * Math.PI) / 360) : limit;
  return (from, to) =>
    (shortWay(nodes[3 * to] - nodes[3 * from], period) * unit[0]) ** 2 +
      ((nodes[3 * to + 1] - nodes[3 * from + 1]) * unit[1]) ** 2 +
      (nodes[3 * to + 2] - nodes[3 * from + 2]) ** 2 >
    most * most;
}

/** Without padding and without corners that repeat the one before. */
function packedFaces(
  { nodes: rows, width }: NonNullable<StatedMesh["faces"]>,
  nodes: Int32Array,
  nodeOf: Int32Array | undefined,
  isLong: ((from: number, to: number) => boolean) | undefined,
): Pick<CellMesh, "starts" | "corners" | "leftOut"> {
  const count = width && rows.length / width;
  const starts = new Int32Array(count + 1);
  const corners = new Int32Array(rows.length);
  let leftOut = 0;
  for (let face = 0, end = 0; face < count; face++) {
    const start = end;
    let placed = true;
    for (let at = face * width, last = at + width; at < last && rows[at] >= 0; at++) {
      const node = nodeOf ? nodeOf[rows[at]] : rows[at];
      if (nodes[3 * node + 2] === NO_POSITION) placed = false;
      if (end === start || corners[end - 1] !== node) corners[end++] = node;
    }
    if (end > start + 1 && corners[end - 1] === corners[start]) end--;
    if (!placed || end - start < 3) {
      if (end > start) leftOut++;
      end = start;
    }
    for (let at = start; isLong && at < end; at++)
      if (isLong(corners[at], corners[at + 1 < end ? at + 1 : start])) end = start;
    starts[face + 1] = end;
  }
  // A port would copy the whole buffer behind a view.
  return { starts, corners: starts[count] < corners.length ? corners.slice(0, starts[count]) : corners, leftOut };
}

export function checkCellCount(count: number, statedBy: string): void {
  if (count > MAX_CELLS)
    throw new DataError(
      `the mesh of ${statedBy} has ${count.toLocaleString("en")} cells, and at most ${MAX_CELLS.toLocaleString("en")} can be drawn`,
    );
}

export function cellMesh(
  stated: StatedMesh,
  { location, geographic, statedBy }: Pick<Topology, "location" | "geographic" | "statedBy">,
  { scales, longestEdge }: CellOptions = {},
): CellMesh {
  const { faces = { nodes: new Int32Array(), width: 0 }, valueIndices } = stated;
  checkCellCount(faces.width && faces.nodes.length / faces.width, statedBy);
  const frame = cellFrameOf(stated, geographic, scales);
  const { nodes, nodeOf } =
    stated.repeatsNodes && location === "face"
      ? joinedNodes(stated, frame)
      : { nodes: placedNodes(stated, frame), nodeOf: undefined };
  const packed = packedFaces(faces, nodes, nodeOf, longestEdge ? lengthTest(frame, nodes, longestEdge) : undefined);
  if (nodeOf) closeSeams(frame, { nodes, ...packed });
  const edges = location === "edge" || !stated.faces ? stated.edges : undefined;
  const extent = extentOfNodes(stated, geographic, nodes, nodeOf, edges ?? packed.corners);
  return { ...frame, ...packed, location, extent, nodes, edges, valueIndices };
}
