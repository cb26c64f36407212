// What a layer's data needs, once it is read, to lie on the lead's plane.

import { greatest } from "d3-array";
import { DataError } from "../../../model/errors.ts";
import { type Note, warning } from "../../../model/note.ts";
import type { Interval } from "../../../model/transform.ts";
import { cellsAround } from "../../sampling/cells.ts";
import type { Grid } from "../../sampling/grid.ts";
import type { FieldData } from "../fields/field-data.ts";
import { permuted } from "../fields/grid-values.ts";
import type { AxisData } from "../subject/axis-data.ts";

const FULL_TURN = 360;
/** A sliver of less than this share of the lead's width is not worth drawing the layer again for. */
const MIN_SHARE = 0.005;
/** Samples across the seam that are at most this many steps apart go all the way round. */
const MAX_SEAM_STEPS = 1.5;

const overlapOf = (a: Interval, b: Interval): number => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);

/** What is added to a field's longitudes, once for each part of the lead's range that it covers. */
export function turnsOver(data: FieldData, leadX: AxisData): number[] {
  // A mesh of longitudes repeats by itself.
  if (data.kind === "mesh" || data.x.role !== "longitude" || leadX.role !== "longitude") return [0];
  const [west, east] = data.x.extent;
  const least = data.kind === "points" ? 0 : MIN_SHARE * (leadX.padded[1] - leadX.padded[0]);
  const overlapAt = (turn: number): number => overlapOf([west + turn, east + turn], leadX.padded);
  const touching = [-2, -1, 0, 1, 2].map((turns) => turns * FULL_TURN).filter((turn) => overlapAt(turn) >= 0);
  const best = greatest(touching, overlapAt) ?? 0;
  return [best, ...touching.filter((turn) => turn !== best && overlapAt(turn) > least)];
}

function closedGrid(grid: Grid): Grid {
  const { values, x, reduced, companion } = grid;
  const [{ centres }] = x.tables;
  const width = centres.length;
  const span = centres[width - 1] - centres[0];
  const seam = FULL_TURN - Math.abs(span);
  if (reduced || companion || !(seam > 0 && seam <= (MAX_SEAM_STEPS * Math.abs(span)) / (width - 1))) return grid;
  const columns = [...centres.keys(), 0];
  const indices = Float64Array.from(columns, (column) => x.indices[column]);
  const tables = [cellsAround(Float64Array.from([...centres, centres[0] + Math.sign(span) * FULL_TURN]))];
  return { ...grid, values: permuted(values, width, columns, [...grid.y.indices.keys()]), x: { indices, tables } };
}

const closedGrids = new WeakMap<Grid, Grid>();

/** A global grid with its first column again at the end, so that no gap shows where its seam is in sight. */
export function closedRound<Data extends FieldData>(data: Data): Data {
  if (data.kind !== "grid" || data.overview.y.tableOf) return data;
  if (!closedGrids.has(data.overview)) closedGrids.set(data.overview, closedGrid(data.overview));
  return { ...data, overview: closedGrids.get(data.overview) };
}

/** An axis falls back to indices where its coordinate is out of order, which is known only once that is read. */
export function checkSameAxis(name: "x" | "y", axis: AxisData, leadAxis: AxisData): void {
  if (Boolean(axis.indices) !== Boolean(leadAxis.indices))
    throw new DataError(`its ${name} is ${axis.label}, but the picture's is ${leadAxis.label}`);
}

export function outsideNotes({ x, y, kind }: FieldData, turn: number, lead: { x: AxisData; y: AxisData }): Note[] {
  const repeats = kind === "mesh" && x.role === "longitude";
  const besideIt = !repeats && overlapOf([x.extent[0] + turn, x.extent[1] + turn], lead.x.padded) < 0;
  return besideIt || overlapOf(y.extent, lead.y.padded) < 0 ? [warning("it lies wholly outside the picture")] : [];
}
