// Gives each cell of a grid what stands for all the cells in its window. Missing and infinite values are left out.

import { allocateLike, type FloatArray } from "../model/values.ts";
import { Blocks } from "./blocks.ts";
import { addArea, type Edges, layoutOf } from "./grid-blocks.ts";
import { type Extent, type Table, turnedInto } from "./summary.ts";
import type { Windows } from "./windows.ts";

export type WindowPair = [across: Windows, down: Windows];

/** A mean that is this near the cell's own value differs only by rounding, which must not move a plateau off a level. */
const ROUNDING = 1e-14;

const repeats = ({ from, to }: Windows, cell: number): boolean =>
  cell > 0 && from[cell] === from[cell - 1] && to[cell] === to[cell - 1];

function rowByRow(
  { values, columns }: Table,
  down: Windows,
  fill: (row: number, into: FloatArray) => void,
): FloatArray {
  const result = allocateLike(values, values.length) as FloatArray;
  for (let row = 0, start = 0; start < values.length; row++, start += columns) {
    if (repeats(down, row)) result.copyWithin(start, start - columns, start);
    else fill(row, result.subarray(start, start + columns));
  }
  return result;
}

/** Each window's first and last cell, and the shares of them that lie outside it. */
function tapsOf(windows: Windows): { first: Int32Array; last: Int32Array; before: Float64Array; after: Float64Array } {
  const { from, to } = windows;
  return {
    // A window that is the one before it again starts at -1.
    first: Int32Array.from(from, (start, cell) => (repeats(windows, cell) ? -1 : Math.floor(start))),
    last: Int32Array.from(to, (end) => Math.ceil(end) - 1),
    before: from.map((start) => start - Math.floor(start)),
    after: to.map((end) => Math.ceil(end) - end),
  };
}

/** Weighs each cell by its share in the window, and adds those up. */
function sumAcross(
  cells: Float64Array,
  { first, last, before, after }: ReturnType<typeof tapsOf>,
  into: Float64Array,
): void {
  for (let column = 0; column < into.length; column++) {
    const from = first[column];
    if (from < 0) {
      into[column] = into[column - 1];
      continue;
    }
    const to = last[column];
    let sum = cells[from] * (1 - before[column]);
    for (let at = from + 1; at < to; at++) sum += cells[at];
    into[column] = to > from ? sum + cells[to] * (1 - after[column]) : sum;
  }
}

/** For windows that lie within a cell and its two neighbours: the three's shares in each. Most pictures have these. */
function narrowShares({ from, to }: Windows): Float64Array | undefined {
  const shares = new Float64Array(3 * from.length);
  for (let cell = 0; cell < from.length; cell++) {
    if (from[cell] < cell - 1 || to[cell] > cell + 2) return undefined;
    for (let tap = cell - 1; tap <= cell + 1; tap++)
      shares[2 * cell + tap + 1] =
        Math.max(0, Math.min(tap + 1, to[cell]) - Math.max(tap, from[cell])) / (to[cell] - from[cell]);
  }
  return shares;
}

/** The means of one row in a single pass. False, and of no use, if a value in or beside the row is not finite. */
function narrowMeans(
  { values, columns }: Table,
  row: number,
  across: Float64Array,
  down: Float64Array,
  into: FloatArray,
): boolean {
  const start = row * columns;
  const [before, after] = [Math.max(0, start - columns), Math.min(values.length - columns, start + columns)];
  const [first, third] = [down[3 * row], down[3 * row + 2]];
  // Written as rises over the middle, so that a plateau keeps its exact value.
  let middle = values[start] + first * (values[before] - values[start]) + third * (values[after] - values[start]);
  let left = middle;
  let check = 0;
  for (let column = 0; column < columns; column++) {
    const next = Math.min(column + 1, columns - 1);
    const value = values[start + next];
    const right = value + first * (values[before + next] - value) + third * (values[after + next] - value);
    const mean = middle + across[3 * column] * (left - middle) + across[3 * column + 2] * (right - middle);
    into[column] = mean;
    check += mean;
    left = middle;
    middle = right;
  }
  return Number.isFinite(check);
}

export function meanOver(table: Table, [across, down]: WindowPair): FloatArray {
  const { values, columns } = table;
  const taps = tapsOf(across);
  const [sums, weights, totals, known] = [0, 1, 2, 3].map(() => new Float64Array(columns));
  const widths = across.to.map((end, column) => end - across.from[column]);
  const [narrowAcross, narrowDown] = [across, down].map(narrowShares);
  let hadGap = false;
  return rowByRow(table, down, (row, into) => {
    // Gaps come in patches, so a row after one with a gap goes the long way at once.
    if (narrowAcross && narrowDown && !hadGap && narrowMeans(table, row, narrowAcross, narrowDown, into)) return;
    const [from, to] = [down.from[row], down.to[row]];
    const shareOf = (tap: number): number => Math.min(tap + 1, to) - Math.max(tap, from);
    sums.fill(0);
    for (let tap = Math.floor(from); tap < to; tap++) addRow(sums, values, tap * columns, shareOf(tap));
    const complete = allFinite(sums);
    hadGap = !complete;
    if (!complete) {
      sums.fill(0);
      weights.fill(0);
      for (let tap = Math.floor(from); tap < to; tap++) addKnown(sums, weights, values, tap * columns, shareOf(tap));
      sumAcross(weights, taps, known);
    }
    sumAcross(sums, taps, totals);
    divide(totals, complete ? widths : known, complete ? to - from : 1, values.subarray(row * columns), into);
  });
}

function addRow(sums: Float64Array, values: FloatArray, start: number, share: number): void {
  for (let column = 0; column < sums.length; column++) sums[column] += share * values[start + column];
}

function allFinite(values: Float64Array): boolean {
  for (let at = 0; at < values.length; at++) if (!(Math.abs(values[at]) < Number.POSITIVE_INFINITY)) return false;
  return true;
}

function addKnown(sums: Float64Array, weights: Float64Array, values: FloatArray, start: number, share: number): void {
  for (let column = 0; column < sums.length; column++) {
    const value = values[start + column];
    if (!(Math.abs(value) < Number.POSITIVE_INFINITY)) continue;
    sums[column] += share * value;
    weights[column] += share;
  }
}

function divide(
  totals: Float64Array,
  weights: Float64Array,
  factor: number,
  stored: FloatArray,
  into: FloatArray,
): void {
  for (let column = 0; column < into.length; column++) {
    const mean = totals[column] / (weights[column] * factor);
    into[column] = Math.abs(mean - stored[column]) <= ROUNDING * Math.abs(mean) ? stored[column] : mean;
  }
}

/** The direction of the mean of unit vectors. */
export function meanAngleOver(table: Table, windows: WindowPair, period: number, extent: Extent): FloatArray {
  const { values, columns } = table;
  const radians = (2 * Math.PI) / period;
  const [east, north] = [Math.cos, Math.sin].map((part) =>
    meanOver({ values: Float64Array.from(values, (angle) => part(angle * radians)), columns }, windows),
  );
  return values.map((angle, cell) => {
    const mean = Math.atan2(north[cell], east[cell]) / radians;
    const turns = (mean - angle) / period;
    return Math.abs(turns - Math.round(turns)) < ROUNDING ? angle : turnedInto(mean, extent, period);
  });
}

/** Of colours that are packed as 0xRRGGBB. */
export function meanColorOver({ values, columns }: Table, windows: WindowPair): FloatArray {
  const [red, green, blue] = [16, 8, 0].map((shift) =>
    meanOver(
      { values: values.map((color) => (Number.isNaN(color) ? color : (color >> shift) & 255)), columns },
      windows,
    ),
  );
  return red.map((_, cell) => Math.round(red[cell]) * 65536 + Math.round(green[cell]) * 256 + Math.round(blue[cell]));
}

/** The highest value, or with a `sign` of -1 the lowest. */
export function extremeOver(table: Table, [across, down]: WindowPair, sign: 1 | -1): FloatArray {
  const { values, columns } = table;
  const { first, last } = tapsOf(across);
  const highest = new Float64Array(columns);
  return rowByRow(table, down, (row, into) => {
    highest.fill(Number.NEGATIVE_INFINITY);
    for (let tap = Math.floor(down.from[row]); tap < down.to[row]; tap++)
      for (let column = 0; column < columns; column++) {
        const value = sign * values[tap * columns + column];
        if (value > highest[column] && value < Number.POSITIVE_INFINITY) highest[column] = value;
      }
    let found = Number.NEGATIVE_INFINITY;
    for (let column = 0; column < columns; column++) {
      if (first[column] >= 0) {
        found = Number.NEGATIVE_INFINITY;
        for (let at = first[column]; at <= last[column]; at++) if (highest[at] > found) found = highest[at];
      }
      into[column] = found === Number.NEGATIVE_INFINITY ? Number.NaN : sign * found;
    }
  });
}

/** Counting in a window for each cell would be slow, so all the cells of a block get its commonest value. */
export function commonestIn({ values, columns }: Table, edges: Edges): FloatArray {
  const [down, across] = edges;
  const blocks = new Blocks(layoutOf(edges), { statistic: "commonest" }, values);
  addArea(blocks, edges, { top: 0, left: 0, height: values.length / columns, width: columns }, values);
  const { values: winners } = blocks.finish();
  const result = allocateLike(values, values.length) as FloatArray;
  for (let row = 0, block = 0; row < down.length - 1; row++) {
    const start = down[row] * columns;
    for (let column = 0; column < across.length - 1; column++, block++)
      for (let at = start + across[column]; at < start + across[column + 1]; at++) result[at] = winners[block];
    for (let below = down[row] + 1; below < down[row + 1]; below++)
      result.copyWithin(below * columns, start, start + columns);
  }
  return result;
}
