// Arrays of indices, such as each face's nodes: read, checked, and made to count from 0.

import { attribute, numberOf, numbersIn } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import { type Note, warning } from "../../model/note.ts";
import { readAhead } from "../../model/pieces.ts";
import { product } from "../../model/selection.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { formatShape, plural } from "../../model/text.ts";
import type { NumericArray } from "../../model/values.ts";
import { dimensionsOf, type MeshDimension } from "./layout.ts";
import { checkEntries, runsAlong } from "./rows.ts";

/** Stands for a fill until the indices are checked. */
export const FILL = -(2 ** 31);
const LARGEST_INDEX = 2 ** 31 - 1;
/** What writers pad rows with and do not declare: -1, -999 and their like, and NetCDF's fills. */
const USUAL_PADDING = new Set([-1, -9, -99, -999, -9999, -99_999, -999_999, -32_767, -32_768, FILL + 1]);

export interface IndexTable {
  dataset: Dataset;
  /** The dimension that runs through the rows. A list has rows of one. */
  rowDim: number;
  /** What its convention counts from, unless it has a `start_index`. */
  start: number;
  /** A list of how many entries of each row count. */
  lengths?: Dataset;
}

/** What the indices point at. */
export interface Target {
  count: number;
  noun: string;
  /** A row has at least so many entries that are no undeclared padding. With fewer than that, it is emptied. */
  least: number;
}

export interface Indices {
  /** In rows of `width`, with -1 at their ends. */
  indices: Int32Array;
  width: number;
  notes: Note[];
}

export const rowsOf = ({ dataset, rowDim }: IndexTable): MeshDimension => dimensionsOf(dataset)[rowDim];

export function checkedTable(table: IndexTable, least: number): IndexTable {
  const { path, shape, type } = table.dataset;
  if (isNumeric(type) && shape?.length === 2 && shape[1 - table.rowDim] >= least) return table;
  throw new DataError(`${path} (${formatShape(shape)}) does not hold rows of ${least} or more indices`);
}

function entryOf({ dataset, rowDim }: IndexTable, row: number, column: number): string {
  const indices = dataset.shape?.length === 1 ? [row] : rowDim ? [column, row] : [row, column];
  return `${dataset.path}[${indices}]`;
}

/** One of the stored numbers, exact wherever it could be an index. */
function numbersOf(values: NumericArray): ArrayLike<number> {
  if (!(values instanceof BigInt64Array || values instanceof BigUint64Array)) return values;
  // A BigInt for each entry would take most of the time.
  const halves = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  const numbers = new Float64Array(values.length);
  const isSigned = values instanceof BigInt64Array;
  for (let i = 0; i < numbers.length; i++)
    numbers[i] = (halves[2 * i] >>> 0) + 2 ** 32 * (isSigned ? halves[2 * i + 1] : halves[2 * i + 1] >>> 0);
  return numbers;
}

function fillsOf(dataset: Dataset): number[] {
  const stated = ["_FillValue", "missing_value"].flatMap((name) => numbersIn(attribute(dataset, name)));
  const isSingle = dataset.type.class === "float" && dataset.type.bytes <= 4;
  return [...stated, dataset.unwritten ?? []]
    .flat()
    .map((fill) => (isSingle ? Math.fround(Number(fill)) : Number(fill)));
}

/** Copies some rows to their place in `all`, and returns the first position there whose number is no index, or -1. */
function copyRows(
  all: Int32Array,
  first: number,
  numbers: ArrayLike<number>,
  [rows, width]: number[],
  isTurned: boolean,
  fills: number[],
): number {
  const [fill = FILL, second = fill, third = fill] = fills;
  const [rowStep, columnStep] = isTurned ? [1, rows] : [width, 1];
  for (let row = 0, at = first; row < rows; row++)
    for (let column = 0; column < width; column++, at++) {
      const value = numbers[row * rowStep + column * columnStep];
      if (value === fill || value === second || value === third) all[at] = FILL;
      else if ((value | 0) === value) all[at] = value;
      // xarray makes NaN of fills, and the least int64 where it casts that back.
      else if (Number.isNaN(value) || value === -(2 ** 63)) all[at] = FILL;
      else return at;
    }
  return -1;
}

/** The table row by row as it is stored, but for `FILL`. */
async function readWholeNumbers(source: Source, table: IndexTable): Promise<Int32Array> {
  const { dataset, rowDim } = table;
  const shape = dataset.shape ?? [0];
  checkEntries(dataset.path, product(shape));
  const all = new Int32Array(product(shape));
  if (!all.length) return all;
  const width = all.length / shape[rowDim];
  const runs = runsAlong(shape, dataset.chunks, rowDim);
  const pieces = readAhead(runs, (run, scratch) => source.read(dataset.path, run, { scratch }));
  for await (const { part, values } of pieces) {
    const numbers = numbersOf(values as NumericArray);
    const { start, count } = part[rowDim];
    const faulty = copyRows(all, start * width, numbers, [count, width], rowDim > 0, fillsOf(dataset));
    if (faulty < 0) continue;
    const [row, column] = [Math.floor(faulty / width), faulty % width];
    const value = numbers[rowDim ? column * count + row - start : faulty - start * width];
    throw new DataError(`${entryOf(table, row, column)} is ${value}, which is no index`);
  }
  return all;
}

export const readList = (source: Source, dataset: Dataset): Promise<Int32Array> =>
  readWholeNumbers(source, { dataset, rowDim: 0, start: 0 });

async function cutToLengths(
  source: Source,
  { dataset, lengths }: IndexTable,
  all: Int32Array,
  width: number,
): Promise<void> {
  if (!lengths) return;
  const counts = await readList(source, lengths);
  if (counts.length * width !== all.length) throw new DataError(`${lengths.path} does not fit ${dataset.path}`);
  for (let row = 0; row < counts.length; row++) {
    const count = counts[row] === FILL ? 0 : counts[row];
    if (count < 0 || count > width)
      throw new DataError(
        `${lengths.path}[${row}] is ${count}, but the rows of ${dataset.path} have room for ${width}`,
      );
    for (let column = count; column < width; column++) all[row * width + column] = FILL;
  }
}

/** Of the entries that cannot be padding. */
function extentOf(all: Int32Array, width: number, least: number): [number, number] {
  let [low, high] = [LARGEST_INDEX, FILL];
  for (let first = 0; first < all.length; first += width)
    for (let column = 0; column < width; column++) {
      const value = all[first + column];
      if (value > high) high = value;
      if (value < low && value !== FILL && column < least) low = value;
    }
  return [low, high];
}

function statedStartOf(dataset: Dataset): number | undefined {
  const stated = numberOf(dataset, "start_index");
  if (stated === undefined || stated === 0 || stated === 1) return stated;
  throw new DataError(`the start_index of ${dataset.path} is ${stated}, and must be 0 or 1`);
}

/** Indices from 1 pass for indices from 0 where the last node is a spare one. */
function doubtsOfStart({ dataset, start }: IndexTable, all: Int32Array, width: number, target: Target): Note[] {
  if (start || target.least < 3 || all.includes(0) || extentOf(all, width, target.least)[0] !== 1) return [];
  return [
    warning(`mesh: ${dataset.path} has no start_index and is taken to count from 0, though its least index is 1`),
  ];
}

/** Only indices that run exactly over the targets from the other start overrule a start that the file does not state. */
function likelyStartOf(table: IndexTable, all: Int32Array, width: number, target: Target): [number, Note[]] {
  const other = 1 - table.start;
  const [low, high] = extentOf(all, width, target.least);
  if (low !== other || high !== target.count - 1 + other)
    return [table.start, doubtsOfStart(table, all, width, target)];
  const why = `it has no start_index, and runs from ${low} to ${high} over ${plural(target.count, target.noun)}`;
  return [other, [warning(`mesh: ${table.dataset.path} is taken to count from ${other}: ${why}`)]];
}

export function pointsOutside(entry: string, value: number, start: number, { count, noun }: Target): DataError {
  return new DataError(
    `${entry} is ${value}, which points outside the mesh: it has ${plural(count, noun)}, counted from ${start}`,
  );
}

/** Counts from 0, and pads each row's end with -1. Returns how many rows were too short, and so are emptied. */
function closeUpRows(table: IndexTable, all: Int32Array, width: number, start: number, target: Target): number {
  const { count, least } = target;
  let emptied = 0;
  for (let first = 0; first < all.length; first += width) {
    let kept = 0;
    for (let column = 0; column < width; column++) {
      const value = all[first + column];
      const index = value - start;
      if (index >= 0 && index < count) all[first + kept++] = index;
      else if (value !== FILL && (column < least || !(index === -1 || USUAL_PADDING.has(value))))
        throw pointsOutside(entryOf(table, first / width, column), value, start, target);
    }
    if (kept < least) {
      kept = 0;
      emptied++;
    }
    for (; kept < width; kept++) all[first + kept] = -1;
  }
  return emptied;
}

/** Most tables have no padding and no fault, and need no more than this. */
function areAllWithin(all: Int32Array, start: number, count: number): boolean {
  for (let at = 0; at < all.length; at++) if (all[at] < start || all[at] - start >= count) return false;
  return true;
}

function countedFromZero(all: Int32Array, start: number): Int32Array {
  for (let at = 0; start && at < all.length; at++) all[at] -= start;
  return all;
}

export async function readIndices(source: Source, table: IndexTable, target: Target): Promise<Indices> {
  const all = await readWholeNumbers(source, table);
  const width = all.length / rowsOf(table).size || 1;
  await cutToLengths(source, table, all, width);
  const stated = statedStartOf(table.dataset);
  const usual = stated ?? table.start;
  if (areAllWithin(all, usual, target.count)) {
    const notes = stated === undefined ? doubtsOfStart(table, all, width, target) : [];
    return { indices: countedFromZero(all, usual), width, notes };
  }
  const [start, notes] = stated === undefined ? likelyStartOf(table, all, width, target) : [stated, []];
  const emptied = closeUpRows(table, all, width, start, target);
  // Faces that are left out are counted where they are drawn.
  if (emptied && target.least < 3) {
    const rows = `${plural(emptied, "row")} of ${table.dataset.path}`;
    notes.push(warning(`mesh: ${rows} left out, for having fewer than ${plural(target.least, target.noun)}`));
  }
  return { indices: all, width, notes };
}
