// A part of a grid, put together from cached tiles, so that a pan reads only what it uncovers.

import { cross, group, range } from "d3-array";
import { type Range, subrange } from "../../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../../model/values.ts";
import type { Peak } from "../../../summary/summary.ts";
import type { LoadContext } from "../cache/context.ts";
import { selectionOf } from "../subject/plan.ts";
import { type Subject, sliceOf } from "../subject/subject.ts";
import type { Pair, Values } from "./grid-values.ts";

const TILE = 256;
const MAX_TILE = 1024;

const commonDivisor = (a: number, b: number): number => (b ? commonDivisor(b, a % b) : a);

/** How many samples, `step` apart, make a tile that ends where a chunk does. */
export function tileSize(chunk: number, step: number): number {
  const unit = chunk / commonDivisor(chunk, Math.abs(step));
  return unit > MAX_TILE ? TILE : unit * Math.max(1, Math.round(TILE / unit));
}

/** Samples `first` up to `end` of those that a stride takes from a range, with `first` on a tile's edge. */
export interface TileSpan {
  strided: Range;
  first: number;
  end: number;
  tile: number;
}

export const spanRange = ({ strided, first, end }: Omit<TileSpan, "tile">): Range =>
  subrange(strided, { start: first, count: end - first, step: 1 });

/** The tiles along one axis, in runs that are best read together because they lie in one chunk. */
function tileRuns(span: TileSpan, chunk = 1): TileSpan[][] {
  const tiles = range(span.first, span.end, span.tile).map((first) => ({
    ...span,
    first,
    end: Math.min(span.end, first + span.tile),
  }));
  return [...group(tiles, (tile) => Math.floor(spanRange(tile).start / chunk)).values()];
}

const spanning = (spans: TileSpan[]): TileSpan => ({
  ...spans[0],
  first: Math.min(...spans.map(({ first }) => first)),
  end: Math.max(...spans.map(({ end }) => end)),
});

interface Patch {
  x: TileSpan;
  y: TileSpan;
  values: FloatArray;
  /** Their columns and rows are counted as the spans' are. */
  peaks: Peak[];
}

const lengthOf = ({ first, end }: TileSpan): number => end - first;

function emptyPatch(model: FloatArray, x: TileSpan, y: TileSpan): Patch {
  return { x, y, values: allocateLike(model, lengthOf(x) * lengthOf(y)) as FloatArray, peaks: [] };
}

/** Copies what two patches have in common. */
function copyPatch(from: Patch, to: Patch): Patch {
  const [left, right] = [Math.max(from.x.first, to.x.first), Math.min(from.x.end, to.x.end)];
  const at = ({ x, y }: Patch, row: number): number => (row - y.first) * lengthOf(x) + left - x.first;
  for (let row = Math.max(from.y.first, to.y.first); row < Math.min(from.y.end, to.y.end); row++)
    to.values.set(from.values.subarray(at(from, row), at(from, row) + right - left), at(to, row));
  const holds = ({ first, end }: TileSpan, cell: number): boolean => cell >= first && cell < end;
  to.peaks = to.peaks.concat(from.peaks.filter(({ column, row }) => holds(to.x, column) && holds(to.y, row)));
  return to;
}

const shifted = (peaks: Peak[], columns: number, rows: number): Peak[] =>
  peaks.map((peak) => ({ ...peak, column: peak.column + columns, row: peak.row + rows }));

/** `readPart` reads some of the tiles, and `how` tells its results from those of other ways to read them. */
export async function readTiled(
  context: LoadContext,
  subject: Subject,
  [x, y]: TileSpan[],
  how: unknown,
  readPart: (ranges: Pair<Range>) => Promise<Values>,
): Promise<Pick<Patch, "values" | "peaks">> {
  const { plan, field } = subject;
  const keyOf = ([column, row]: TileSpan[]): unknown => [
    "tile",
    sliceOf(subject, selectionOf(plan, spanRange(column), spanRange(row))),
    plan.xDim,
    how,
  ];
  const read = async (tiles: TileSpan[][]): Promise<Patch> => {
    const [x, y] = [0, 1].map((axis) => spanning(tiles.map((tile) => tile[axis])));
    const { values, summary } = await readPart([spanRange(x), spanRange(y)]);
    return { x, y, values, peaks: shifted(summary?.peaks ?? [], x.first, y.first) };
  };
  // Without chunks, the rows are what is stored together.
  const runs = cross(
    tileRuns(y, field.chunks?.[plan.yDim ?? 0]),
    tileRuns(x, field.chunks?.[plan.xDim ?? 0] ?? Number.POSITIVE_INFINITY),
  );
  let all: Patch | undefined;
  for (const [done, [rows, columns]] of runs.entries()) {
    context.checkpoint(done / runs.length);
    const tiles = cross(columns, rows);
    const missing = tiles.filter((tile) => !context.remembers(keyOf(tile)));
    const fresh = missing.length > 1 ? await read(missing) : undefined;
    for (const tile of tiles) {
      const patch = await context.remember(keyOf(tile), async () =>
        fresh && missing.includes(tile) ? copyPatch(fresh, emptyPatch(fresh.values, ...tile)) : read([tile]),
      );
      all = copyPatch(patch, all ?? emptyPatch(patch.values, x, y));
    }
  }
  return { values: all?.values ?? new Float32Array(0), peaks: shifted(all?.peaks ?? [], -x.first, -y.first) };
}
