// An axis of a grid that bends on the page, in the terms of shaders/sampling/curved-grid.glsl.

import { median } from "d3-array";
import type { Interval } from "../../model/transform.ts";
import { ascending } from "../../model/transform.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Grid, GridAxis } from "./grid.ts";
import { directionOf } from "./grid.ts";

/** Samples across a seam that are at most this many usual steps apart are joined. */
const MAX_SEAM_STEPS = 1.6;
const EVEN_TOLERANCE = 1e-3;
const FULL_TURN = 360;

/** Places along it are `direction × (coordinate − origin)`, so that they rise from 0. */
export interface CurvedAxis {
  origin: number;
  direction: number;
  /** 0 where the samples or their cells are not evenly spaced. */
  step: number;
  /** For each sample: its place, its cell's two edges, and 1 if the field runs on to the next. */
  table: Float32Array;
  /** How far the axis reaches when it is interpolated, and when its cells are drawn. */
  reach: Interval;
  cellReach: Interval;
  period: number;
  /** The table ends with the first sample again, a full turn on. */
  wrapped: boolean;
  /** The axis goes all the way round. */
  closed: boolean;
}

/** With `gaps`, samples whose cells do not touch are not joined. */
export function curvedAxis({ tables: [cells], reach }: GridAxis, periodic: boolean, gaps: boolean): CurvedAxis {
  const { centres } = cells;
  const [origin, direction, count] = [centres[0], directionOf(centres) || 1, centres.length];
  const place = (value: number): number => direction * (value - origin);
  const rows = Array.from(centres, (centre, i) => [
    place(centre),
    ...ascending([place(cells.lower[i]), place(cells.upper[i])]),
  ]);
  const span = rows[count - 1][0];
  const usual = median(rows.slice(1), ([at], i) => at - rows[i][0]) ?? 0;
  const seam = FULL_TURN - span;
  const closed =
    periodic && count > 2 && seam <= MAX_SEAM_STEPS * Math.max(usual, gaps ? 0 : span - rows[count - 2][0]);
  const wrapped = closed && seam > EVEN_TOLERANCE * usual;
  if (wrapped) {
    rows[count - 1][2] = span + seam / 2;
    rows.push([FULL_TURN, span + seam / 2, FULL_TURN]);
  }
  const last = rows.length - 1;
  const step = rows[last][0] / last;
  const near = (value: number, wanted: number): boolean => Math.abs(value - wanted) <= EVEN_TOLERANCE * step;
  const even = rows.every(([at, , upper], i) => near(at, i * step) && (i === last || near(upper, at + step / 2)));
  const [start, end] = reach?.map(place) ?? [0, span];
  return {
    origin,
    direction,
    step: even && last > 0 ? step : 0,
    table: Float32Array.from(
      rows.flatMap((row, i) => [...row, Number(!gaps || row[2] >= rows[i + 1]?.[1] - EVEN_TOLERANCE * usual)]),
    ),
    reach: closed ? [0, FULL_TURN] : [start, end],
    cellReach: closed ? [0, FULL_TURN] : [rows[0][1], Math.max(end, rows[last][2])],
    period: periodic ? FULL_TURN : 0,
    wrapped,
    closed,
  };
}

/** A latitude axis that goes on to each pole that it comes within a step or so of. */
export function reachingPoles(axis: CurvedAxis): CurvedAxis {
  const { table, origin, direction } = axis;
  const last = table.length - 4;
  const poles = ascending([direction * (-90 - origin), direction * (90 - origin)]);
  const near = [-poles[0] <= 1.1 * table[4], poles[1] - table[last] <= 1.1 * (table[last] - table[last - 4])];
  // Rounding must not leave a pinhole at the pole itself.
  const extended = (reach: Interval): Interval => [
    near[0] ? poles[0] - 1 : reach[0],
    near[1] ? poles[1] + 1 : reach[1],
  ];
  return { ...axis, reach: extended(axis.reach), cellReach: extended(axis.cellReach) };
}

/** A coordinate's place among the samples, with its fraction; NaN where there is none. */
export function placeAlongAxis(
  { origin, direction, table, period, reach, cellReach }: CurvedAxis,
  value: number,
  nearest: boolean,
): number {
  const [low, high] = nearest ? cellReach : reach;
  const along = period ? wrapDegrees(direction * (value - origin), low) : direction * (value - origin);
  if (!(along >= low && along <= high)) return Number.NaN;
  let [before, after] = [0, table.length / 4];
  while (after - before > 1) {
    const middle = (before + after) >> 1;
    if (table[4 * middle] <= along) before = middle;
    else after = middle;
  }
  const at = 4 * before;
  if (along <= table[at] || 4 * after === table.length) return before;
  if (nearest) return along < table[at + 2] ? before : along >= table[at + 5] ? after : Number.NaN;
  return table[at + 3] ? before + (along - table[at]) / (table[at + 4] - table[at]) : Number.NaN;
}

const known = new WeakMap<GridAxis, [CurvedAxis, CurvedAxis]>();

/** x is the angle that goes round. */
export function curvedAxesOf(grid: Grid, sphere: boolean): [x: CurvedAxis, y: CurvedAxis] {
  let axes = known.get(grid.x);
  if (!axes) {
    const [x, y] = [curvedAxis(grid.x, true, !sphere), curvedAxis(grid.y, false, false)];
    axes = [x, sphere && x.closed ? reachingPoles(y) : y];
    known.set(grid.x, axes);
  }
  return axes;
}
