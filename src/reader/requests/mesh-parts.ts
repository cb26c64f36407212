// What pictures need of a mesh that a file states, for the cells that an index picks.

import { draftField } from "../../conventions/field.ts";
import { type CellMesh, cellMesh } from "../../mesh/cell-mesh.ts";
import { type EdgeMesh, edgeMesh } from "../../mesh/edge-mesh.ts";
import { type MeshSurvey, surveyOf } from "../../mesh/mesh-survey.ts";
import { pickedMesh, withoutLongEdges } from "../../mesh/picked-mesh.ts";
import { DataError } from "../../model/errors.ts";
import type { StatedMesh, Topology } from "../../model/topology.ts";
import { transformOf } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { MeshPart } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

function moved(mesh: StatedMesh, moveAlong: (axis: number) => ((value: number) => number) | undefined): StatedMesh {
  const [x, y] = [mesh.x, mesh.y].map((stored, axis): FloatArray => {
    const move = moveAlong(axis);
    return move ? new Float64Array(stored).map(move) : stored;
  });
  return { ...mesh, x, y };
}

async function readMeshPart(
  { path, ranges, factors = [1, 1] }: MeshPart,
  { source, task }: RequestContext,
): Promise<{ mesh: StatedMesh; topology: Topology }> {
  const { topology, readMesh, shape } = await draftField(source, path);
  if (!topology || !readMesh) throw new DataError(`${path} does not lie on a mesh`);
  const stated = await readMesh();
  await task.checkpoint(0.5);
  const sizes = topology.dims.map((dim) => shape[dim]);
  const picked = ranges ? pickedMesh(stated, topology.location, sizes, ranges) : stated;
  return { mesh: moved(picked, (axis) => (factors[axis] === 1 ? undefined : (at) => at * factors[axis])), topology };
}

export async function readCellMesh(part: MeshPart, context: RequestContext): Promise<CellMesh & MeshSurvey> {
  const { mesh, topology } = await readMeshPart(part, context);
  const cells = cellMesh(mesh, topology, part);
  return { ...cells, ...surveyOf(cells, mesh.notes) };
}

export async function readMeshEdges(part: MeshPart, context: RequestContext): Promise<EdgeMesh & MeshSurvey> {
  const { mesh: whole, topology } = await readMeshPart(part, context);
  const { longestEdge, scales } = part;
  const mesh = longestEdge ? withoutLongEdges(whole, topology, longestEdge) : whole;
  const bent = (axis: number): ((value: number) => number) | undefined =>
    scales && scales[axis].kind !== "linear"
      ? transformOf(scales[axis].kind, scales[axis].threshold).forward
      : undefined;
  const sphere = topology.geographic && !bent(0) && !bent(1);
  const survey = surveyOf(cellMesh({ ...mesh, faces: undefined }, topology), mesh.notes);
  return { ...edgeMesh(moved(mesh, bent), sphere, topology.location), ...survey };
}
