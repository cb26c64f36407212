import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import { elementsTouched, product, type Range, single, strided, subrange } from "../../../model/selection.ts";
import { ascending } from "../../../model/transform.ts";
import type { Params, Reader, Series, Slice } from "../../../reader/protocol.ts";
import type { AxisWindow } from "../../scales/scale.ts";
import type { LoadContext } from "../cache/context.ts";
import { DRAFT_NOTE, SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { type AxisData, axisOver, indexAxis, mergeAxes } from "../subject/axis-data.ts";
import { coordinateSlice, coordinateTexts, indexTexts } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import { type Subject, sliceOf } from "../subject/subject.ts";

const MAX_SERIES = 64;
/** A series up to this long is kept whole, and only such a series gets error bars. */
const OVERVIEW_BUCKETS = 16_384;
const DRAFT_SAMPLES = 2048;

export interface Curve {
  subject: Subject;
  label: string;
  /** What was read: its range along the series' dimension is what `points.position` counts in. */
  request: Params<"series">;
  points: Series;
  /** Only a few samples are here, while all are being read. */
  draft?: boolean;
}

export interface LineData {
  curves: Curve[];
  x: AxisData;
  notes: string[];
}

/** Uncertainties have the shape of the values, or of their last dimensions, or are one number. */
async function errorSlice({ cached }: LoadContext, path: string, selection: Range[]): Promise<Slice> {
  const { shape } = await cached("field", { path, raw: false });
  const ranges = shape.map((size, dim) => (size === 1 ? single(0) : selection[selection.length - shape.length + dim]));
  return { address: { path }, raw: false, selection: ranges };
}

/** A few evenly spaced samples of a series that is slow to read. */
function draftsOf({ field, x }: Subject, request: Params<"series">): Params<"series">[] {
  const { y, dim } = request;
  const { count } = y.selection[dim];
  const cost = elementsTouched(y.selection, field.chunks);
  const samples = Math.min(DRAFT_SAMPLES, Math.floor(SLOW_ELEMENTS / 4 / product(field.chunks ?? [])));
  if (cost <= SLOW_ELEMENTS || samples < 2 || count <= samples) return [];
  const selection = y.selection.with(dim, strided(y.selection[dim], Math.floor((count - 1) / (samples - 1))));
  const owners = request.owners && { ...request.owners, selection: [selection[dim]] };
  return [{ ...request, y: { ...y, selection }, x: x && coordinateSlice(x, selection), owners }];
}

async function loadCurve(
  context: LoadContext,
  subject: Subject,
  dim: number,
  selection: Range[],
  label: string,
  notes: Set<string>,
): Promise<Curve> {
  const { errors, features } = subject.field;
  const request: Params<"series"> = {
    y: sliceOf(subject, selection),
    dim,
    x: subject.x && coordinateSlice(subject.x, selection),
    buckets: OVERVIEW_BUCKETS,
    ...(features?.owners?.dims[0] === dim && { owners: coordinateSlice(features.owners, selection) }),
    ...(features?.times && { sparse: true }),
  };
  const { request: read, points } = await context.inStages(
    ["curve", request],
    [...draftsOf(subject, request), request].map((stage) => async (reader: Reader) => ({
      request: stage,
      points: await reader("series", stage),
    })),
  );
  if (read.y.selection[dim].count < selection[dim].count) {
    notes.add(DRAFT_NOTE);
    return { subject, label, request: read, points, draft: true };
  }
  if (!errors || !context.view.errorBars || points.reduced) return { subject, label, request, points };
  try {
    const [minus, plus] = await Promise.all(
      [errors.minus, errors.plus].map((path) => errorSlice(context, path, selection)),
    );
    return { subject, label, request, points: await context.cached("series", { ...request, errors: { minus, plus } }) };
  } catch {
    context.checkpoint(0);
    notes.add(`the uncertainties in ${errors.plus} cannot be read or do not fit`);
    return { subject, label, request, points };
  }
}

/** Each station's or track's profiles have dates of their own, which a plain index would pass over. */
function seriesTexts(
  { cached }: LoadContext,
  { field, plan }: Subject,
  dim: number,
  shown: Range,
): Promise<string[] | undefined> {
  const { labels, coordinate } = field.dims[dim];
  const isDated = field.features && !labels && coordinate?.time && !coordinate.dims.includes(plan.xDim ?? -1);
  return isDated
    ? coordinateTexts(cached, coordinate, selectionOf(plan, undefined, shown))
    : indexTexts(cached, field, dim, shown);
}

async function curvesOf(
  context: LoadContext,
  subject: Subject,
  several: boolean,
  notes: Set<string>,
): Promise<Curve[]> {
  const { field, plan, address } = subject;
  if (plan.xDim === undefined) throw new DataError(`${formatAddress(address)} is a single value, which makes no line`);
  if (plan.picks.some(({ count }) => count === 0)) throw new DataError(`${formatAddress(address)} has no elements`);
  const name = several ? formatAddress({ path: field.name.trim(), index: address.index }) : "";
  if (plan.yDim === undefined)
    return [await loadCurve(context, subject, plan.xDim, selectionOf(plan), name || field.title, notes)];

  const all = plan.picks[plan.yDim];
  const shown = subrange(all, { start: 0, count: Math.min(all.count, MAX_SERIES), step: 1 });
  if (shown.count < all.count) notes.add(`the first ${shown.count} of ${all.count} series`);
  const texts = await seriesTexts(context, subject, plan.yDim, shown).catch(() => undefined);
  const curves: Curve[] = [];
  for (let i = 0; i < shown.count; i++) {
    const index = shown.start + i * shown.step;
    const label = [name, texts?.[i] || `${field.dims[plan.yDim].name} = ${index}`].filter(Boolean).join(": ");
    curves.push(
      await loadCurve(context, subject, plan.xDim, selectionOf(plan, undefined, single(index)), label, notes),
    );
  }
  return curves;
}

/** Bin edges are one more than their bins, and a point belongs in the middle of its bin. */
async function centred(context: LoadContext, curve: Curve): Promise<Curve> {
  const { subject, request, points } = curve;
  if (curve.draft || !subject.x?.edges || !request.x || points.reduced) return curve;
  const selection = request.x.selection.map((range) => ({ ...range, start: range.start + 1 }));
  const upper = await context.cached("numbers", { ...request.x, selection });
  return { ...curve, points: { ...points, x: points.x.map((lower, i) => (lower + upper[points.position[i]]) / 2) } };
}

export async function loadLines(context: LoadContext, subjects: Subject[]): Promise<LineData> {
  const notes = new Set<string>();
  const curves: Curve[] = [];
  const axes: AxisData[] = [];
  for (const subject of subjects) {
    const read = await curvesOf(context, subject, subjects.length > 1, notes);
    const placed = await Promise.all(read.map((curve) => centred(context, curve)));
    const { dim } = placed[0].request;
    curves.push(...placed);
    axes.push(
      subject.x
        ? axisOver(
            placed.map(({ points }) => points.x),
            subject.x,
          )
        : await indexAxis(context, subject, dim, subject.plan.picks[dim]),
    );
  }
  const unlike = axes.find(
    ({ time, units }) =>
      JSON.stringify([time, time ? "" : units]) !== JSON.stringify([axes[0].time, time ? "" : axes[0].units]),
  );
  if (unlike)
    throw new DataError(
      `the lines cannot share an x axis: ${axes[0].label} and ${unlike.label} are in different units`,
    );
  return { curves, x: mergeAxes(axes), notes: [...notes] };
}

/** Reads the part of a reduced curve that is in view again, with a bucket for each pixel. */
async function refineCurve(
  context: LoadContext,
  curve: Curve,
  { domain, transform }: AxisWindow,
  pixels: number,
): Promise<Curve> {
  const { request, points } = curve;
  const [low, high] = ascending(domain);
  const along = request.y.selection[request.dim];
  let part: Range = { start: 0, count: along.count, step: 1 };
  if (points.monotonic) {
    const rising = points.x[0] <= points.x[points.x.length - 1];
    const start = points.position[points.x.findLastIndex((x) => (rising ? x < low : x > high))] ?? 0;
    const end = points.position[points.x.findIndex((x) => (rising ? x > high : x < low))] ?? along.count - 1;
    part = { start, count: end - start + 1, step: 1 };
  }
  const pixel = Math.abs(transform.forward(high) - transform.forward(low)) / pixels;
  const bucket = Math.ceil(along.count / OVERVIEW_BUCKETS);
  const coarse = points.x.some((x, i) => {
    const skips = i > 0 && points.position[i] - points.position[i - 1] > 1 && points.position[i] % bucket !== 0;
    const inView = Math.max(x, points.x[i - 1]) >= low && Math.min(x, points.x[i - 1]) <= high;
    return skips && inView && Math.abs(transform.forward(x) - transform.forward(points.x[i - 1])) > pixel / 2;
  });
  // Samples that jump to and fro do not fall into runs, so pixel buckets would not reduce them.
  if (!points.monotonic || (!coarse && part.count > OVERVIEW_BUCKETS * 4)) return curve;
  const cut = (slice: Slice): Slice => ({
    ...slice,
    selection: slice.selection.map((range) => (range.count === along.count ? subrange(range, part) : range)),
  });
  const axis =
    part.count > OVERVIEW_BUCKETS
      ? { kind: transform.kind, threshold: transform.threshold, range: ascending(domain) }
      : undefined;
  const refined = {
    ...request,
    y: cut(request.y),
    x: request.x && cut(request.x),
    owners: request.owners && cut(request.owners),
    axis,
    buckets: axis ? 2 * pixels : OVERVIEW_BUCKETS,
  };
  return { ...curve, request: refined, points: await context.cached("series", refined) };
}

export async function refineLines(context: LoadContext, data: LineData, window: AxisWindow): Promise<LineData> {
  const curves: Curve[] = [];
  for (const [done, curve] of data.curves.entries()) {
    context.checkpoint(done / data.curves.length);
    curves.push(
      curve.points.reduced
        ? await refineCurve(context, curve, window, Math.ceil(context.canvas.width * context.canvas.pixelRatio))
        : curve,
    );
  }
  return { ...data, curves };
}
