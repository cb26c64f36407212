// How many of a grid's cells lie under a pixel. It changes in steps, and not with a pan, so that what is made from it lasts.

import { cross, median, quantile, range } from "d3-array";
import type { Transform } from "../../model/transform.ts";
import type { Spread } from "../../summary/windows.ts";
import { contains, type Point, type Rect } from "../drawing/marks.ts";
import type { Scale } from "../scales/scale.ts";
import { latticeOver, type Space } from "../spaces/space.ts";
import { type Cells, directionOf, type Grid } from "./grid.ts";

const STEPS_PER_DOUBLING = 4;
/** Coordinates in float32 are this uneven when they are meant to be even. */
const EVEN_TOLERANCE = 0.02;
const EVEN_SHARE = 0.9;
/** In cells: more than any pixel spans. */
const WALL = 1e6;
const PROBES = 7;

/** Where a field is drawn. */
export interface Viewing {
  frame: Rect;
  space: Space;
  pixelRatio: number;
}

/** The cells along an axis, measured in usual cells. */
interface Ruler {
  spread: Spread;
  even: boolean;
}

export interface Fineness extends Ruler {
  /** Usual cells to a pixel. */
  perPixel: number;
  /** Tells apart the rulers of one axis. */
  scale: string;
}

const inSteps = (perPixel: number): number =>
  2 ** (Math.ceil(STEPS_PER_DOUBLING * Math.log2(perPixel) - 1e-6) / STEPS_PER_DOUBLING);

/** Nothing is merged across the start of a cell that `walled` names. */
export function evenFineness(count: number, perPixel: number, walled?: (cell: number) => boolean): Fineness {
  const lower = new Float64Array(count);
  for (let cell = 0; cell < count; cell++) lower[cell] = cell;
  const spread = withWalls({ lower, upper: lower.map((edge) => edge + 1) }, walled);
  return { spread, even: true, perPixel: inSteps(perPixel), scale: "even" };
}

function withWalls(spread: Spread, walled: ((cell: number) => boolean) | undefined): Spread {
  for (let cell = 1, shift = 0; walled && cell < spread.lower.length; cell++) {
    if (walled(cell)) shift += WALL;
    spread.lower[cell] += shift;
    spread.upper[cell] += shift;
  }
  return spread;
}

function rulerOf(cells: Cells, { forward }: Transform, walled?: (cell: number) => boolean): Ruler & { unit: number } {
  const falling = directionOf(cells.centres) < 0;
  const [lower, upper] = falling
    ? [cells.upper, cells.lower].map((edges) => edges.map((edge) => -forward(edge)))
    : [cells.lower, cells.upper].map((edges) => edges.map(forward));
  const sizes = upper.map((edge, cell) => edge - lower[cell]);
  const usual = median(sizes) ?? 0;
  const alike = sizes.filter((size) => Math.abs(size - usual) <= EVEN_TOLERANCE * usual);
  const unit = alike.length ? alike.reduce((total, size) => total + size) / alike.length : usual;
  if (alike.length === sizes.length && upper.every((edge, cell) => !(lower[cell + 1] - edge > EVEN_TOLERANCE * unit)))
    return { ...evenFineness(sizes.length, 1, walled), unit };
  const origin = lower.find(Number.isFinite) ?? 0;
  const [from, to] = [lower, upper].map((edges) => edges.map((edge) => (edge - origin) / unit));
  return {
    spread: withWalls({ lower: from, upper: to }, walled),
    even: alike.length >= EVEN_SHARE * sizes.length,
    unit,
  };
}

/** Whether a column's rows lie elsewhere than those of the column before, as a spectrogram's do when the mode changes. */
function rowsMoveAt({ y: { tables, tableOf } }: Grid): ((column: number) => boolean) | undefined {
  if (!tableOf) return undefined;
  return (column) => {
    const [before, here] = [tables[tableOf[column - 1]], tables[tableOf[column]]];
    return (
      before !== here && here.centres.some((centre, row) => centre < before.lower[row] || centre > before.upper[row])
    );
  };
}

const rulers = new WeakMap<Cells, Map<string, Ruler & { unit: number }>>();

function finenessAlong(cells: Cells, along: Scale, pixelRatio: number, walled?: (cell: number) => boolean): Fineness {
  const { transform, domain, length } = along;
  const scale = `${transform.kind} ${transform.threshold}`;
  const known = rulers.get(cells) ?? new Map();
  const ruler = known.get(scale) ?? rulerOf(cells, transform, walled);
  rulers.set(cells, known.set(scale, ruler));
  const pixel = Math.abs(transform.forward(domain[1]) - transform.forward(domain[0])) / (length * pixelRatio);
  return { ...ruler, scale, perPixel: inSteps(pixel / ruler.unit) };
}

export function finenessOnPlane(grid: Grid, x: Scale, y: Scale, pixelRatio: number): [Fineness, Fineness] {
  return [
    finenessAlong(grid.x.tables[0], x, pixelRatio, rowsMoveAt(grid)),
    grid.y.tableOf ? evenFineness(grid.y.indices.length, 1) : finenessAlong(grid.y.tables[0], y, pixelRatio),
  ];
}

/** A grid that bends on the page. */
export interface Bent {
  counts: Point;
  /** Of a cell, in data coordinates. */
  positionOf(cell: Point): Point | undefined;
  cellAt(position: Point): Point | undefined;
}

/** The cells to a pixel along both axes, around one cell; undefined where that is out of the frame. */
export function perPixelAt(bent: Bent, [column, row]: Point, { frame, space, pixelRatio }: Viewing): Point | undefined {
  const [left, low] = [Math.min(column, bent.counts[0] - 2), Math.min(row, bent.counts[1] - 2)];
  const [here, right, up] = [0, 1, 2].map((corner) => {
    const position = left >= 0 && low >= 0 && bent.positionOf([left + (corner & 1), low + (corner >> 1)]);
    return position && space.toPage(position);
  });
  if (!here || !right || !up || !contains(frame, here)) return undefined;
  const [a, b] = [right, up].map(([x, y]) => [x - here[0], y - here[1]]);
  const area = Math.abs(a[0] * b[1] - a[1] * b[0]) * pixelRatio;
  return area > 0 ? [Math.hypot(...b) / area, Math.hypot(...a) / area] : undefined;
}

/** That of the usual cell in view. The probes lie both on the grid and on the frame, as either may be far the smaller. */
export function finenessWhenBent(bent: Bent, viewing: Viewing): [Fineness, Fineness] {
  const [columns, rows] = bent.counts.map((count) =>
    range(PROBES).map((i) => Math.floor(((i + 0.5) * count) / PROBES)),
  );
  const measured = (cells: (Point | undefined)[]): Point[] =>
    cells.map((cell) => cell && perPixelAt(bent, cell, viewing)).filter((found) => found !== undefined);
  const underFrame = (): (Point | undefined)[] =>
    latticeOver(viewing.frame, PROBES - 2, PROBES - 2).map((point) => {
      const position = viewing.space.fromPage(point);
      return position && bent.cellAt(position);
    });
  const onGrid = measured(cross(columns, rows));
  const probes = onGrid.length > 2 * PROBES ? onGrid : [...onGrid, ...measured(underFrame())];
  const [across, down] = bent.counts.map((count, axis) => {
    const [large, usual] = [0.1, 0.5].map((share) => quantile(probes, share, (found) => found[axis]) ?? 1);
    // A stretched grid's large cells must not be blurred for the sake of its small ones.
    return evenFineness(count, Math.min(usual, 2 * large));
  });
  return [across, down];
}
