import { cross, group, range } from "d3-array";
import { type Range, single, subrange } from "../../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { LoadContext } from "../cache/context.ts";
import { selectionOf } from "../subject/plan.ts";
import { type Subject, sliceOf } from "../subject/subject.ts";

const TILE = 256;
export const MAX_TILE = 1024;

const commonDivisor = (a: number, b: number): number => (b ? commonDivisor(b, a % b) : a);

/** How many samples, `step` apart, make a tile that ends where a chunk does. */
export function tileSize(chunk: number, step: number): number {
  const unit = chunk / commonDivisor(chunk, Math.abs(step));
  return unit > MAX_TILE ? TILE : unit * Math.max(1, Math.round(TILE / unit));
}

export function transposed(values: FloatArray, rows: number, columns: number): FloatArray {
  const result = allocateLike(values, values.length) as FloatArray;
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) result[column * rows + row] = values[row * columns + column];
  return result;
}

/** Three channels as one number, 0xRRGGBB, which a float32 holds exactly. */
function packedColors(channels: FloatArray[], { field: { type } }: Subject): FloatArray {
  const full = type.class === "integer" ? 2 ** (8 * Math.min(type.bytes, 2)) - 1 : 1;
  const brightest = (values: FloatArray): number =>
    (values as Float32Array).reduce((max, value) => (value > max ? value : max), 0);
  // Wide and float types often hold plain 8-bit colours.
  const peak = Math.max(...channels.map(brightest));
  const scale = peak <= 255 && (full > 1 || peak > 1) ? 1 : 255 / Math.max(full, peak);
  const byte = (value: number): number => Math.max(0, Math.min(255, Math.round(value * scale)));
  const [red, green, blue] = channels;
  return Float32Array.from(red, (_, i) => byte(red[i]) * 65536 + byte(green[i]) * 256 + byte(blue[i]));
}

/** The values over two ranges, in rows of constant y. */
export async function readBlock(reader: Reader, subject: Subject, x: Range, y: Range): Promise<FloatArray> {
  const { plan, field } = subject;
  const selection = selectionOf(plan, x, y);
  const channelDim = field.image?.channelDim;
  const read = (ranges: Range[]): Promise<FloatArray> => reader("numbers", sliceOf(subject, ranges));
  const values =
    channelDim === undefined
      ? await read(selection)
      : packedColors(
          await Promise.all([0, 1, 2].map((channel) => read(selection.with(channelDim, single(channel))))),
          subject,
        );
  return (plan.xDim ?? 0) < (plan.yDim ?? 0) ? transposed(values, x.count, y.count) : values;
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
}

const lengthOf = ({ first, end }: TileSpan): number => end - first;

function emptyPatch(model: FloatArray, x: TileSpan, y: TileSpan): Patch {
  return { x, y, values: allocateLike(model, lengthOf(x) * lengthOf(y)) as FloatArray };
}

/** Copies what two patches have in common. */
function copyPatch(from: Patch, to: Patch): Patch {
  const [left, right] = [Math.max(from.x.first, to.x.first), Math.min(from.x.end, to.x.end)];
  const at = ({ x, y }: Patch, row: number): number => (row - y.first) * lengthOf(x) + left - x.first;
  for (let row = Math.max(from.y.first, to.y.first); row < Math.min(from.y.end, to.y.end); row++)
    to.values.set(from.values.subarray(at(from, row), at(from, row) + right - left), at(to, row));
  return to;
}

/** As `readBlock`, but put together from cached tiles, so that a pan reads only what it uncovers. */
export async function readTiled(context: LoadContext, subject: Subject, x: TileSpan, y: TileSpan): Promise<FloatArray> {
  const { plan, field } = subject;
  const keyOf = ([column, row]: TileSpan[]): unknown => [
    "tile",
    sliceOf(subject, selectionOf(plan, spanRange(column), spanRange(row))),
    plan.xDim,
  ];
  const read = async (tiles: TileSpan[][]): Promise<Patch> => {
    const [x, y] = [0, 1].map((axis) => spanning(tiles.map((tile) => tile[axis])));
    return { x, y, values: await readBlock(context.reader, subject, spanRange(x), spanRange(y)) };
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
  return all?.values ?? new Float32Array(0);
}

/** The rows and columns in another order. */
export function permuted(values: FloatArray, width: number, columns: number[], rows: number[]): FloatArray {
  const result = allocateLike(values, columns.length * rows.length) as FloatArray;
  let at = 0;
  for (const row of rows) for (const column of columns) result[at++] = values[row * width + column];
  return result;
}
