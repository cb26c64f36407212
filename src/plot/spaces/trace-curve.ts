import type { Point, Rect } from "../drawing/marks.ts";
import { contains, distanceBetween, polyline, simplified } from "../drawing/marks.ts";
import type { Mapping } from "./space.ts";
import { pointBetween } from "./space.ts";

/** Halving a step of two degrees this often resolves a hundredth of an arcsecond. */
const MAX_DEPTH = 24;
/** A curve such as sin(1/t) never flattens. */
const MAX_EXTRA_POINTS = 200_000;
const SHORT_PIXELS = 1.5;
const FLAT_PIXELS = 0.08;

/** An unbroken piece of a curve on the page, with the curve's parameter at each point. */
export interface Run {
  points: Point[];
  parameters: number[];
}

function misses({ x, y, width, height }: Rect, a: Point, middle: Point, b: Point): boolean {
  const [left, right] = [Math.min(a[0], middle[0], b[0]), Math.max(a[0], middle[0], b[0])];
  const [top, bottom] = [Math.min(a[1], middle[1], b[1]), Math.max(a[1], middle[1], b[1])];
  const bulge = (right - left + bottom - top) / 4;
  return right + bulge < x || left - bulge > x + width || bottom + bulge < y || top - bulge > y + height;
}

function isFlat(a: Point, middle: Point, b: Point): boolean {
  const [dx, dy, length] = [b[0] - a[0], b[1] - a[1], distanceBetween(a, b)];
  const [mx, my] = [middle[0] - a[0], middle[1] - a[1]];
  // A jump leaves the middle at one end, so the middle must also lie about half way.
  return Math.abs(mx * dy - my * dx) < FLAT_PIXELS * length && Math.abs((mx * dx + my * dy) / length ** 2 - 0.5) < 0.2;
}

/** Samples a curve between its knots as finely as it bends within the frame, and breaks it where it jumps or vanishes. */
export function traceCurve(
  at: (parameter: number) => Point | undefined,
  knots: number[],
  frame: Rect,
  unbroken = false,
): Run[] {
  const runs: Run[] = [];
  let extra = 0;
  const add = (parameter: number, point: Point | undefined, joined: boolean): void => {
    if (!point) return;
    if (!joined) runs.push({ points: [], parameters: [] });
    runs[runs.length - 1].points.push(point);
    runs[runs.length - 1].parameters.push(parameter);
  };
  const refine = (from: number, a: Point | undefined, to: number, b: Point | undefined, depth: number): void => {
    if (!a && !b) return;
    const spent = extra > MAX_EXTRA_POINTS;
    if (a && b && (spent || distanceBetween(a, b) < SHORT_PIXELS)) add(to, b, true);
    else if (spent || depth === MAX_DEPTH) add(to, b, unbroken);
    else {
      const half = (from + to) / 2;
      const middle = at(half);
      if (a && b && middle && (isFlat(a, middle, b) || misses(frame, a, middle, b))) {
        add(half, middle, true);
        add(to, b, true);
        return;
      }
      extra++;
      refine(from, a, half, middle, depth + 1);
      refine(half, middle, to, b, depth + 1);
    }
  };
  let previous: Point | undefined;
  for (const [i, knot] of knots.entries()) {
    const point = at(knot);
    if (i) refine(knots[i - 1], previous, knot, point, 0);
    else add(knot, point, false);
    previous = point;
  }
  return runs.filter(({ points }) => points.length > 1);
}

export const evenKnots = (from: number, to: number, steps: number): number[] =>
  Array.from({ length: steps + 1 }, (_, i) => from + ((to - from) * i) / steps);

export const pathOfRuns = (runs: Run[]): string => runs.map(({ points }) => polyline(simplified(points))).join("");

/** Lines in data coordinates, as a path on the page. */
export function pathThrough(space: Mapping, lines: Point[][], frame: Rect): string {
  return lines
    .map((line) => {
      const at = (place: number): Point | undefined =>
        space.toPage(
          place % 1 ? space.between(line[Math.floor(place)], line[Math.ceil(place)], place % 1) : line[place],
        );
      return pathOfRuns(traceCurve(at, [...line.keys()], frame));
    })
    .join("");
}

/** The pieces of a line that lie within a frame. */
export function cutToFrame(points: Point[], frame: Rect): Point[][] {
  const { x, y, width, height } = frame;
  const pieces: Point[][] = [];
  let joined = false;
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    if (joined && contains(frame, a) && contains(frame, b)) {
      pieces[pieces.length - 1].push(b);
      continue;
    }
    let [enters, leaves] = [0, 1];
    for (const [axis, low, high] of [
      [0, x - 1e-6, x + width + 1e-6],
      [1, y - 1e-6, y + height + 1e-6],
    ]) {
      const shares = [low, high].map((edge) => (edge - a[axis]) / (b[axis] - a[axis]));
      [enters, leaves] = [Math.max(enters, Math.min(...shares)), Math.min(leaves, Math.max(...shares))];
    }
    if (enters < leaves && !(joined && enters === 0)) pieces.push([pointBetween(a, b, enters)]);
    if (enters < leaves) pieces[pieces.length - 1].push(pointBetween(a, b, leaves));
    joined = enters < leaves && leaves === 1;
  }
  return pieces;
}
