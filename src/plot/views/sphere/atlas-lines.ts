import type { AtlasLines } from "../../../sphere/atlas.ts";
import type { Vector } from "../../../sphere/vector.ts";
import { plus, scaled, separation, unitOf } from "../../../sphere/vector.ts";
import type { Point, Rect } from "../../drawing/marks.ts";
import { distanceBetween, polyline } from "../../drawing/marks.ts";
import type { Sight } from "../../spaces/sight.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import { traceCurve } from "../../spaces/trace-curve.ts";

/** A longer step on the page may bend, or jump across a cut, so it is traced. */
const STRAIGHT_PIXELS = 9;
const LEAST_PIXELS = 0.7;

/** The lines of the atlas that are in sight, as path data. */
export function atlasPath(
  { points, pieces }: AtlasLines,
  space: SphereSpace,
  frame: Rect,
  { centre, radius }: Sight,
): string {
  const directionAt = (i: number): Vector => [points[3 * i], points[3 * i + 1], points[3 * i + 2]];
  const runs: Point[][] = [];
  for (let at = 0; at < pieces.length; at += 6) {
    if (radius < 180 && separation([pieces[at + 2], pieces[at + 3], pieces[at + 4]], centre) > radius + pieces[at + 5])
      continue;
    const [first, last] = [pieces[at], pieces[at] + pieces[at + 1] - 1];
    let previous = space.pageOf(directionAt(first));
    runs.push(previous ? [previous] : []);
    for (let i = first + 1; i <= last; i++) {
      const point = space.pageOf(directionAt(i));
      const run = runs[runs.length - 1];
      if (point && previous && distanceBetween(point, previous) < STRAIGHT_PIXELS) {
        if (i === last || !run.length || distanceBetween(point, run[run.length - 1]) > LEAST_PIXELS) run.push(point);
      } else if (point || previous) {
        const along = (share: number): Point | undefined =>
          space.pageOf(unitOf(plus(scaled(directionAt(i - 1), 1 - share), directionAt(i), share)));
        for (const traced of traceCurve(along, [0, 1], frame)) {
          if (traced.parameters[0] === 0) runs[runs.length - 1].push(...traced.points.slice(1));
          else runs.push(traced.points);
        }
        if (point && runs[runs.length - 1].at(-1)?.[0] !== point[0]) runs.push([point]);
      }
      previous = point;
    }
  }
  return runs.map((run) => (run.length > 1 ? polyline(run) : "")).join("");
}
