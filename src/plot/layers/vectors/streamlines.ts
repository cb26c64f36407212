import type { Point, Rect } from "../../drawing/marks.ts";
import { centreOf, contains, distanceBetween } from "../../drawing/marks.ts";
import { blend } from "../../sampling/grid.ts";
import { latticeOver } from "../../spaces/space.ts";
import type { Flow } from "./flow.ts";

// Evenly spaced streamlines, after Jobard and Lefer (1997), traced on the page.

const LATTICE_PIXELS = 9;
const SEPARATION = 17;
const NEAREST = SEPARATION / 2;
const STEP = 2.5;
const MAX_STEPS = 1200;
const MIN_STEPS = 10;

/** The flow's direction, from a lattice that is filled in as it is needed. */
function directionsOf(flow: Flow, frame: Rect): (point: Point) => Point | undefined {
  const nodes = new Map<number, Point>();
  const node = (column: number, row: number): Point => {
    const key = row * 65_536 + column;
    if (!nodes.has(key))
      nodes.set(
        key,
        flow.at([frame.x + column * LATTICE_PIXELS, frame.y + row * LATTICE_PIXELS]) ?? [Number.NaN, Number.NaN],
      );
    return nodes.get(key) as Point;
  };
  return (point) => {
    if (!contains(frame, point)) return undefined;
    const place: Point = [(point[0] - frame.x) / LATTICE_PIXELS, (point[1] - frame.y) / LATTICE_PIXELS];
    const [x, y] = [0, 1].map((axis) => blend((column, row) => node(column, row)[axis], place));
    const size = Math.hypot(x, y);
    return size > 0 ? [x / size, y / size] : undefined;
  };
}

/** The points of the lines so far, in square buckets. */
class Neighbourhood {
  private readonly buckets = new Map<number, Point[]>();

  add(point: Point): void {
    const key = Math.floor(point[1] / SEPARATION) * 65_536 + Math.floor(point[0] / SEPARATION);
    this.buckets.get(key)?.push(point) ?? this.buckets.set(key, [point]);
  }

  hasWithin(point: Point, distance: number): boolean {
    const [column, row] = point.map((at) => Math.floor(at / SEPARATION));
    for (let i = 0; i < 9; i++)
      if (
        this.buckets
          .get((row + Math.floor(i / 3) - 1) * 65_536 + column + (i % 3) - 1)
          ?.some((other) => distanceBetween(other, point) < distance)
      )
        return true;
    return false;
  }
}

/** Each line runs with the flow. */
export function streamlines(flow: Flow, frame: Rect): Point[][] {
  const directionAt = directionsOf(flow, frame);
  const taken = new Neighbourhood();
  const lag = Math.ceil(SEPARATION / STEP);
  const lineFrom = (seed: Point): Point[] => {
    const trail = new Neighbourhood();
    const [ahead, behind] = [STEP, -STEP].map((step) => {
      const points: Point[] = [];
      for (let at = seed; points.length < MAX_STEPS; ) {
        const first = directionAt(at);
        const middle = first && directionAt([at[0] + (first[0] * step) / 2, at[1] + (first[1] * step) / 2]);
        // A sharp turn is a source or a sink.
        if (!first || !middle || first[0] * middle[0] + first[1] * middle[1] < 0.7) break;
        at = [at[0] + middle[0] * step, at[1] + middle[1] * step];
        if (taken.hasWithin(at, NEAREST) || (points.length > lag && trail.hasWithin(at, NEAREST / 2))) break;
        if (points.push(at) > lag) trail.add(points[points.length - 1 - lag]);
      }
      return points;
    });
    return [...behind.reverse(), seed, ...ahead];
  };
  const lines: Point[][] = [];
  for (const start of [
    centreOf(frame),
    ...latticeOver(frame, Math.ceil(frame.width / SEPARATION), Math.ceil(frame.height / SEPARATION)),
  ])
    for (const seeds = [start]; seeds.length; ) {
      const seed = seeds.pop() as Point;
      const line = taken.hasWithin(seed, 0.95 * SEPARATION) ? [] : lineFrom(seed);
      if (line.length < MIN_STEPS) continue;
      lines.push(line);
      for (const point of line) taken.add(point);
      for (let i = 1; i < line.length; i += 4) {
        const [[x, y], [lastX, lastY]] = [line[i], line[i - 1]];
        for (const side of [SEPARATION / STEP, -SEPARATION / STEP])
          seeds.push([x - side * (y - lastY), y + side * (x - lastX)]);
      }
    }
  return lines;
}
