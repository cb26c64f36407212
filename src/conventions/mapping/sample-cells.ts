// Two accounts of where a grid lies are compared at a few of its cells.
import { max, min } from "d3-array";
import type { Coordinate } from "../../model/field.ts";
import { type Range, single } from "../../model/selection.ts";
import { RADIANS, separation, unitVector } from "../../sphere/vector.ts";
import type { Locator } from "../core/locator.ts";
import type { Neighbours } from "../core/neighbours.ts";

export type Cell = [column: number, row: number];
type Place = [longitude: number, latitude: number];

const SAMPLES_PER_AXIS = 3;
const METRES_PER_DEGREE = 6_371_000 * RADIANS;
/** In metres: what rounding a position to float32 may cost. */
const ROUNDING = 3;
/** In metres: what stands for a cell's size where there are only points. */
const POINT_SIZE = 1000;

/** Indices spread over a dimension, away from its ends. */
function sampleRange(size: number): Range {
  const step = Math.max(1, Math.floor(size / SAMPLES_PER_AXIS));
  return { start: Math.floor(step / 2), count: Math.min(size, SAMPLES_PER_AXIS), step };
}

export function sampleCells([across, up]: [number, number], shape: number[]): Cell[] {
  const [columns, rows] = [across, up]
    .map((dim) => sampleRange(shape[dim]))
    .map(({ start, count, step }) => Array.from({ length: count }, (_, i) => start + i * step));
  if (across === up) return columns.map((index) => [index, index]);
  return rows.flatMap((row) => columns.map((column): Cell => [column, row]));
}

export const metresBetween = (a: Place, b: Place): number =>
  separation(unitVector(...a), unitVector(...b)) * METRES_PER_DEGREE;

/** A coordinate's value at each of the sample cells, from one read; undefined at any other cell. */
export async function sampled(
  { open, shape }: Neighbours,
  coordinate: Coordinate,
  dims: number[],
): Promise<(...cell: Cell) => number | undefined> {
  const selection = coordinate.dims.map((dim) => (dims.includes(dim) ? sampleRange(shape[dim]) : single(0)));
  const variable = await open(coordinate);
  const values = await variable.numbers(selection);
  return (...cell) => {
    let position = 0;
    for (const [i, { start, count, step }] of selection.entries()) {
      const ordinal = ((cell[dims.indexOf(coordinate.dims[i])] ?? 0) - start) / step;
      if (!Number.isInteger(ordinal) || ordinal < 0 || ordinal >= count) return undefined;
      position = position * count + ordinal;
    }
    return values[position];
  };
}

/** In metres, where the grid is finest. */
export function cellSize({ dims, locate }: Locator, cells: Cell[]): number {
  if (dims[0] === dims[1]) return POINT_SIZE;
  const places = cells.map((cell) => locate(...cell));
  const steps = cells.flatMap(([column, row], i) =>
    cells.map((other, j) => metresBetween(places[i], places[j]) / Math.hypot(other[0] - column, other[1] - row)),
  );
  return min(steps.filter((step) => step > 0)) ?? POINT_SIZE;
}

/** The greatest distance in metres between the two, or 0 if it stays within `share` of a cell plus `slack` metres. */
export function disagreement(
  used: Locator,
  other: Pick<Locator, "locate">,
  cells: Cell[],
  { share = 0.1, slack = 0 } = {},
): number {
  const worst = max(cells, (cell) => metresBetween(used.locate(...cell), other.locate(...cell))) ?? 0;
  return worst > ROUNDING && worst > share * cellSize(used, cells) + slack + ROUNDING ? worst : 0;
}

export const formatDistance = (metres: number): string =>
  metres < 1000 ? `${Math.round(metres)} m` : `${Number((metres / 1000).toPrecision(2))} km`;
