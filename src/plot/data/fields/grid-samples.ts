// The values of a slice over two dimensions, by index. They are cached by what was asked of the file, and by nothing else.

import { elementsTouched, type Range, strided } from "../../../model/selection.ts";
import type { Interval } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import { type Grid, type GridAxis, indexBefore } from "../../sampling/grid.ts";
import type { LoadContext, Stage } from "../cache/context.ts";
import { SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { partPath } from "../subject/opened-field.ts";
import { selectionOf } from "../subject/plan.ts";
import { gridDims, type Subject, sliceOf } from "../subject/subject.ts";
import { MAX_TILE, readBlock, readTiled, spanRange, type TileSpan, tileSize } from "./grid-values.ts";

/** The largest texture that every WebGL2 renderer we have met can hold. */
const MAX_SIDE = 8192;
const MAX_WHOLE_SAMPLES = 2048 * 2048;
const OVERVIEW_SIDE = 1024;
const MIN_DRAFT_SIDE = 4;

export type Pair<T> = [x: T, y: T];

/** Some or all of a slice's samples. */
export interface Samples {
  ranges: Pair<Range>;
  /** In rows of constant y: the values, or the real and the imaginary parts. */
  parts: FloatArray[];
  /** Only every nth sample is here. */
  reduced: boolean;
  /** Better ones are being read. */
  draft?: boolean;
}

const powerOfTwo = (round: (exponent: number) => number, ratio: number): number =>
  2 ** Math.max(0, round(Math.log2(ratio)));

export const readsBothParts = ({ complex, needs, geometry }: Subject): boolean =>
  Boolean(complex && needs.bothParts) && geometry === "grid";

/** Domain colouring interpolates the real and the imaginary part, which unlike the phase have no cut. */
function partsToRead(subject: Subject): Subject[] {
  const { field, complex } = subject;
  if (!complex || !readsBothParts(subject)) return [subject];
  return ["real", "imag"].map((part) => ({ ...subject, field: { ...field, path: partPath(complex, part) } }));
}

/** Equal for subjects that have the same samples in the same order. */
export function samplesKey(subject: Subject): unknown {
  const slices = partsToRead(subject).map((part) => sliceOf(part, selectionOf(subject.plan)));
  return [slices, gridDims(subject)];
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

/** The whole slice, reduced if it is large. */
export function loadOverview(context: LoadContext, subject: Subject): Promise<Samples> {
  const picked = gridDims(subject).map((dim) => subject.plan.picks[dim]);
  const allRanges = overviewRanges(subject);
  const stages = allRanges.map(
    (ranges): Stage<Samples> =>
      async (reader) => ({
        ranges,
        parts: await Promise.all(partsToRead(subject).map((part) => readBlock(reader, part, ...ranges))),
        reduced: ranges.some(({ count }, axis) => count < picked[axis].count),
        draft: ranges !== allRanges.at(-1),
      }),
  );
  return context.inStages(["overview", samplesKey(subject)], stages);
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

/** The samples in a window, where they are finer than the overview's. */
export async function loadDetail(
  context: LoadContext,
  { subject, overview, draft }: { subject: Subject; overview: Grid; draft?: boolean },
  window: GridWindow,
): Promise<Samples | undefined> {
  const [x, y] = gridDims(subject).map((dim, axis) => {
    const chunk = subject.field.chunks?.[dim] ?? 1;
    const coarse = axis ? overview.y : overview.x;
    return visibleSpan(coarse, subject.plan.picks[dim], window.ranges[axis], window.pixels[axis], chunk);
  });
  if (!x.finer && !y.finer) return undefined;
  const ranges: Pair<Range> = [spanRange(x), spanRange(y)];
  // The overview that is on its way would be held up by a second pass through the same chunks.
  if (draft && costOf(subject, ranges) > SLOW_ELEMENTS) return undefined;
  return context.remember(["detail", samplesKey(subject), ranges], async () => ({
    ranges,
    parts: await Promise.all(partsToRead(subject).map((part) => readTiled(context, part, x, y))),
    reduced: x.stride > 1 || y.stride > 1,
  }));
}
