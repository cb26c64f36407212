// What a layer's data needs, once it is read, to lie on the lead's plane.

import { greatest } from "d3-array";
import { DataError } from "../../../model/errors.ts";
import { type Note, warning } from "../../../model/note.ts";
import type { Interval } from "../../../model/transform.ts";
import type { Point } from "../../drawing/marks.ts";
import { cellsAround } from "../../sampling/cells.ts";
import type { Grid } from "../../sampling/grid.ts";
import type { FieldData } from "../fields/field-data.ts";
import { permuted } from "../fields/grid-values.ts";
import type { AxisData } from "../subject/axis-data.ts";

export const FULL_TURN = 360;
/** A sliver of less than this share of the lead's width is not worth drawing the layer again for. */
const MIN_SHARE = 0.005;
/** Samples across the seam that are at most this many steps apart go all the way round. */
export const MAX_SEAM_STEPS = 1.5;

const overlapOf = (a: Interval, b: Interval): number => Math.min(a[1], b[1]) - Math.max(a[0], b[0]);

type Axes = Record<"x" | "y", AxisData>;

/** The axis along which both have longitudes. In a Hovmöller diagram it may be y. */
const longitudeAxisOf = (data: FieldData, lead: Axes): "x" | "y" | undefined =>
  (["x", "y"] as const).find((axis) => data[axis].role === "longitude" && lead[axis].role === "longitude");

/** A mesh whose x is a longitude repeats by itself. */
const repeats = ({ kind, x }: FieldData): boolean =>
  ["mesh", "cells", "sweep"].includes(kind) && x.role === "longitude";

/** What is added to a field's x and y, once for each part of the lead's longitudes that it covers. */
export function turnsOver(data: FieldData, lead: Axes): Point[] {
  const axis = longitudeAxisOf(data, lead);
  if (!axis || (repeats(data) && axis === "x")) return [[0, 0]];
  const [[west, east], { padded }] = [data[axis].extent, lead[axis]];
  const least = data.kind === "points" ? 0 : MIN_SHARE * (padded[1] - padded[0]);
  const overlapAt = (turn: number): number => overlapOf([west + turn, east + turn], padded);
  const touching = [-2, -1, 0, 1, 2].map((turns) => turns * FULL_TURN).filter((turn) => overlapAt(turn) >= 0);
  const best = greatest(touching, overlapAt) ?? 0;
  const turns = [best, ...touching.filter((turn) => turn !== best && overlapAt(turn) > least)];
  return turns.map((turn) => (axis === "x" ? [turn, 0] : [0, turn]));
}

function closedGrid(grid: Grid, axis: "x" | "y"): Grid {
  const { values, reduced, companion } = grid;
  const [{ centres }] = grid[axis].tables;
  const span = centres[centres.length - 1] - centres[0];
  const seam = FULL_TURN - Math.abs(span);
  const goesRound = seam > 0 && seam <= (MAX_SEAM_STEPS * Math.abs(span)) / (centres.length - 1);
  if (reduced || companion || !goesRound) return grid;
  const order = { x: [...grid.x.indices.keys()], y: [...grid.y.indices.keys()] };
  order[axis].push(0);
  const indices = Float64Array.from(order[axis], (at) => grid[axis].indices[at]);
  const tables = [cellsAround(Float64Array.from([...centres, centres[0] + Math.sign(span) * FULL_TURN]))];
  return { ...grid, values: permuted(values, grid.x.indices.length, order.x, order.y), [axis]: { indices, tables } };
}

const closedGrids = new WeakMap<Grid, Grid>();

/** A global grid with its first longitude again at the end, so that no gap shows where its seam is in sight. */
export function closedRound<Data extends FieldData>(data: Data): Data {
  if (data.kind !== "grid" || data.overview.y.tableOf) return data;
  if (!closedGrids.has(data.overview))
    closedGrids.set(data.overview, closedGrid(data.overview, data.x.role === "longitude" ? "x" : "y"));
  return { ...data, overview: closedGrids.get(data.overview) };
}

/** An axis falls back to indices where its coordinate is out of order, which is known only once that is read. */
export function checkSameAxis(name: "x" | "y", axis: AxisData, leadAxis: AxisData): void {
  if (Boolean(axis.indices) !== Boolean(leadAxis.indices))
    throw new DataError(`its ${name} is ${axis.label}, but the picture's is ${leadAxis.label}`);
}

export function outsideNotes(data: FieldData, turn: Point, lead: Axes): Note[] {
  const missesAlong = (axis: "x" | "y", shift: number): boolean =>
    overlapOf([data[axis].extent[0] + shift, data[axis].extent[1] + shift], lead[axis].padded) < 0;
  const outside = (!repeats(data) && missesAlong("x", turn[0])) || missesAlong("y", turn[1]);
  return outside ? [warning("it lies wholly outside the picture")] : [];
}
