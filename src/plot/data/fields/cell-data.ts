// Values on a mesh whose cells the file states.

import type { MeshExtent } from "../../../mesh/mesh-extent.ts";
import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { type Note, warning } from "../../../model/note.ts";
import type { Range } from "../../../model/selection.ts";
import { liesOnEdges, type Topology } from "../../../model/topology.ts";
import { along, type Interval, LINEAR } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { MeshPart } from "../../../reader/protocol.ts";
import type { Edges } from "../../sampling/edges.ts";
import type { Transforms } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import { type AxisData, axisOver, axisTransform } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import { onSphere, type Subject, sliceOf } from "../subject/subject.ts";

/** Room for the width of the outermost edges, as a share of the extent. */
const EDGE_MARGIN = 0.03;

export interface CellData {
  kind: "cells";
  subject: Subject;
  topology: Topology;
  x: AxisData;
  y: AxisData;
  transforms: Transforms;
  extent: MeshExtent;
  /** Over the mesh's dimensions, as they are picked. */
  values: FloatArray;
  /** Where the values lie on edges, or on a network's nodes. */
  edges?: Edges;
  /** Where a wireframe is asked for. */
  wireframe?: Edges;
  notes: string[];
  findings: Note[];
}

/** What is picked of each of the mesh's dimensions. */
export function meshRanges({ plan }: Subject, { dims }: Topology): Range[] {
  const selection = selectionOf(plan);
  return dims.map((dim) => selection[dim]);
}

/** A layer's axis may be converted to the lead's units. */
const factorOf = (axis: Coordinate | undefined): number => (axis?.recipe?.by === "scaled" ? axis.recipe.factor : 1);

function axisFor(subject: Subject, topology: Topology, extent: MeshExtent, axis: number): AxisData {
  const ends = axis ? extent.y : extent.x;
  const data = axisOver([ends], (axis ? subject.y : subject.x) ?? { title: "" });
  const margin = liesOnEdges(topology) && ends[1] - ends[0] < (topology.geographic ? 170 : Infinity) ? EDGE_MARGIN : 0;
  const padded = [-margin, 1 + margin].map((share) => along(LINEAR, ends, share)) as Interval;
  return { ...data, padded, minPositive: extent.minPositive[axis] };
}

function loneNodeNotes({ location, statedBy }: Topology, { loneNodes }: MeshExtent): Note[] {
  if (location !== "node" || !loneNodes) return [];
  const nodes = loneNodes > 1 ? `${loneNodes} nodes are` : "1 node is";
  return [warning(`${nodes} in no cell of ${statedBy} that is drawn, and left out; dots show every node`)];
}

export async function loadCells(context: LoadContext, subject: Subject): Promise<CellData> {
  const { view, cached, reader, rememberMesh } = context;
  const { mesh, plan, address } = subject;
  if (!mesh) throw new DataError(`${formatAddress(address)} has no mesh`);
  if (plan.picks.some(({ count }) => count === 0)) throw new DataError(`${formatAddress(address)} has no elements`);
  const { path, topology } = mesh;
  const { key, location } = topology;
  if (topology.geographic && [subject.x, subject.y].some((axis) => factorOf(axis) !== 1))
    throw new DataError("its mesh is in degrees, and the picture's axes are not; a map can show both");
  const picked = { ranges: meshRanges(subject, topology), factors: [factorOf(subject.x), factorOf(subject.y)] };
  const [values, extent] = await Promise.all([
    cached("numbers", sliceOf(subject, selectionOf(plan))),
    context.remember(["mesh extent", key, location, picked], () => reader("meshExtent", { path, ...picked })),
  ]);
  const [x, y] = [0, 1].map((axis) => axisFor(subject, topology, extent, axis));
  const sphere = onSphere(subject);
  const transforms: Transforms = sphere
    ? [LINEAR, LINEAR]
    : (subject.scales ?? [axisTransform(view, "x", x), axisTransform(view, "y", y)]);
  const scales = transforms.map(({ kind, threshold }) => ({ kind, threshold: kind === "symlog" ? threshold : 1 }));
  const part: Omit<MeshPart, "path"> = { ...picked, scales, longestEdge: view.longestEdge };
  const edgesOf = async (valued: boolean): Promise<Edges> => {
    const edges = await rememberMesh(["edges", key, location, part, valued], () =>
      reader("meshEdges", { path, ...part, valued }),
    );
    return { ...edges, transforms };
  };
  const onEdges = liesOnEdges(topology);
  return {
    kind: "cells",
    ...{ subject, topology, x, y, transforms, extent, values },
    edges: onEdges ? await edgesOf(true) : undefined,
    wireframe: view.mesh ? await edgesOf(onEdges) : undefined,
    notes: [],
    findings: loneNodeNotes(topology, extent),
  };
}
