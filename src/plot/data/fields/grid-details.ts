// The part of a large grid that is in view, as finely as its pixels call for.

import { cross, range, sum } from "d3-array";
import { positionIn, product, type Range, strided } from "../../../model/selection.ts";
import type { Interval } from "../../../model/transform.ts";
import type { Rule } from "../../../summary/summary.ts";
import { type Grid, type GridAxis, indexBefore } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { SLOW_ELEMENTS } from "../cache/sharpener.ts";
import { gridDims, type Subject } from "../subject/subject.ts";
import { type BlockSpan, coveredBy } from "./block-axis.ts";
import { partsToRead } from "./complex-parts.ts";
import {
  type Coordinates,
  costOf,
  cuttersOf,
  joinedParts,
  MAX_SIDE,
  pickedOf,
  powerOfTwo,
  type Samples,
  samplesKey,
  spansOf,
} from "./grid-samples.ts";
import { readTiled, spanRange, type TileSpan, tileSize } from "./grid-tiles.ts";
import { type Pair, readBlocks, readSamples, type Values } from "./grid-values.ts";
import { MAX_SUMMARISED, mergingOf, SKIPPING_NOTE } from "./merging.ts";

/** Half a gigabyte of float32. */
const MAX_CELLS = 2 ** 27;
const COARSE_NOTE = "the picture has more pixels than can be held as values (about 130 million), so several share one";

/** A part of a grid that is in view, and how many pixels it spans along each axis. */
export interface GridWindow {
  ranges: Pair<Interval>;
  pixels: Pair<number>;
}

/** Along one axis, counted in the slice's samples. */
interface Sight {
  picked: Range;
  from: number;
  to: number;
  /** The overview's stride, and the coarsest that still gives each pixel a cell. */
  coarse: number;
  stride: number;
}

function sightAlong({ indices, tables }: GridAxis, picked: Range, domain: Interval, pixels: number): Sight {
  const positionOf = (cell: number): number =>
    cell < indices.length ? positionIn(picked, indices[Math.max(0, cell)]) : picked.count - 1;
  // The overview's stride is a power of two, but an outage may end a cell early.
  const longest = indices.reduce((most, _, cell) => Math.max(most, positionOf(cell) - positionOf(cell - 1)), 1);
  const coarse = powerOfTwo(Math.ceil, longest);
  const before = tables.length > 1 ? [0, indices.length] : domain.map((end) => indexBefore(tables[0].centres, end));
  const [from, to] = [positionOf(Math.min(...before)), positionOf(Math.max(...before) + 2)];
  return { picked, from, to, coarse, stride: Math.min(coarse, powerOfTwo(Math.floor, (to - from + 1) / pixels)) };
}

function tilesInSight({ picked, from, to, stride }: Sight, chunk: number): TileSpan {
  const all = strided(picked, stride);
  const tile = tileSize(chunk, all.step);
  // Two more cells on each side feed bicubic sampling at the edge of the view.
  const first = Math.floor(Math.max(0, from / stride - 2) / tile) * tile;
  return { strided: all, first, end: Math.min(all.count, Math.ceil((to / stride + 3) / tile) * tile), tile };
}

/** In parts that fit a texture, with room for cuts. They overlap, so that nothing shows between them. */
function inTextures(span: TileSpan): TileSpan[] {
  const length = Math.floor(MAX_SIDE / 2 / span.tile) * span.tile;
  if (span.end - span.first <= length + span.tile) return [span];
  return range(span.first, span.end - span.tile, length).map((first) => ({
    ...span,
    first,
    end: Math.min(span.end, first + length + span.tile),
  }));
}

const cellsIn = (sights: Sight[]): number => product(sights.map(({ from, to, stride }) => (to - from + 1) / stride));

function withinMemory(sights: Sight[]): Sight[] {
  const lengths = sights.map(({ from, to, stride, coarse }) => (stride < coarse ? (to - from) / stride : 0));
  if (cellsIn(sights) <= MAX_CELLS || !sum(lengths)) return sights;
  const longer = Number(lengths[1] > lengths[0]);
  return withinMemory(sights.with(longer, { ...sights[longer], stride: 2 * sights[longer].stride }));
}

async function readDetail(
  context: LoadContext,
  subject: Subject,
  tiles: TileSpan[],
  rule: Rule | undefined,
  coordinates: Coordinates,
): Promise<Pick<Samples, "parts" | "summary" | "cuts">> {
  const { reader } = context;
  const picked = pickedOf(subject);
  const summarised = async (part: Subject, spans: Pair<BlockSpan>): Promise<Values> =>
    (await readBlocks(reader, part, spans, { rule: rule as Rule })) as Values;
  const spans = await spansOf(reader, subject, [spanRange(tiles[0]), spanRange(tiles[1])], rule ? coordinates : []);
  const readPart = async (part: Subject): Promise<Values> => {
    // Cuts shift the cells against the tiles.
    if (spans.some(({ cuts }) => cuts.length)) return summarised(part, spans);
    const { values, peaks } = await readTiled(context, part, tiles, rule && [rule, picked], (ranges) =>
      rule
        ? summarised(part, ranges.map((range, axis) => ({ ...spans[axis], range })) as Pair<BlockSpan>)
        : readSamples(reader, part, ranges),
    );
    return { values, summary: rule && { peaks } };
  };
  const parts = await Promise.all(partsToRead(subject).map(readPart));
  return { ...joinedParts(parts), cuts: [spans[0].cuts, spans[1].cuts] };
}

/** The samples in a window, where they are finer than the overview's. A large window takes several grids. */
export async function loadDetails(
  context: LoadContext,
  { subject, overview, draft }: { subject: Subject; overview: Grid; draft?: boolean },
  window: GridWindow,
  coordinates: Coordinates = [],
): Promise<Samples[]> {
  const wanted = pickedOf(subject).map((picked, axis) =>
    sightAlong(axis ? overview.y : overview.x, picked, window.ranges[axis], window.pixels[axis]),
  );
  const sights = withinMemory(wanted);
  const tiles = gridDims(subject).map((dim, axis) => tilesInSight(sights[axis], subject.field.chunks?.[dim] ?? 1));
  const covered = tiles.map((span, axis) => coveredBy({ range: spanRange(span), picked: sights[axis].picked }));
  const reduced = sights.some(({ stride }) => stride > 1);
  const merging = reduced ? mergingOf(context.view, subject) : undefined;
  const affordable = overview.summary || product(covered.map(({ count }) => count)) <= MAX_SUMMARISED;
  const rule = affordable ? merging?.rule : undefined;
  const isBetter = sights.some(({ stride, coarse }) => stride < coarse) || (rule && !overview.summary);
  // The overview that is on its way would be held up by a second pass through the same chunks.
  if (!isBetter || (draft && costOf(subject, rule ? covered : tiles.map(spanRange)) > SLOW_ELEMENTS)) return [];
  const note = merging && !rule ? SKIPPING_NOTE : sights === wanted ? undefined : COARSE_NOTE;
  const details: Samples[] = [];
  for (const part of cross(inTextures(tiles[0]), inTextures(tiles[1]))) {
    const ranges = part.map(spanRange) as Pair<Range>;
    const key = ["detail", samplesKey(subject), ranges, rule && [rule, cuttersOf(coordinates)]];
    const read = await context.remember(key, () => readDetail(context, subject, part, rule, coordinates));
    details.push({ ...read, key, ranges, reduced, note });
  }
  return details;
}

/** What is said of the overview's skipping does not hold where details cover it. */
export function notesWith(notes: string[], details: Samples[]): string[] {
  if (!details.length) return notes;
  const ofDetails = details.flatMap(({ note }) => note ?? []);
  return [...new Set([...notes.filter((note) => note !== SKIPPING_NOTE), ...ofDetails])];
}
