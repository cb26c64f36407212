import { locateInGrid } from "../../../mesh/locate.ts";
import { vertexPosition } from "../../../mesh/mesh.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { Vector } from "../../../sphere/vector.ts";
import { anglesOf, centringOn, dot, plus, RADIANS, wrapDegrees } from "../../../sphere/vector.ts";
import type { GridLine } from "../../data/vectors/heading.ts";
import type { Lattice } from "../../data/vectors/lattice.ts";
import { compassParts, positionUnder } from "../../data/vectors/lattice.ts";
import type { Point } from "../../drawing/marks.ts";
import { percentile } from "../../paint/statistics.ts";
import type { GridPlacement } from "../../sampling/placement.ts";
import { straightened, unstraightened } from "../../sampling/placement.ts";
import { tidy } from "../../scales/format.ts";
import type { Space } from "../../spaces/space.ts";
import type { Plotted } from "../fields/plotted.ts";
import { partsNearPole } from "./near-pole.ts";

const STEP_DEGREES = 1e-4;
const STEP_PIXELS = 0.5;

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

/** A unit vector along an edge of the cell under a point of a plane. */
function alongCell(placement: GridPlacement, { axis, sign }: GridLine, at: Point): Point {
  const { mesh, transforms } = placement;
  const place = locateInGrid(mesh, ...straightened(transforms, at));
  if (!place) return [Number.NaN, Number.NaN];
  const lastCell = [mesh.columns - 2, mesh.vertices.length / 4 / mesh.columns - 2];
  const [column, row] = place.map((node, i) => Math.min(Math.floor(node), lastCell[i]));
  const corner = row * mesh.columns + column;
  const [from, to] = [corner, corner + (axis ? mesh.columns : 1)].map((vertex) =>
    unstraightened(transforms, vertexPosition(mesh, vertex)),
  );
  const edge = [to[0] - from[0], to[1] - from[1]];
  return edge.map((part) => (sign * part) / Math.hypot(...edge)) as Point;
}

/** A vector's parts along the plot's x and y, or on the Earth eastwards and northwards. */
function alongPlot(components: Plotted[], at: Point, parts: Point): Point {
  const [first, second] = components.map(({ heading }, i): Point => {
    if (heading?.by === "grid") return compassParts(heading, at);
    if (heading?.by === "mesh") return alongCell(heading.placement, heading.line, at);
    return (heading?.by === "axis" ? heading.axis : i) ? [0, 1] : [1, 0];
  });
  return [0, 1].map((axis) => parts[0] * first[axis] + parts[1] * second[axis]) as Point;
}

/** Which way a step eastwards and northwards runs on a page whose axes are those of a grid. */
function compassDirection(space: Space, lattice: Lattice, [x, y]: Point, [u, v]: Point): Point | undefined {
  const under = (point: Point): Vector | undefined => {
    const at = space.fromPage(point);
    return at && positionUnder(lattice, at);
  };
  const [here, right, below] = [under([x, y]), under([x + STEP_PIXELS, y]), under([x, y + STEP_PIXELS])];
  if (!here || !right || !below) return undefined;
  const [, east, north] = centringOn(...anglesOf(here));
  const [across, down] = [right, below].map((near) => [dot(near, east), dot(near, north)]);
  const area = across[0] * down[1] - across[1] * down[0];
  return [(u * down[1] - v * down[0]) / area, (v * across[0] - u * across[1]) / area];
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
  const { heading } = first;
  return {
    reference: speed > 0 ? tidy(speed, 1) : 1,
    units: first.subject?.field.units,
    at(point) {
      const at = space.fromPage(point);
      const stored =
        at && (partsNearPole([first, second], space, at) ?? ([first.valueAt(at), second.valueAt(at)] as Point));
      if (!at || !stored || Number.isNaN(stored[0] + stored[1])) return undefined;
      const size = Math.hypot(...stored);
      if (!size) return [0, 0];
      const unit = stored.map((part) => part / size) as Point;
      const direction =
        heading?.by === "compass"
          ? compassDirection(space, heading.lattice, point, unit)
          : pageDirection(space, first, at, alongPlot([first, second], at, unit));
      const scale = direction && size / Math.hypot(...direction);
      return direction && scale && Number.isFinite(scale) ? [direction[0] * scale, direction[1] * scale] : undefined;
    },
  };
}
