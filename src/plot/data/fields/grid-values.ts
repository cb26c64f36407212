// The values of a rectangle of a slice, in rows of constant y: every sample, every nth, or one for each block of them.

import { type Range, type Selection, single } from "../../../model/selection.ts";
import { allocateLike, type FloatArray } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { Peak, Rule } from "../../../summary/summary.ts";
import { extentOf, type Grid, type GridSummary } from "../../sampling/grid.ts";
import { selectionOf } from "../subject/plan.ts";
import { gridDims, type Subject, sliceOf } from "../subject/subject.ts";
import { type BlockSpan, coveredBy, edgesOf } from "./block-axis.ts";

export type Pair<T> = [x: T, y: T];

export type Values = Pick<Grid, "values" | "summary" | "brightest">;

export function transposed(values: FloatArray, rows: number, columns: number): FloatArray {
  const result = allocateLike(values, values.length) as FloatArray;
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) result[column * rows + row] = values[row * columns + column];
  return result;
}

/** Three channels as one number, 0xRRGGBB, which a float32 holds exactly. */
function packedColors(channels: FloatArray[], { field: { type } }: Subject, peak: number): FloatArray {
  const full = type.class === "integer" ? 2 ** (8 * Math.min(type.bytes, 2)) - 1 : 1;
  // Wide and float types often hold plain 8-bit colours.
  const scale = peak <= 255 && (full > 1 || peak > 1) ? 1 : 255 / Math.max(full, peak);
  const byte = (value: number): number => Math.max(0, Math.min(255, Math.round(value * scale)));
  const [red, green, blue] = channels;
  return Float32Array.from(red, (_, i) => byte(red[i]) * 65536 + byte(green[i]) * 256 + byte(blue[i]));
}

/** One selection, or one for each of an image's colours. */
function channelsOf({ field, plan }: Subject, ranges: Range[]): Selection[] {
  const selection = selectionOf(plan, ranges[0], ranges[1]);
  const channelDim = field.image?.channelDim;
  return channelDim === undefined
    ? [selection]
    : [0, 1, 2].map((channel) => selection.with(channelDim, single(channel)));
}

const runsAlongColumns = ({ plan }: Subject): boolean => (plan.xDim ?? 0) < (plan.yDim ?? 0);

function inRows(subject: Subject, channels: FloatArray[], columns: number, given: number | undefined): Values {
  const brightest = channels.length > 1 ? (given ?? Math.max(0, extentOf(channels)[1])) : undefined;
  const values = brightest === undefined ? channels[0] : packedColors(channels, subject, brightest);
  return {
    values: runsAlongColumns(subject) ? transposed(values, columns, values.length / columns) : values,
    brightest,
  };
}

/** For a part of an image, `brightest` is that of the whole. */
export async function readSamples(
  reader: Reader,
  subject: Subject,
  ranges: Pair<Range>,
  brightest?: number,
): Promise<Values> {
  const channels = channelsOf(subject, ranges).map((selection) => reader("numbers", sliceOf(subject, selection)));
  return inRows(subject, await Promise.all(channels), ranges[0].count, brightest);
}

export function withPeaksMoved(summary: GridSummary, move: (peak: Peak) => Peak | undefined): GridSummary {
  const moved = (peaks: Peak[]): Peak[] => peaks.flatMap((peak) => move(peak) ?? []);
  return { ...summary, peaks: moved(summary.peaks), ends: summary.ends && moved(summary.ends) };
}

/** Undefined where more than `limit` samples would have to be read. With `picks`, it has the samples' statistics. */
export async function readBlocks(
  reader: Reader,
  subject: Subject,
  spans: Pair<BlockSpan>,
  {
    rule,
    picks = 0,
    limit = Number.MAX_SAFE_INTEGER,
    brightest,
  }: { rule: Rule; picks?: number; limit?: number; brightest?: number },
): Promise<Values | undefined> {
  const stored = <T>([x, y]: T[]): [T, T] => (runsAlongColumns(subject) ? [x, y] : [y, x]);
  const edges = spans.map(edgesOf);
  const request = { dims: stored(gridDims(subject)), edges: stored(edges), rule, picks, limit };
  const read = await Promise.all(
    channelsOf(subject, spans.map(coveredBy)).map((selection) =>
      reader("blocks", { ...request, slice: sliceOf(subject, selection) }),
    ),
  );
  const channels = read.filter((channel) => channel !== undefined);
  if (channels.length < read.length) return undefined;
  const rows = inRows(
    subject,
    channels.map(({ values }) => values),
    edges[0].length - 1,
    brightest ?? Math.max(0, ...channels.map(({ statistics }) => statistics.max)),
  );
  if (channels.length > 1) return { ...rows, summary: { peaks: [] } };
  const { peaks, ends, statistics } = channels[0];
  const summary = picks ? { peaks, ends, statistics } : { peaks };
  const turned = (peak: Peak): Peak => ({ ...peak, column: peak.row, row: peak.column });
  return { ...rows, summary: runsAlongColumns(subject) ? withPeaksMoved(summary, turned) : summary };
}

/** The rows and columns in another order. */
export function permuted(values: FloatArray, width: number, columns: number[], rows: number[]): FloatArray {
  const result = allocateLike(values, columns.length * rows.length) as FloatArray;
  let at = 0;
  for (const row of rows) for (const column of columns) result[at++] = values[row * width + column];
  return result;
}
