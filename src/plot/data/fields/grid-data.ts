import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import type { Note } from "../../../model/note.ts";
import { lastIndex } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import { curvedAxesOf } from "../../sampling/curved-axis.ts";
import { directionOf, type Grid, type GridAxis, type GridSummary } from "../../sampling/grid.ts";
import type { Merging } from "../../sampling/merged.ts";
import type { LoadContext } from "../cache/context.ts";
import { type AxisData, checkLatitudes } from "../subject/axis-data.ts";
import { gridDims, onSphere, type Subject } from "../subject/subject.ts";
import { coveredBy } from "./block-axis.ts";
import { type GridWindow, loadDetails, notesWith } from "./grid-details.ts";
import { cellCount, loadOverview, pickedOf, type Samples } from "./grid-samples.ts";
import { type Pair, permuted, withPeaksMoved } from "./grid-values.ts";
import { mergingOf } from "./merging.ts";
import { withPlacedEnds } from "./placed-ends.ts";
import { axisAlong, axisDataOf, cellRuleOf, type UsableAxis, usableAxis } from "./usable-axis.ts";

export interface GridData {
  kind: "grid";
  subject: Subject;
  /** The whole slice, reduced if it is large. */
  overview: Grid;
  /** The parts in view, where the overview is coarser than the pixels: one, or one on each side of a seam. */
  details?: Grid[];
  x: AxisData;
  y: AxisData;
  /** Absent where the user asks for single samples. */
  merging?: Merging;
  /** A better overview is being read. */
  draft?: boolean;
  /** The columns are not in the order of the file, so no finer part can be read. */
  sorted: boolean;
  /** The coordinates in use: those of the subject that can order a grid. */
  coordinates: Pair<Coordinate | undefined>;
  notes: string[];
  findings?: Note[];
}

/** A coordinate that falls in stored order puts an image's first sample at the far end by itself. */
function falls(subject: Subject, { axis, coordinate }: UsableAxis, at: number): boolean {
  const { step } = subject.plan.picks[gridDims(subject)[at]];
  return coordinate !== undefined && directionOf(axis.tables[0].centres) * step < 0;
}

function inOrderOf(values: FloatArray, width: number, x: UsableAxis, y: UsableAxis): FloatArray {
  if (!x.order && !y.order) return values;
  return permuted(values, width, x.order ?? [...x.axis.indices.keys()], y.order ?? [...y.axis.indices.keys()]);
}

function summaryInOrder(summary: GridSummary, x: UsableAxis, y: UsableAxis): GridSummary {
  return withPeaksMoved(summary, (peak) => {
    const [column, row] = [x.order?.indexOf(peak.column) ?? peak.column, y.order?.indexOf(peak.row) ?? peak.row];
    return column < 0 || row < 0 ? undefined : { ...peak, column, row };
  });
}

/** The blocks were made before any coordinate but that of their first column was known. */
function mixedRowsNote({ plan }: Subject, { ranges, summary }: Samples, y: UsableAxis): string | undefined {
  const merges = summary && ranges[0].step !== plan.picks[plan.xDim ?? 0].step;
  return merges && y.coordinate && y.coordinate.dims.length > 1
    ? `${y.coordinate.name} may change within a pixel, where the rows are merged by their number; zoom in to tell them apart`
    : undefined;
}

async function onAxes(context: LoadContext, subject: Subject, samples: Samples): Promise<Omit<GridData, "subject">> {
  const { parts, reduced, summary, draft } = samples;
  const [xDim, yDim] = gridDims(subject);
  const [x, y] = await Promise.all([0, 1].map((at) => usableAxis(context, subject, samples, at)));
  const [values, companion] = parts.map((part) => inOrderOf(part, cellCount(samples, 0), x, y));
  const { tableOf } = y.axis;
  const yAxis = x.order && tableOf ? { ...y.axis, tableOf: Int32Array.from(x.order, (i) => tableOf[i]) } : y.axis;
  const [xData, yData] = [await axisDataOf(context, subject, x, xDim), await axisDataOf(context, subject, y, yDim)];
  if (onSphere(subject)) checkLatitudes(subject.y?.name ?? "y", yData.extent);
  const { image } = subject.field;
  return {
    kind: "grid",
    overview: {
      values,
      companion,
      x: x.axis,
      y: yAxis,
      reduced,
      brightest: samples.brightest,
      summary: summary && summaryInOrder(summary, x, y),
    },
    x: { ...xData, leftwards: image?.rightToLeft && !falls(subject, x, 0) },
    y: { ...yData, down: image ? image.topDown && !falls(subject, y, 1) : yData.down },
    sorted: Boolean(x.order),
    coordinates: [x.coordinate, y.coordinate],
    draft,
    notes: [x.note, y.note, mixedRowsNote(subject, samples, y), samples.note].filter((note) => note !== undefined),
  };
}

/** All that the axes of some samples depend on. Working them out again reads nothing, but takes too long for each step of a drag. */
function axesKey({ view }: LoadContext, subject: Subject, { key }: Samples): unknown {
  const { x, y, needs } = subject;
  const rules = [x, y].map((coordinate, at) => cellRuleOf(view, subject, coordinate, at));
  return ["on axes", key, x, y, rules, needs.space, needs.samples === "cells"];
}

export async function loadGrid(context: LoadContext, asked: Subject): Promise<GridData> {
  const { subject, findings } = await withPlacedEnds(context, asked);
  const samples = await loadOverview(context, subject, [subject.x, subject.y]);
  const grid = await context.remember(axesKey(context, subject, samples), () => onAxes(context, subject, samples));
  return { ...grid, subject, findings, merging: mergingOf(context.view, subject) };
}

/** Two details meet at the seam of a grid that goes all the way round. The overview must not show between them. */
function heldToSeam(x: GridAxis, { subject, overview }: GridData, { ranges }: Samples): GridAxis {
  if (subject.needs.space === "plane" || !curvedAxesOf(overview, onSphere(subject))[0].closed) return x;
  const [picked] = pickedOf(subject);
  const covered = coveredBy({ range: ranges[0], picked });
  const { centres } = overview.x.tables[0];
  const [first, last] = overview.x.reach ?? [centres[0], centres[centres.length - 1]];
  // A little more than half, since rounding must leave no hairline.
  const held = 0.51 * Math.sign(last - first) * Math.max(0, 360 - Math.abs(last - first));
  const own = x.tables[0].centres;
  const [start, end] = x.reach ?? [own[0], own[own.length - 1]];
  const [starts, ends] = [covered.start === picked.start, lastIndex(covered) === lastIndex(picked)];
  return starts === ends ? x : { ...x, reach: [starts ? start - held : start, ends ? end + held : end] };
}

async function detailOnAxes(context: LoadContext, data: GridData, samples: Samples): Promise<Grid> {
  const { subject, coordinates } = data;
  const { parts, reduced, summary } = samples;
  const [x, y] = await Promise.all([0, 1].map((at) => axisAlong(context, subject, coordinates[at], samples, at)));
  if ([x, y].some(({ tables }) => tables.length === 1 && !directionOf(tables[0].centres)))
    throw new DataError(
      "the coordinates repeat or are out of order in this part; switch to raw values to see it by index",
    );
  return { values: parts[0], companion: parts[1], x: heldToSeam(x, data, samples), y, reduced, summary };
}

/** Adds the detail that the windows call for, if any. */
export async function refineGrid(context: LoadContext, data: GridData, windows: GridWindow[]): Promise<GridData> {
  if (!data.overview.reduced || data.sorted) return data;
  const found = (
    await Promise.all(windows.map((window) => loadDetails(context, data, window, data.coordinates)))
  ).flat();
  const details = found.map((samples) => {
    const key = ["detail", axesKey(context, data.subject, samples)];
    return context.remember(key, () => detailOnAxes(context, data, samples));
  });
  return { ...data, details: await Promise.all(details), notes: notesWith(data.notes, found) };
}
