import { DataError } from "../../../model/errors.ts";
import type { Note } from "../../../model/note.ts";
import type { Point } from "../../drawing/marks.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Subject } from "../subject/subject.ts";
import { type CellData, loadCells } from "./cell-data.ts";
import { type GridData, loadGrid } from "./grid-data.ts";
import { withGround } from "./ground.ts";
import { type HealpixData, loadHealpix } from "./healpix-data.ts";
import { loadMesh, type MeshData } from "./mesh-data.ts";
import { loadPoints, type PointData } from "./point-data.ts";
import { loadSweep, type SweepData } from "./sweep-data.ts";

export type FieldData = (GridData | MeshData | CellData | PointData | HealpixData | SweepData) & {
  findings?: Note[];
  ground?: Point[][];
};

const LOADERS = {
  grid: loadGrid,
  mesh: loadMesh,
  cells: loadCells,
  points: loadPoints,
  healpix: loadHealpix,
  sweep: loadSweep,
};

/** Enough to draw the whole field, though perhaps coarsely. */
export async function loadField(context: LoadContext, subject: Subject): Promise<FieldData> {
  if (subject.geometry === "curves") throw new DataError(`${subject.field.path} is a curve, not a field`);
  return withGround<FieldData>(context, await LOADERS[subject.geometry](context, subject));
}

/** The others hold every value of their slice. */
export const hasOverview = (data: FieldData): data is Extract<FieldData, { overview: unknown }> => "overview" in data;

export const isReduced = (data: FieldData): boolean => hasOverview(data) && data.overview.reduced;
