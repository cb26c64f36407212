// Values on a mesh whose cells the file states.

import type { CellMesh } from "../../../mesh/cell-mesh.ts";
import type { MeshSurvey } from "../../../mesh/mesh-survey.ts";
import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { type Note, warning } from "../../../model/note.ts";
import type { Range } from "../../../model/selection.ts";
import { liesOnEdges, type Topology } from "../../../model/topology.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { MeshPart } from "../../../reader/protocol.ts";
import type { Edges } from "../../sampling/edges.ts";
import type { Merging } from "../../sampling/merged.ts";
import type { Transforms } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import { type AxisData, axisTransform } from "../subject/axis-data.ts";
import { centresOf, makesDots } from "../subject/mesh-geometry.ts";
import { selectionOf } from "../subject/plan.ts";
import { onSphere, type Subject, sliceOf } from "../subject/subject.ts";
import { mergingOf } from "./merging.ts";
import { meshAxes } from "./mesh-axes.ts";
import { loadPoints, type PointData } from "./point-data.ts";

/** Faces that have values or whose nodes do; or else the lines that have them. */
export type Cells = (CellMesh | Edges) & MeshSurvey;

export interface CellData {
  kind: "cells";
  subject: Subject;
  topology: Topology;
  x: AxisData;
  y: AxisData;
  cells: Cells;
  /** Over the mesh's dimensions, as they are picked. */
  values: FloatArray;
  merging?: Merging;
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

function cellsOn(
  { view, reader, rememberMesh }: LoadContext,
  subject: Subject,
  { path, topology }: NonNullable<Subject["mesh"]>,
  transforms: Transforms,
): Promise<Cells> {
  const factors = [subject.x, subject.y].map(factorOf);
  if (topology.geographic && factors.some((factor) => factor !== 1))
    throw new DataError("its mesh is in degrees, and the picture's axes are not; a map can show both");
  const [x, y] = transforms.map(({ kind, threshold }) => ({ kind, threshold: kind === "symlog" ? threshold : 1 }));
  const ranges = meshRanges(subject, topology);
  const part: Omit<MeshPart, "path"> = { ranges, factors, scales: [x, y], longestEdge: view.longestEdge };
  return rememberMesh<Cells>(["cells", topology.key, topology.location, part], async () =>
    liesOnEdges(topology)
      ? { ...(await reader("meshEdges", { path, ...part })), transforms }
      : reader("cellMesh", { path, ...part }),
  );
}

const counted = (count: number, noun: string): string =>
  count > 1 ? `${count.toLocaleString("en")} ${noun}s are` : `1 ${noun} is`;

function omissionNotes({ view }: LoadContext, topology: Topology, cells: Cells, values: FloatArray): Note[] {
  const { location, statedBy } = topology;
  const leftOut = "leftOut" in cells ? cells.leftOut : 0;
  if (leftOut)
    return [warning(`${counted(leftOut, "face")} left out of ${statedBy}, for want of three corners with a position`)];
  const lost = view.longestEdge ? 0 : cells.undrawn.filter((index) => !Number.isNaN(values[index])).length;
  const lack = location === "node" ? "in no cell that is drawn" : "without nodes that have a position";
  return lost ? [warning(`${counted(lost, location)} ${lack}, and so left out`)] : [];
}

const masked = new WeakMap<FloatArray, { undrawn: Int32Array; values: FloatArray }>();

/** What is not drawn must not reach the colours or the extremes. */
function drawnValues(stored: FloatArray, { undrawn }: Cells): FloatArray {
  if (!undrawn.length) return stored;
  const known = masked.get(stored);
  if (known?.undrawn === undrawn) return known.values;
  const values = stored.slice();
  for (const index of undrawn) values[index] = Number.NaN;
  masked.set(stored, { undrawn, values });
  return values;
}

export async function loadCells(context: LoadContext, subject: Subject): Promise<CellData | PointData> {
  const { view, cached } = context;
  const { mesh, plan, address, field, needs } = subject;
  if (!mesh) throw new DataError(`${formatAddress(address)} has no mesh`);
  if (plan.picks.some(({ count }) => count === 0)) throw new DataError(`${formatAddress(address)} has no elements`);
  const { topology } = mesh;
  const [stored, straight] = await Promise.all([
    cached("numbers", sliceOf(subject, selectionOf(plan))),
    cellsOn(context, subject, mesh, [LINEAR, LINEAR]),
  ]);
  if (
    topology.location === "node" &&
    straight.undrawn.length === stored.length &&
    makesDots(topology) &&
    field.topology &&
    !view.longestEdge
  ) {
    const [x, y] = centresOf(field, topology);
    const points = { ...plan, xDim: topology.dims[0] };
    const dots = await loadPoints(context, { ...subject, x, y, plan: points, needs: { ...needs, scatter: "dots" } });
    return { ...dots, notes: [...dots.notes, "the nodes make no whole cell, so they are drawn as dots"] };
  }
  const [x, y] = meshAxes(subject, topology, straight);
  const transforms: Transforms = subject.scales ?? [axisTransform(view, "x", x), axisTransform(view, "y", y)];
  // Faces on the Earth keep their great circles, whatever the scales.
  const isStraight = onSphere(subject) || (topology.geographic && !liesOnEdges(topology));
  const cells = isStraight ? straight : await cellsOn(context, subject, mesh, transforms);
  const findings = [...cells.notes, ...omissionNotes(context, topology, cells, stored)];
  const values = drawnValues(stored, cells);
  return {
    kind: "cells",
    subject,
    topology,
    x,
    y,
    cells,
    values,
    merging: mergingOf(view, subject),
    notes: [],
    findings,
  };
}
