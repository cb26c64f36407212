import { type Range, single, subrange } from "../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../model/values.ts";
import { selectionOf } from "../view/plan.ts";
import type { LoadContext } from "./context.ts";
import { type Subject, sliceOf } from "./subject.ts";

export const TILE = 512;

function transposed(values: FloatArray, rows: number, columns: number): FloatArray {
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
export async function readBlock({ reader }: LoadContext, subject: Subject, x: Range, y: Range): Promise<FloatArray> {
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
}

export const spanRange = ({ strided, first, end }: TileSpan): Range =>
  subrange(strided, { start: first, count: end - first, step: 1 });

function tilesOf({ strided, first, end }: TileSpan): { offset: number; range: Range }[] {
  return Array.from({ length: Math.ceil((end - first) / TILE) }, (_, i) => {
    const start = first + i * TILE;
    return { offset: i * TILE, range: spanRange({ strided, first: start, end: Math.min(end, start + TILE) }) };
  });
}

/** As `readBlock`, but put together from cached tiles, so that a pan reads only what it uncovers. */
export async function readTiled(context: LoadContext, subject: Subject, x: TileSpan, y: TileSpan): Promise<FloatArray> {
  const [width, height] = [x.end - x.first, y.end - y.first];
  const tiles = tilesOf(y).flatMap((row) => tilesOf(x).map((column) => ({ row, column })));
  let values: FloatArray | undefined;
  for (const [done, { row, column }] of tiles.entries()) {
    context.checkpoint(done / tiles.length);
    const key = ["tile", sliceOf(subject, selectionOf(subject.plan, column.range, row.range)), subject.plan.xDim];
    const tile = await context.remember(key, () => readBlock(context, subject, column.range, row.range));
    values ??= allocateLike(tile, width * height) as FloatArray;
    const { count } = column.range;
    for (let i = 0; i < row.range.count; i++)
      values.set(tile.subarray(i * count, (i + 1) * count), (row.offset + i) * width + column.offset);
  }
  return values ?? new Float32Array(0);
}

/** The rows and columns in another order. */
export function permuted(values: FloatArray, width: number, columns: number[], rows: number[]): FloatArray {
  const result = allocateLike(values, columns.length * rows.length) as FloatArray;
  let at = 0;
  for (const row of rows) for (const column of columns) result[at++] = values[row * width + column];
  return result;
}
