// The part of a large grid that is in view, as finely as its pixels call for.

import { cross, range, sum } from "d3-array";
import { positionIn, product, type Range, strided } from "../../../model/selection.ts";
import type { Interval, Transform } from "../../../model/transform.ts";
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
import { withWideBlocksCut } from "./wide-blocks.ts";

/** Half a gigabyte of float32. */
const MAX_CELLS = 2 ** 27;
const COARSE_NOTE = "the picture has more pixels than can be held as values (about 130 million), so several share one";

/** A part of a grid that is in view, and how many pixels it spans along each axis. */
export interface GridWindow {
  ranges: Pair<Interval>;
  pixels: Pair<number>;
  /** Those of a plane's axes. */
  transforms?: Pair<Transform>;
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
  { rule, brightest }: { rule?: Rule; brightest?: number },
  spans: Pair<BlockSpan>,
): Promise<Pick<Samples, "parts" | "summary">> {
  const { reader } = context;
  const picked = pickedOf(subject);
  const summarised = async (part: Subject, spans: Pair<BlockSpan>): Promise<Values> =>
    (await readBlocks(reader, part, spans, { rule: rule as Rule, brightest })) as Values;
  const readPart = async (part: Subject): Promise<Values> => {
    // Cuts shift the cells against the tiles.
    if (spans.some(({ cuts }) => cuts.length)) return summarised(part, spans);
    const { values, peaks } = await readTiled(context, part, tiles, [rule && [rule, picked], brightest], (ranges) =>
      rule
        ? summarised(part, ranges.map((range, axis) => ({ ...spans[axis], range })) as Pair<BlockSpan>)
        : readSamples(reader, part, ranges, brightest),
    );
    return { values, summary: rule && { peaks } };
  };
  const parts = await Promise.all(partsToRead(subject).map(readPart));
  return joinedParts(parts);
}

/** Also tells whether any block had to be cut for being too wide. */
async function spansInWindow(
  context: LoadContext,
  subject: Subject,
  ranges: Pair<Range>,
  coordinates: Coordinates,
  { transforms, pixels, ranges: domains }: GridWindow,
): Promise<{ spans: Pair<BlockSpan>; cut: boolean }> {
  const key = ["spans", samplesKey(subject), ranges, cuttersOf(coordinates)];
  const spans = await context.remember(key, () => spansOf(context.reader, subject, ranges, coordinates));
  const finer = await Promise.all(
    (transforms ?? []).map((transform, axis) => {
      const shown = { transform, domain: domains[axis], pixels: pixels[axis] };
      return withWideBlocksCut(context, subject, coordinates[axis], spans[axis], shown);
    }),
  );
  return { spans: [finer[0] ?? spans[0], finer[1] ?? spans[1]], cut: finer.some(Boolean) };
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
  // The overview that is on its way would be held up by a second pass through the same chunks.
  if (draft && costOf(subject, rule ? covered : tiles.map(spanRange)) > SLOW_ELEMENTS) return [];
  const isFiner = sights.some(({ stride, coarse }) => stride < coarse) || (rule && !overview.summary);
  const parts = await Promise.all(
    cross(inTextures(tiles[0]), inTextures(tiles[1])).map(async (part) => {
      const ranges = part.map(spanRange) as Pair<Range>;
      const plain = { ...window, transforms: undefined };
      return {
        part,
        ranges,
        ...(await spansInWindow(context, subject, ranges, rule ? coordinates : [], rule ? window : plain)),
      };
    }),
  );
  if (!isFiner && !parts.some(({ cut }) => cut)) return [];
  const note = merging && !rule ? SKIPPING_NOTE : sights === wanted ? undefined : COARSE_NOTE;
  const how = { rule, brightest: overview.brightest };
  const details: Samples[] = [];
  for (const { part, ranges, spans } of parts) {
    const key = ["detail", samplesKey(subject), ranges, how, spans.map(({ cuts }) => cuts.map(({ index }) => index))];
    const read = await context.remember(key, () => readDetail(context, subject, part, how, spans));
    details.push({ ...read, key, ranges, cuts: [spans[0].cuts, spans[1].cuts], reduced, note });
  }
  return details;
}

/** What is said of the overview's skipping does not hold where details cover it. */
export function notesWith(notes: string[], details: Samples[]): string[] {
  if (!details.length) return notes;
  const ofDetails = details.flatMap(({ note }) => note ?? []);
  return [...new Set([...notes.filter((note) => note !== SKIPPING_NOTE), ...ofDetails])];
}
