// What pictures need of a mesh that a file states, for the cells that an index picks.

import { draftField } from "../../conventions/field.ts";
import { type EdgeMesh, edgeMesh } from "../../mesh/edge-mesh.ts";
import { type MeshExtent, meshExtent } from "../../mesh/mesh-extent.ts";
import { pickedMesh, withoutLongEdges } from "../../mesh/picked-mesh.ts";
import { DataError } from "../../model/errors.ts";
import type { StatedMesh, Topology } from "../../model/topology.ts";
import { transformOf } from "../../model/transform.ts";
import type { FloatArray } from "../../model/values.ts";
import type { MeshPart, Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

/** With its nodes in the picture's units, and on its scales. */
export async function readMeshPart(
  { path, ranges, factors, scales, longestEdge }: Params<"meshExtent"> & Partial<MeshPart>,
  { source }: RequestContext,
): Promise<{ mesh: StatedMesh; topology: Topology }> {
  const { topology, readMesh, shape } = await draftField(source, path);
  if (!topology || !readMesh) throw new DataError(`${path} has no mesh`);
  const sizes = topology.dims.map((dim) => shape[dim]);
  const picked = pickedMesh(await readMesh(), topology.location, sizes, ranges);
  const mesh = longestEdge ? withoutLongEdges(picked, topology, longestEdge) : picked;
  const [x, y] = [mesh.x, mesh.y].map((stored, axis): FloatArray => {
    const { kind, forward } = transformOf(scales?.[axis].kind ?? "linear", scales?.[axis].threshold);
    if (kind === "linear" && factors[axis] === 1) return stored;
    return Float64Array.from(stored, (value) => forward(value * factors[axis]));
  });
  return { mesh: { ...mesh, x, y }, topology };
}

export async function readMeshExtent(params: Params<"meshExtent">, context: RequestContext): Promise<MeshExtent> {
  const { mesh, topology } = await readMeshPart(params, context);
  return meshExtent(mesh, topology.geographic, topology.location === "edge");
}

export async function readMeshEdges(params: Params<"meshEdges">, context: RequestContext): Promise<EdgeMesh> {
  const { mesh, topology } = await readMeshPart(params, context);
  const sphere = topology.geographic && params.scales.every(({ kind }) => kind === "linear");
  return edgeMesh(mesh, sphere, params.valued ? topology.location : undefined);
}
