// The values of a slice over two dimensions, by index. They are cached by what was asked of the file, and by nothing else.

import type { Coordinate } from "../../../model/field.ts";
import { elementsTouched, type Range, strided } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { Rule } from "../../../summary/summary.ts";
import { type Canvas, samplesPerPixel } from "../../drawing/marks.ts";
import { SAMPLE_SIZE } from "../../paint/statistics.ts";
import type { GridSummary } from "../../sampling/grid.ts";
import type { LoadContext, Stage } from "../cache/context.ts";
import { DRAFT_NOTE, SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { selectionOf } from "../subject/plan.ts";
import { gridDims, type Subject, sliceOf } from "../subject/subject.ts";
import type { BlockSpan, Cut } from "./block-axis.ts";
import { modulusOfParts, partsToRead, withBothParts } from "./complex-parts.ts";
import { type Pair, readBlocks, readSamples, type Values } from "./grid-values.ts";
import { MAX_SUMMARISED, mergingOf, SKIPPING_NOTE } from "./merging.ts";
import { hasOutages, outagesIn } from "./outages.ts";
import { partialReduction } from "./partial-reduction.ts";

/** The largest texture that every WebGL2 renderer we have met can hold. */
export const MAX_SIDE = 8192;
const MAX_WHOLE_SAMPLES = 2048 * 2048;
const MIN_OVERVIEW_SIDE = 256;
const MAX_OVERVIEW_SIDE = 2048;
/** About so much of a page's width and height is left for the frame. */
const FRAME_SHARES = [0.8, 0.9];
const MIN_DRAFT_SIDE = 4;

export type Coordinates = (Coordinate | undefined)[];

/** Some or all of a slice's samples. */
export interface Samples {
  /** Equal for equal samples. */
  key: unknown;
  /** Of the first sample of each cell. */
  ranges: Pair<Range>;
  /** Where a block is two cells, since its samples lie on both sides of an outage. */
  cuts?: Pair<Cut[]>;
  /** In rows of constant y: the values, or the real and the imaginary parts. */
  parts: FloatArray[];
  /** Each value stands for several samples. */
  reduced: boolean;
  summary?: GridSummary;
  brightest?: number;
  /** Better ones are being read. */
  draft?: boolean;
  /** Why samples were skipped, unless the user asked for that. */
  note?: string;
}

export const powerOfTwo = (round: (exponent: number) => number, ratio: number): number =>
  2 ** Math.max(0, round(Math.log2(ratio)));

export const cellCount = ({ ranges, cuts }: Samples, axis: number): number =>
  ranges[axis].count + (cuts?.[axis].length ?? 0);

export const pickedOf = (subject: Subject): Pair<Range> =>
  gridDims(subject).map((dim) => subject.plan.picks[dim]) as Range[] as Pair<Range>;

/** Equal for subjects that have the same samples in the same order. */
export function samplesKey(subject: Subject): unknown {
  const slices = partsToRead(subject).map((part) => sliceOf(part, selectionOf(subject.plan)));
  return [slices, gridDims(subject)];
}

export const costOf = ({ plan, field }: Subject, ranges: Range[]): number =>
  elementsTouched(selectionOf(plan, ranges[0], ranges[1]), field.chunks);

/** The coordinates that decide where blocks end. */
export const cuttersOf = (coordinates: Coordinates): Coordinates =>
  coordinates.map((coordinate) => (hasOutages(coordinate) ? coordinate : undefined));

export async function spansOf(
  reader: Reader,
  subject: Subject,
  ranges: Pair<Range>,
  coordinates: Coordinates,
): Promise<Pair<BlockSpan>> {
  const [x, y] = await Promise.all(
    pickedOf(subject).map(async (picked, axis): Promise<BlockSpan> => {
      const [coordinate, span] = [cuttersOf(coordinates)[axis], { range: ranges[axis], picked, cuts: [] }];
      return coordinate ? { ...span, cuts: await outagesIn(reader, subject, coordinate, span) } : span;
    }),
  );
  return [x, y];
}

/** The summary of one part of a complex number says nothing of the number. */
export function joinedParts(parts: Values[]): Pick<Samples, "parts" | "summary" | "brightest"> {
  const { summary, brightest } = parts[0];
  return {
    parts: parts.map(({ values }) => values),
    summary: summary && parts.length > 1 ? { peaks: [] } : summary,
    brightest,
  };
}

/** A cell for each pixel that the frame is likely to have, so that the first picture needs no second pass through the file. */
function overviewRanges(subject: Subject, canvas: Canvas): Pair<Range> {
  const picked = pickedOf(subject);
  if (picked[0].count * picked[1].count <= MAX_WHOLE_SAMPLES && picked.every(({ count }) => count <= MAX_SIDE))
    return picked.map((range) => strided(range, 1)) as Pair<Range>;
  return picked.map((range, axis) => {
    const pixels =
      [canvas.width, canvas.height][axis] * samplesPerPixel(canvas) * (canvas.bare ? 1 : FRAME_SHARES[axis]);
    const fine = powerOfTwo(Math.floor, range.count / Math.max(MIN_OVERVIEW_SIDE, pixels));
    const side = Math.min(MAX_SIDE / 2, Math.max(MAX_OVERVIEW_SIDE, MAX_WHOLE_SAMPLES / picked[1 - axis].count));
    return strided(range, Math.max(fine, powerOfTwo(Math.ceil, range.count / side)));
  }) as Pair<Range>;
}

/** Of drafts that skip most chunks, the quickest first. Each costs at most an eighth of what follows it. */
function draftRanges(subject: Subject, overview: Pair<Range>, finalCost: number): Pair<Range>[] {
  const drafts: Pair<Range>[] = [];
  const isLong = ({ count }: Range): boolean => count >= 2 * MIN_DRAFT_SIDE;
  for (let [ranges, next] = [overview, finalCost]; next > SLOW_ELEMENTS; ) {
    if (8 * costOf(subject, ranges) <= next) {
      drafts.unshift(ranges);
      next = costOf(subject, ranges);
    }
    if (!ranges.some(isLong)) break;
    ranges = ranges.map((range) => (isLong(range) ? strided(range, 2) : range)) as Pair<Range>;
  }
  return drafts;
}

async function readStrided(reader: Reader, subject: Subject, ranges: Pair<Range>): Promise<Samples> {
  const picked = pickedOf(subject);
  const parts = await Promise.all(partsToRead(subject).map((part) => readSamples(reader, part, ranges)));
  const reduced = ranges.some(({ count }, axis) => count < picked[axis].count);
  return { key: [samplesKey(subject), ranges], ranges, reduced, ...joinedParts(parts) };
}

async function readSummarised(
  reader: Reader,
  subject: Subject,
  ranges: Pair<Range>,
  rule: Rule,
  coordinates: Coordinates,
): Promise<Omit<Samples, "key">> {
  const spans = await spansOf(reader, subject, ranges, coordinates);
  const request = { rule, picks: SAMPLE_SIZE, limit: MAX_SUMMARISED };
  const read = await Promise.all(partsToRead(subject).map((part) => readBlocks(reader, part, spans, request)));
  const parts = read.filter((part) => part !== undefined);
  if (parts.length < read.length) return { ...(await readStrided(reader, subject, ranges)), note: SKIPPING_NOTE };
  return { ranges, cuts: [spans[0].cuts, spans[1].cuts], reduced: true, ...joinedParts(parts) };
}

async function loadModulus(context: LoadContext, complex: Subject): Promise<Samples> {
  const samples = await loadOverview(context, complex);
  const key = ["modulus", samples.key];
  return context.remember(key, async () => ({ ...samples, key, parts: [modulusOfParts(samples.parts)] }));
}

/** The whole slice, reduced if it is large. */
export function loadOverview(context: LoadContext, subject: Subject, coordinates: Coordinates = []): Promise<Samples> {
  const picked = pickedOf(subject);
  const ranges = overviewRanges(subject, context.canvas);
  const reduced = ranges.some(({ count }, axis) => count < picked[axis].count);
  // The modulus of a mean is not the mean of the moduli, so only whole grids can share their parts.
  const whole = !reduced && withBothParts(subject);
  if (whole) return loadModulus(context, whole);
  const rule = reduced ? mergingOf(context.view, subject)?.rule : undefined;
  const key = ["overview", samplesKey(subject), ranges, rule && [rule, cuttersOf(coordinates)]];
  const partial = partialReduction(subject);
  const coarser = partial ? [ranges] : draftRanges(subject, ranges, costOf(subject, rule ? picked : ranges));
  const drafts = coarser.map(
    (coarse): Stage<Samples> =>
      async (reader) => ({
        ...(await readStrided(reader, partial ?? subject, coarse)),
        key: [key, coarse],
        draft: true,
        note: DRAFT_NOTE,
      }),
  );
  const last: Stage<Samples> = async (reader) => ({
    ...(await (rule
      ? readSummarised(reader, subject, ranges, rule, coordinates)
      : readStrided(reader, subject, ranges))),
    key,
  });
  return context.inStages(key, [...drafts, last]);
}
