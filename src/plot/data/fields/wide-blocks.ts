// Blocks have equal numbers of samples, but on a log scale, or where a record changes its rate, some span many pixels.
// Those are cut into cells of a pixel, or of one sample.

import { pairs, range } from "d3-array";
import type { Coordinate } from "../../../model/field.ts";
import { SLAB_ELEMENTS } from "../../../model/pieces.ts";
import { indicesOf, lastIndex, type Range, single } from "../../../model/selection.ts";
import { ascending, type Interval, type Transform } from "../../../model/transform.ts";
import { directionOf } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { type BlockSpan, type Cut, coveredBy, MAX_CUTS, type PlacedBlock, placedBlocks } from "./block-axis.ts";

/** In pixels. A narrower block is not worth another pass through the file. */
const WIDEST = 2;
/** Wide blocks that are at most so many samples apart are read together. */
const READ_AT_ONCE = SLAB_ELEMENTS / 16;

/** What is in view of an axis. */
export interface Shown {
  transform: Transform;
  domain: Interval;
  pixels: number;
}

type Centres = (samples: Range) => Promise<Float64Array>;

function centresAlong({ cached }: LoadContext, { plan }: Subject, coordinate: Coordinate | undefined): Centres {
  if (!coordinate) return async (samples) => indicesOf(samples);
  const read = (samples: Range) =>
    cached("numbers", coordinateSlice(coordinate, selectionOf(plan).with(coordinate.dims[0], samples)));
  return async (samples) => {
    const first = await read(samples);
    const second = coordinate.edges ? await read({ ...samples, start: samples.start + 1 }) : first;
    return Float64Array.from(first, (place, i) => (place + second[i]) / 2);
  };
}

/** In pixels from the low end of the view. What lies outside it is at its edge, and so has no width. */
function pixelOn({ transform: { forward }, domain, pixels }: Shown): (centre: number) => number {
  const [low, high] = ascending(domain);
  const perUnit = pixels / (forward(high) - forward(low));
  return (centre) => (forward(Math.max(low, Math.min(high, centre))) - forward(low)) * perUnit;
}

async function wideBlocks(span: BlockSpan, centresOf: Centres, shown: Shown): Promise<PlacedBlock[]> {
  const [covered, pixelOf] = [coveredBy(span), pixelOn(shown)];
  const starts = [...(await centresOf(span.range)), ...(await centresOf(single(lastIndex(covered))))];
  const widths = pairs(starts, (start, next) => Math.abs(pixelOf(next) - pixelOf(start)));
  const blocks = range(widths.length).filter((block) => widths[block] > WIDEST);
  const found: PlacedBlock[] = [];
  for await (const block of placedBlocks(span, blocks, READ_AT_ONCE, centresOf)) found.push(block);
  // Cells that are out of order could not be drawn.
  return found.filter(({ centres }) => directionOf(centres));
}

function cutsIn({ samples, centres }: PlacedBlock, pixelOf: (centre: number) => number, width: number): Cut[] {
  const cuts: Cut[] = [];
  const pixels = Float64Array.from(centres, pixelOf);
  // Samples beyond the view are kept apart from those in it, but for the nearest, whose cell may reach in.
  const moves = (i: number): boolean => Math.abs(pixels[i] - pixels[i - 1]) > 0;
  for (let first = 0, i = 1; i < centres.length; i++) {
    const crossesEdge = !moves(i) && (moves(i - 1) || moves(i + 1));
    if (Math.abs(pixels[i] - pixels[first]) < width && !crossesEdge) continue;
    cuts.push({ index: samples.start + i * samples.step, before: centres[i - 1], after: centres[i] });
    first = i;
  }
  return cuts;
}

/** Undefined where no block is too wide. An axis with no coordinate counts indices. */
export async function withWideBlocksCut(
  context: LoadContext,
  subject: Subject,
  coordinate: Coordinate | undefined,
  span: BlockSpan,
  shown: Shown,
): Promise<BlockSpan | undefined> {
  const plain = !coordinate || (coordinate.dims.length === 1 && coordinate.role !== "longitude");
  if (!plain || span.range.step === span.picked.step) return undefined;
  const blocks = await wideBlocks(span, centresAlong(context, subject, coordinate), shown);
  const [known, pixelOf] = [new Set(span.cuts.map(({ index }) => index)), pixelOn(shown)];
  for (let width = 1; ; width *= 2) {
    const added = blocks.flatMap((block) => cutsIn(block, pixelOf, width)).filter(({ index }) => !known.has(index));
    if (!added.length) return undefined;
    if (known.size + added.length <= MAX_CUTS)
      return { ...span, cuts: [...span.cuts, ...added].sort((a, b) => (a.index - b.index) * span.picked.step) };
  }
}
