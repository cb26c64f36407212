// A grid's axis from its coordinate, where that can order the samples.

import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { type Range, single } from "../../../model/selection.ts";
import type { LayerView } from "../../document/view.ts";
import type { CellRule } from "../../sampling/cells.ts";
import { type Cells, directionOf, extentOf, type GridAxis } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { type AxisData, axisOver, indexAxis } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import { gridDims, onSphere, type Subject } from "../subject/subject.ts";
import { blockAxis, tablesAtCuts } from "./block-axis.ts";
import { indexGridAxis, loadGridAxis, reordered, risingOrder, roundTheCircle, withReach } from "./grid-axis.ts";
import type { Samples } from "./grid-samples.ts";

export interface UsableAxis {
  axis: GridAxis;
  /** Absent where the axis counts indices. */
  coordinate?: Coordinate;
  /** Where the samples had to be sorted. */
  order?: number[];
  note?: string;
}

const holdsRays = ({ needs }: Subject, at: number): boolean => needs.space === "polar" && at === 0;

/** `at` is 0 for x and 1 for y. */
export function cellRuleOf(
  view: LayerView,
  subject: Subject,
  coordinate: Coordinate | undefined,
  at: number,
): CellRule {
  const scale = at ? view.yScale : view.xScale;
  const logarithmic = scale ? scale === "log" : Boolean(coordinate?.log);
  return { log: logarithmic && !onSphere(subject), gaps: Boolean(coordinate?.time) || holdsRays(subject, at) };
}

export async function axisAlong(
  context: LoadContext,
  subject: Subject,
  coordinate: Coordinate | undefined,
  { ranges, summary, cuts }: Samples,
  at: number,
): Promise<GridAxis> {
  const dims = gridDims(subject);
  const selection = selectionOf(subject.plan, ...ranges);
  const rule = cellRuleOf(context.view, subject, coordinate, at);
  const picked = subject.plan.picks[dims[at]];
  const load = async (range: Range): Promise<GridAxis> =>
    coordinate
      ? loadGridAxis(context, coordinate, selection.with(dims[at], range), [dims[at], dims[1 - at]], rule)
      : indexGridAxis(range);
  const loaded = await load(ranges[at]);
  const ofCuts = cuts?.[1 - at];
  if (coordinate && loaded.tableOf && ofCuts?.length) {
    const rowsAt = async (index: number): Promise<Cells> =>
      (
        await loadGridAxis(
          context,
          coordinate,
          selection.with(dims[1 - at], single(index)),
          [dims[at], dims[1 - at]],
          rule,
        )
      ).tables[0];
    return { ...loaded, ...(await tablesAtCuts(loaded.tables, loaded.tableOf, ranges[1 - at], ofCuts, rowsAt)) };
  }
  if (!summary || ranges[at].step === picked.step || loaded.tableOf)
    return withReach(context, loaded, coordinate, selection, dims[at], picked);
  const turns = coordinate && (coordinate.role === "longitude" || holdsRays(subject, at));
  const placedCuts = cuts?.[at].map((cut) =>
    coordinate ? cut : { ...cut, before: cut.index - picked.step, after: cut.index },
  );
  return blockAxis({ range: ranges[at], picked, cuts: placedCuts ?? [] }, loaded, load, { ...rule, turns });
}

/** Sorted if need be; else from indices, with the reason. */
export async function usableAxis(
  context: LoadContext,
  subject: Subject,
  samples: Samples,
  at: number,
): Promise<UsableAxis> {
  const coordinate = at ? subject.y : subject.x;
  const indices = (): Promise<GridAxis> => axisAlong(context, subject, undefined, samples, at);
  if (!coordinate) return { axis: await indices() };
  const unusable = async (fault: string): Promise<UsableAxis> => {
    if (subject.needs.space !== "plane") throw new DataError(`${coordinate.name} ${fault}`);
    return { axis: await indices(), note: `${coordinate.name} ${fault}, so the axis shows indices` };
  };
  const axis = await axisAlong(context, subject, coordinate, samples, at).catch((error: Error) => error);
  if (axis instanceof Error) {
    context.checkpoint(0);
    return unusable(`cannot be read (${axis.message})`);
  }
  if (axis.tables.length > 1)
    return at === 1 && subject.needs.samples === "cells" ? { axis, coordinate } : unusable("varies along both axes");
  const { centres } = axis.tables[0];
  const rays = holdsRays(subject, at);
  const overlaps = rays && Math.abs(centres[centres.length - 1] - centres[0]) > 360.001;
  if (directionOf(centres) && !overlaps) return { axis, coordinate };
  if (rays && centres.some(Number.isFinite)) return { ...roundTheCircle(axis), coordinate };
  const order = samples.reduced ? undefined : risingOrder(axis.tables[0]);
  if (!order) return unusable("repeats, is missing or is out of order");
  return { axis: reordered(axis, order), coordinate, order };
}

/** Where a log scale starts: it is within a block, and not at its middle. */
async function centresNearZero(
  context: LoadContext,
  subject: Subject,
  { axis, coordinate }: UsableAxis,
  dim: number,
): Promise<ArrayLike<number>> {
  const { blocks, indices, tables } = axis;
  if (!blocks || !coordinate || coordinate.role === "longitude") return [];
  const highest = blocks.firsts.map((first, cell) => Math.max(first, 2 * tables[0].centres[cell] - first));
  const cell = highest.indexOf(extentOf([highest], 0)[0]);
  const [lowest] = extentOf([axis.reach ?? [], tables[0].lower]);
  if (cell < 0 || lowest > 0) return [];
  const samples = { start: indices[cell], count: blocks.sizes[cell], step: subject.plan.picks[dim].step };
  const dims = gridDims(subject);
  const selection = selectionOf(subject.plan).map((range, along) => (along === dim ? samples : single(range.start)));
  return (await loadGridAxis(context, coordinate, selection, [dim, dims[1 - dims.indexOf(dim)]], {})).tables[0].centres;
}

export async function axisDataOf(
  context: LoadContext,
  subject: Subject,
  usable: UsableAxis,
  dim: number,
): Promise<AxisData> {
  const { axis, coordinate } = usable;
  const centres = [
    ...axis.tables.map((cells) => cells.centres),
    axis.reach ?? [],
    await centresNearZero(context, subject, usable, dim),
  ];
  const data = coordinate
    ? axisOver(centres, coordinate)
    : await indexAxis(context, subject, dim, subject.plan.picks[dim]);
  const showsWholeCells = subject.needs.samples === "cells" || subject.sweep || axis.indices.length === 1;
  if (!showsWholeCells) return data;
  return { ...data, padded: extentOf([data.extent, ...axis.tables.flatMap(({ lower, upper }) => [lower, upper])]) };
}
