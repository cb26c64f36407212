import { anglesOf, centringOn, plus, RADIANS, wrapDegrees } from "../../sphere/vector.ts";
import type { Point } from "../drawing/marks.ts";
import type { Plotted } from "../fields/plotted.ts";
import { percentile } from "../paint/statistics.ts";
import { LINEAR } from "../scales/transform.ts";
import type { Space } from "../spaces/space.ts";
import { tidy } from "../ticks/format.ts";

const STEP_DEGREES = 1e-4;

export interface Flow {
  /** The vector at a point of the page, turned as the space turns it there, and as long as it is in the data. */
  at(point: Point): Point | undefined;
  /** A round speed that few exceed. */
  reference: number;
  units: string | undefined;
}

/** A point a small step away, for a step eastwards and northwards. */
function steppedOnSphere([longitude, latitude]: Point, [east, north]: Point): Point {
  const [here, eastwards, northwards] = centringOn(longitude, latitude);
  return anglesOf(
    plus(plus(here, eastwards, east * STEP_DEGREES * RADIANS), northwards, north * STEP_DEGREES * RADIANS),
  );
}

/** Turns components along a grid's rows and columns into eastward and northward ones. */
function offGrid({ columnAt }: Plotted, at: Point, [u, v]: Point): Point {
  if (!columnAt) return [u, v];
  const [here, east, north] = [at, steppedOnSphere(at, [20, 0]), steppedOnSphere(at, [0, 20])].map(columnAt);
  const [cos, sin] = [east - here, north - here].map((rise) => rise / Math.hypot(east - here, north - here));
  return [u * cos - v * sin, u * sin + v * cos];
}

/** Which way a unit vector at a point of the data runs on the page. */
function pageDirection(space: Space, { x, y }: Plotted, at: Point, [u, v]: Point): Point | undefined {
  if (space.kind === "polar") return [u, -v];
  const geographic = x.role === "longitude" && y.role === "latitude";
  if (space.kind === "plane" && !geographic) {
    const slopes = [space.x, space.y].map((scale, axis) => 1 / (scale.toValue(scale.toPixel(at[axis]) + 1) - at[axis]));
    // Unless both axes have one unit, only the signs of their scales mean something.
    const [across, up] = x.units === y.units && !x.time && !y.time ? slopes : slopes.map(Math.sign);
    return [u * across, v * up];
  }
  const [longitude, latitude] = steppedOnSphere(at, [u, v]);
  const [from, to] = [space.toPage(at), space.toPage([wrapDegrees(longitude, at[0] - 180), latitude])];
  return from && to && [to[0] - from[0], to[1] - from[1]];
}

export function flowOf(space: Space, [first, second]: Plotted[]): Flow {
  const usual = ({ statistics }: Plotted): number =>
    Math.max(...[5, 95].map((percent) => Math.abs(percentile(statistics, percent, LINEAR))));
  const speed = Math.hypot(usual(first), usual(second));
  const turned = first.subject?.field.alongGrid && first.x.role === "longitude";
  return {
    reference: speed > 0 ? tidy(speed, 1) : 1,
    units: first.subject?.field.units,
    at(point) {
      const at = space.fromPage(point);
      const stored = at && ([first.valueAt(at), second.valueAt(at)] as Point);
      if (!at || !stored || Number.isNaN(stored[0] + stored[1])) return undefined;
      const size = Math.hypot(...stored);
      if (!size) return [0, 0];
      const unit = stored.map((part) => part / size) as Point;
      const direction = pageDirection(space, first, at, turned ? offGrid(first, at, unit) : unit);
      const scale = direction && size / Math.hypot(...direction);
      return direction && scale && Number.isFinite(scale) ? [direction[0] * scale, direction[1] * scale] : undefined;
    },
  };
}
