// An axis whose cells are blocks of samples.

import { group, max, median, min } from "d3-array";
import { lastIndex, positionIn, type Range, single, subrange } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import { type CellRule, GAP_RATIO } from "../../sampling/cells.ts";
import type { Cells, GridAxis } from "../../sampling/grid.ts";

/** With the blocks, so many fit a texture. */
export const MAX_CUTS = 3000;

/** A sample that starts a cell within a block, with its coordinate and that of the sample before it. */
export interface Cut {
  index: number;
  before: number;
  after: number;
}

/** Blocks that start at the samples of `range`, which is a stride through `picked`. The last may be short. */
export interface BlockSpan {
  range: Range;
  picked: Range;
  /** In the order of the samples. */
  cuts: Cut[];
}

/** Every sample of the blocks. */
export function coveredBy({ range, picked }: Omit<BlockSpan, "cuts">): Range {
  const left = picked.count - positionIn(picked, range.start);
  return { start: range.start, count: Math.min(left, (range.count * range.step) / picked.step), step: picked.step };
}

/** Every sample of the blocks from `first` to `last`. */
export function samplesOfBlocks(span: BlockSpan, first: number, last = first): Range {
  const covered = coveredBy(span);
  const stride = span.range.step / covered.step;
  const start = first * stride;
  return subrange(covered, { start, count: Math.min((last + 1) * stride, covered.count) - start, step: 1 });
}

/** A block's samples, and where they lie. */
export interface PlacedBlock {
  samples: Range;
  centres: FloatArray;
}

/** Some of a span's blocks, in rising order. Those that start within one stretch of `together` samples take one read. */
export async function* placedBlocks(
  span: BlockSpan,
  blocks: number[],
  together: number,
  centresOf: (samples: Range) => Promise<FloatArray>,
): AsyncGenerator<PlacedBlock> {
  const stride = span.range.step / span.picked.step;
  for (const near of group(blocks, (block) => Math.floor((block * stride) / together)).values()) {
    const centres = await centresOf(samplesOfBlocks(span, near[0], near[near.length - 1]));
    for (const block of near) {
      const at = (block - near[0]) * stride;
      yield { samples: samplesOfBlocks(span, block), centres: centres.subarray(at, at + stride) };
    }
  }
}

/** Where each cell starts among the covered samples, and where the last ends. */
export function edgesOf(span: BlockSpan): Float64Array {
  const covered = coveredBy(span);
  const starts = Array.from({ length: span.range.count }, (_, block) => (block * span.range.step) / covered.step);
  return Float64Array.from([
    ...starts,
    ...span.cuts.map(({ index }) => positionIn(covered, index)),
    covered.count,
  ]).sort();
}

const blockOf = ({ start, step }: Range, { index }: Cut): number => Math.floor((index - start) / step);

/** From a table of rows for each block, one for each cell. An instrument often comes back from an outage in another mode. */
export async function tablesAtCuts(
  ofBlocks: Cells[],
  tableOf: Int32Array,
  range: Range,
  cuts: Cut[],
  rowsAt: (index: number) => Promise<Cells>,
): Promise<Pick<GridAxis, "tables" | "tableOf">> {
  const [tables, ofCells]: [Cells[], number[]] = [[...ofBlocks], []];
  const cutsOf = group(cuts, (cut) => blockOf(range, cut));
  for (const [block, table] of tableOf.entries()) {
    ofCells.push(table);
    for (const { index } of cutsOf.get(block) ?? [])
      ofCells.push(tableOf[block + 1] === table ? table : tables.push(await rowsAt(index)) - 1);
  }
  return { tables, tableOf: Int32Array.from(ofCells) };
}

/** Cells that meet half way between the last sample of one and the first of the next, except across a gap. */
function cellsOver(firsts: Float64Array, lasts: Float64Array, sizes: Float64Array, { gaps, log }: CellRule): Cells {
  const spacings = firsts.map((first, cell) => (lasts[cell] - first) / (sizes[cell] - 1));
  const usual = median(spacings) ?? 1;
  const stepAfter = (cell: number): number => firsts[cell + 1] - lasts[cell];
  const isJoined = (cell: number): boolean => {
    const around = [spacings[cell] || stepAfter(cell - 1), spacings[cell + 1] || stepAfter(cell + 1)];
    const local = min(around, Math.abs);
    const longest = max([usual, spacings[cell], spacings[cell + 1], local], (step) => Math.abs(step ?? 0)) ?? 0;
    return Math.abs(stepAfter(cell)) <= (gaps ? GAP_RATIO * longest : Number.MAX_VALUE);
  };
  const joined = Array.from(firsts, (_, cell) => isJoined(cell));
  const edge = (cell: number, side: -1 | 1): number => {
    const [end, next] = side < 0 ? [firsts[cell], lasts[cell - 1]] : [lasts[cell], firsts[cell + 1]];
    const [near, far] = side < 0 ? [cell - 1, cell] : [cell, cell - 1];
    if (joined[near]) return log && end > 0 && next > 0 ? Math.sqrt(end * next) : (end + next) / 2;
    return end + (side * (spacings[cell] || (joined[far] ? stepAfter(far) : usual))) / 2;
  };
  return {
    centres: firsts.map((first, cell) => (first + lasts[cell]) / 2),
    lower: firsts.map((_, cell) => Math.min(edge(cell, -1), edge(cell, 1))),
    upper: firsts.map((_, cell) => Math.max(edge(cell, -1), edge(cell, 1))),
  };
}

/** `ofFirsts` is the axis of each block's first sample, and `load` gives that of others. With `turns`, they are angles. */
export async function blockAxis(
  span: BlockSpan,
  ofFirsts: GridAxis,
  load: (range: Range) => Promise<GridAxis>,
  { turns, ...rule }: CellRule & { turns?: boolean },
): Promise<GridAxis> {
  const { range, picked, cuts } = span;
  const covered = coveredBy(span);
  const inner = { ...range, start: range.start + range.step - picked.step, count: range.count - 1 };
  const ends = await Promise.all([...(inner.count ? [inner] : []), single(lastIndex(covered))].map(load));
  const blockFirsts = ofFirsts.tables[0].centres;
  const blockLasts = ends.flatMap(({ tables }) => [...tables[0].centres]);
  const [firstList, lastList]: number[][] = [[], []];
  let next = 0;
  for (const [block, first] of blockFirsts.entries()) {
    firstList.push(first);
    for (; next < cuts.length && blockOf(range, cuts[next]) === block; next++) {
      lastList.push(cuts[next].before);
      firstList.push(cuts[next].after);
    }
    const last = turns ? first + wrapDegrees(blockLasts[block] - first, -180) : blockLasts[block];
    lastList.push(Number.isNaN(last) ? firstList[firstList.length - 1] : last);
  }
  const [firsts, lasts, edges] = [Float64Array.from(firstList), Float64Array.from(lastList), edgesOf(span)];
  const sizes = firsts.map((_, cell) => edges[cell + 1] - edges[cell]);
  return {
    indices: firsts.map((_, cell) => covered.start + edges[cell] * covered.step),
    tables: [cellsOver(firsts, lasts, sizes, rule)],
    reach: [firsts[0], lasts[lasts.length - 1]],
    blocks: { sizes, firsts },
  };
}
