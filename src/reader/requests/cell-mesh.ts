import { draftField } from "../../conventions/field.ts";
import { type CellMesh, cellMesh } from "../../mesh/cell-mesh.ts";
import { DataError } from "../../model/errors.ts";
import type { Params } from "../protocol.ts";
import type { RequestContext } from "./task.ts";

export async function readCellMesh(
  { path, ...options }: Params<"cellMesh">,
  { source, task }: RequestContext,
): Promise<CellMesh> {
  const { topology, readMesh } = await draftField(source, path);
  if (!topology || !readMesh) throw new DataError(`${path} does not lie on a mesh`);
  const stated = await readMesh();
  await task.checkpoint(0.5);
  return cellMesh(stated, topology, options);
}
