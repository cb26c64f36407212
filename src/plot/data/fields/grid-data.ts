import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import type { Note } from "../../../model/note.ts";
import { elementsTouched, type Range, strided } from "../../../model/selection.ts";
import type { Interval } from "../../../model/transform.ts";
import { directionOf, extentOf, type Grid, type GridAxis, indexBefore } from "../../sampling/grid.ts";
import { onSphere } from "../../views/choice.ts";
import type { LoadContext } from "../cache/context.ts";
import { DRAFT_NOTE, SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { type AxisData, axisOver, checkLatitudes, indexAxis } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import { type Subject, sliceOf } from "../subject/subject.ts";
import { indexGridAxis, loadGridAxis, reordered, risingOrder, roundTheCircle, withReach } from "./grid-axis.ts";
import { MAX_TILE, permuted, readBlock, readTiled, spanRange, type TileSpan, tileSize } from "./grid-values.ts";
import { withPlacedEnds } from "./placed-ends.ts";

/** The largest texture that every WebGL2 renderer we have met can hold. */
const MAX_SIDE = 8192;
const MAX_WHOLE_SAMPLES = 2048 * 2048;
const OVERVIEW_SIDE = 1024;
const MIN_DRAFT_SIDE = 4;

type Pair<T> = [x: T, y: T];

export interface GridData {
  kind: "grid";
  subject: Subject;
  /** The whole slice, reduced if it is large. */
  overview: Grid;
  /** The parts in view, where the overview is coarser than the pixels: one, or one on each side of a seam. */
  details?: Grid[];
  x: AxisData;
  y: AxisData;
  /** A better overview is being read. */
  draft: boolean;
  /** The columns are not in the order of the file, so no finer part can be read. */
  sorted: boolean;
  /** The coordinates in use: those of the subject that can order a grid. */
  coordinates: Pair<Coordinate | undefined>;
  notes: string[];
  findings?: Note[];
}

const powerOfTwo = (round: (exponent: number) => number, ratio: number): number =>
  2 ** Math.max(0, round(Math.log2(ratio)));

export function gridDims({ plan: { xDim, yDim, picks }, address }: Subject): Pair<number> {
  if (xDim === undefined || yDim === undefined)
    throw new DataError(`${formatAddress(address)} has fewer than two dimensions to plot over`);
  if (picks.some(({ count }) => count === 0)) throw new DataError(`${formatAddress(address)} has no elements`);
  return [xDim, yDim];
}

async function axisAlong(
  context: LoadContext,
  subject: Subject,
  coordinate: Coordinate | undefined,
  ranges: Pair<Range>,
  axis: number,
): Promise<GridAxis> {
  const dims = gridDims(subject);
  const selection = selectionOf(subject.plan, ...ranges);
  const log =
    !onSphere(subject.kind) &&
    (context.view[axis ? "yScale" : "xScale"] ?? (coordinate?.log ? "log" : "linear")) === "log";
  const rule = { log, gaps: Boolean(coordinate?.time) || (subject.kind === "polar" && !axis) };
  const loaded = coordinate
    ? await loadGridAxis(context, coordinate, selection, [dims[axis], dims[1 - axis]], rule)
    : indexGridAxis(ranges[axis]);
  return withReach(context, loaded, coordinate, selection, dims[axis], subject.plan.picks[dims[axis]]);
}

interface UsableAxis {
  axis: GridAxis;
  coordinate?: Coordinate;
  order?: number[];
  note?: string;
}

/** An axis from its coordinate where that can order the samples, sorted if need be; else from indices, with the reason. */
async function usableAxis(
  context: LoadContext,
  subject: Subject,
  ranges: Pair<Range>,
  at: number,
  reduced: boolean,
): Promise<UsableAxis> {
  const coordinate = at ? subject.y : subject.x;
  const byIndex = async (reason?: string): Promise<UsableAxis> => {
    if (reason && (onSphere(subject.kind) || subject.kind === "polar"))
      throw new DataError(`${coordinate?.name} ${reason}`);
    const note = reason && `${coordinate?.name} ${reason}, so the axis shows indices`;
    return { axis: await axisAlong(context, subject, undefined, ranges, at), note };
  };
  if (!coordinate) return byIndex();
  const axis = await axisAlong(context, subject, coordinate, ranges, at).catch((error: Error) => error);
  if (axis instanceof Error) {
    context.checkpoint(0);
    return byIndex(`cannot be read (${axis.message})`);
  }
  if (axis.tables.length > 1)
    return at === 1 && subject.kind === "heatmap" ? { axis, coordinate } : byIndex("varies along both axes");
  const { centres } = axis.tables[0];
  const rays = subject.kind === "polar" && !at;
  if (directionOf(centres) && !(rays && Math.abs(centres[centres.length - 1] - centres[0]) > 360.001))
    return { axis, coordinate };
  if (rays && centres.some(Number.isFinite)) return { ...roundTheCircle(axis), coordinate };
  const order = reduced ? undefined : risingOrder(axis.tables[0]);
  return order
    ? { axis: reordered(axis, order), coordinate, order }
    : byIndex("repeats, is missing or is out of order");
}

async function axisData(
  context: LoadContext,
  subject: Subject,
  { axis, coordinate }: UsableAxis,
  dim: number,
): Promise<AxisData> {
  const centres = [...axis.tables.map(({ centres }) => centres), [axis.reach ?? Number.NaN]];
  const data = coordinate
    ? axisOver(centres, coordinate)
    : await indexAxis(context, subject, dim, subject.plan.picks[dim]);
  const cells = extentOf([data.extent, ...axis.tables.flatMap(({ lower, upper }) => [lower, upper])]);
  return {
    ...data,
    padded: subject.kind === "heatmap" || subject.sweep || axis.indices.length === 1 ? cells : data.extent,
  };
}

export const colorsDomain = ({ complex, kind, geometry }: Subject): boolean =>
  complex && geometry === "grid" && (kind === "heatmap" || kind === "surface");

/** Domain colouring interpolates the real and the imaginary part, which unlike the phase have no cut. */
function partsToRead(subject: Subject): Subject[] {
  const { field } = subject;
  return colorsDomain(subject)
    ? ["real", "imag"].map((part) => ({ ...subject, field: { ...field, path: field.path.replace(/abs$/, part) } }))
    : [subject];
}

const costOf = ({ plan, field }: Subject, ranges: Pair<Range>): number =>
  elementsTouched(selectionOf(plan, ...ranges), field.chunks);

/** The samples of the overview, and before them those of drafts that skip most chunks. */
function overviewRanges(subject: Subject): Pair<Range>[] {
  const picked = gridDims(subject).map((dim) => subject.plan.picks[dim]);
  const reduced = picked[0].count * picked[1].count > MAX_WHOLE_SAMPLES || picked.some(({ count }) => count > MAX_SIDE);
  let ranges = picked.map((range, at) => {
    const side = Math.min(MAX_SIDE, Math.max(OVERVIEW_SIDE, OVERVIEW_SIDE ** 2 / picked[1 - at].count));
    return strided(range, reduced ? powerOfTwo(Math.ceil, range.count / side) : 1);
  }) as Pair<Range>;
  const stages = [ranges];
  while (costOf(subject, stages[0]) > SLOW_ELEMENTS && ranges.some(({ count }) => count >= 2 * MIN_DRAFT_SIDE)) {
    ranges = ranges.map((range) => (range.count >= 2 * MIN_DRAFT_SIDE ? strided(range, 2) : range)) as Pair<Range>;
    if (8 * costOf(subject, ranges) <= costOf(subject, stages[0])) stages.unshift(ranges);
  }
  return stages;
}

/** A coordinate that falls in stored order puts an image's first sample at the far end by itself. */
function falls(subject: Subject, { axis, coordinate }: UsableAxis, at: number): boolean {
  const { step } = subject.plan.picks[gridDims(subject)[at]];
  return coordinate !== undefined && directionOf(axis.tables[0].centres) * step < 0;
}

async function readOverview(
  context: LoadContext,
  subject: Subject,
  ranges: Pair<Range>,
  draft: boolean,
): Promise<Omit<GridData, "subject">> {
  const dims = gridDims(subject);
  const reduced = dims.some((dim, at) => ranges[at].count < subject.plan.picks[dim].count);
  const [parts, x, y] = await Promise.all([
    Promise.all(partsToRead(subject).map((part) => readBlock(context, part, ...ranges))),
    usableAxis(context, subject, ranges, 0, reduced),
    usableAxis(context, subject, ranges, 1, reduced),
  ]);
  const { order: columns } = x;
  const [values, companion] = parts.map((read) =>
    columns || y.order
      ? permuted(read, ranges[0].count, columns ?? [...x.axis.indices.keys()], y.order ?? [...y.axis.indices.keys()])
      : read,
  );
  const { tableOf } = y.axis;
  const yAxis = columns && tableOf ? { ...y.axis, tableOf: Int32Array.from(columns, (i) => tableOf[i]) } : y.axis;
  const { image } = subject.field;
  const yData = await axisData(context, subject, y, dims[1]);
  if (onSphere(subject.kind)) checkLatitudes(subject.y?.name ?? "y", yData.extent);
  return {
    kind: "grid",
    overview: { values, companion, x: x.axis, y: yAxis, reduced },
    x: { ...(await axisData(context, subject, x, dims[0])), leftwards: image?.rightToLeft && !falls(subject, x, 0) },
    y: { ...yData, down: image ? image.topDown && !falls(subject, y, 1) : yData.down },
    sorted: Boolean(columns),
    coordinates: [x.coordinate, y.coordinate],
    draft,
    notes: [x.note, y.note, draft ? DRAFT_NOTE : undefined].filter((note) => note !== undefined),
  };
}

function keyOf({ view }: LoadContext, subject: Subject): unknown[] {
  const { plan, x, y, kind } = subject;
  return [colorsDomain(subject), sliceOf(subject, selectionOf(plan)), plan.xDim, x, y, kind, view.xScale, view.yScale];
}

export async function loadGrid(context: LoadContext, asked: Subject): Promise<GridData> {
  const { subject, findings } = await withPlacedEnds(context, asked);
  const stages = overviewRanges(subject).map(
    (ranges, i, { length }) =>
      (own: LoadContext) =>
        readOverview(own, subject, ranges, i < length - 1),
  );
  return { ...(await context.inStages(["overview", keyOf(context, subject)], stages)), subject, findings };
}

/** The tiles in view along one axis, at the coarsest stride that still gives each pixel a sample. */
function visibleSpan(
  overview: GridAxis,
  picked: Range,
  domain: Interval,
  pixels: number,
  chunk: number,
): TileSpan & { stride: number; finer: boolean } {
  const coarse = overview.indices.length > 1 ? (overview.indices[1] - overview.indices[0]) / picked.step : 1;
  const before =
    overview.tables.length > 1
      ? [0, overview.indices.length]
      : domain.map((end) => indexBefore(overview.tables[0].centres, end));
  const from = Math.max(0, Math.min(...before)) * coarse;
  const to = Math.min(picked.count - 1, (Math.max(...before) + 1) * coarse);
  const stride = Math.min(
    coarse,
    powerOfTwo(Math.floor, (to - from + 1) / Math.min(pixels, (MAX_SIDE - 2 * MAX_TILE) / 2)),
  );
  const all = strided(picked, stride);
  const tile = tileSize(chunk, all.step);
  // Two more samples on each side feed bicubic sampling at the edge of the view.
  const first = Math.floor(Math.max(0, from / stride - 2) / tile) * tile;
  return {
    strided: all,
    first,
    end: Math.min(all.count, Math.ceil((to / stride + 3) / tile) * tile),
    tile,
    stride,
    finer: stride < coarse,
  };
}

/** A part of a grid that is in view, and how many pixels it spans along each axis. */
export interface GridWindow {
  ranges: Pair<Interval>;
  pixels: Pair<number>;
}

/** Adds the detail that the windows call for, if any. */
export async function refineGrid(context: LoadContext, data: GridData, windows: GridWindow[]): Promise<GridData> {
  if (!data.overview.reduced || data.sorted) return data;
  const found = await Promise.all(windows.map((window) => readDetail(context, data, window)));
  return { ...data, details: found.filter((detail) => detail !== undefined) };
}

async function readDetail(
  context: LoadContext,
  data: GridData,
  { ranges: windows, pixels }: GridWindow,
): Promise<Grid | undefined> {
  const { subject, overview, coordinates } = data;
  const [x, y] = gridDims(subject).map((dim, at) =>
    visibleSpan(
      at ? overview.y : overview.x,
      subject.plan.picks[dim],
      windows[at],
      pixels[at],
      subject.field.chunks?.[dim] ?? 1,
    ),
  );
  if (!x.finer && !y.finer) return undefined;
  const ranges: Pair<Range> = [spanRange(x), spanRange(y)];
  // The overview that is on its way would be held up by a second pass through the same chunks.
  if (data.draft && costOf(subject, ranges) > SLOW_ELEMENTS) return undefined;
  return context.remember(["detail", keyOf(context, subject), ranges], async (): Promise<Grid> => {
    const [xAxis, yAxis] = await Promise.all(
      [0, 1].map((at) => axisAlong(context, subject, coordinates[at], ranges, at)),
    );
    if ([xAxis, yAxis].some(({ tables }) => tables.length === 1 && !directionOf(tables[0].centres)))
      throw new DataError(
        "the coordinates repeat or are out of order in this part; switch to raw values to see it by index",
      );
    const [values, companion] = await Promise.all(partsToRead(subject).map((part) => readTiled(context, part, x, y)));
    return { values, companion, x: xAxis, y: yAxis, reduced: x.stride > 1 || y.stride > 1 };
  });
}
