// Which part of the sphere a view shows, and how a gesture changes that.
import type { FrameName } from "../../../model/field.ts";
import { PROJECTIONS } from "../../../sphere/projections/list.ts";
import { type Projection, projectionOf } from "../../../sphere/projections/projection.ts";
import type { Rotation, Vector } from "../../../sphere/vector.ts";
import {
  anglesOf,
  centringOn,
  dot,
  inverseOf,
  plus,
  RADIANS,
  rotate,
  scaled,
  separation,
  unitOf,
  unitVector,
  wrapDegrees,
} from "../../../sphere/vector.ts";
import { MAX_ZOOM } from "../../document/settings.ts";
import type { LayerView } from "../../document/view.ts";
import type { Point, Rect } from "../../drawing/marks.ts";
import { centreOf } from "../../drawing/marks.ts";
import type { Gesture } from "../../figure/picture.ts";
import { extentOf } from "../../sampling/grid.ts";
import { tidy } from "../../scales/format.ts";
import { pointBetween } from "../../spaces/space.ts";
import { SphereSpace } from "../../spaces/sphere-space.ts";

/** Data that reaches further than this from its middle gets a map of the whole sphere. */
const MAX_REGION_DEGREES = 78;
const FIT_MARGIN = 1.06;
const MIN_FIT_RADII = 1e-5;

type Box = { low: Point; high: Point };

export interface Pose {
  projection: Projection;
  parallels: Point;
  center: Point;
  roll: number;
  /** -1 where longitude grows leftwards. */
  handedness: number;
  /** The part of the projection's plane that must be in view. */
  box: Box;
  /** The view is of the whole projection. */
  whole: boolean;
}

export interface PoseHints {
  sky: boolean;
  /** A globe, which is always seen from afar. */
  round: boolean;
  frame: FrameName | undefined;
  /** Some directions of the data, in the shown frame; none where it is everywhere. */
  spread: Vector[];
  /** What the view follows. */
  target?: Vector;
}

const sizeOf = ({ low, high }: Box): Point => [high[0] - low[0], high[1] - low[1]];
const middleOf = ({ low, high }: Box): Point => pointBetween(low, high, 0.5);

function boxAround([x, y]: Point, [width, height]: Point, factor: number): Box {
  return {
    low: [x - (factor * width) / 2, y - (factor * height) / 2],
    high: [x + (factor * width) / 2, y + (factor * height) / 2],
  };
}

/** The middle of a small circle round some directions, if there is one. */
function regionCentre(spread: Vector[]): Point | undefined {
  if (!spread.length) return undefined;
  let centre = unitOf(spread.reduce((sum, direction) => plus(sum, direction)));
  const farthest = (): Vector =>
    spread.reduce((far, direction) => (dot(direction, centre) < dot(far, centre) ? direction : far));
  // Stepping ever less far towards the farthest point closes in on the smallest circle.
  for (let round = 4; round < 60; round++) centre = unitOf(plus(scaled(centre, round), farthest()));
  if (!(separation(farthest(), centre) <= MAX_REGION_DEGREES)) return undefined;
  const [longitude, latitude] = anglesOf(centre);
  const radius = separation(farthest(), centre);
  return 90 - Math.abs(latitude) < radius / 8 ? [0, 90 * Math.sign(latitude)] : [longitude, latitude];
}

function parallelsAbout(latitude: number): Point {
  const middle = Math.abs(latitude) < 10 ? 45 : Math.min(70, Math.abs(latitude));
  return latitude <= -10 ? [15 - middle, -15 - middle] : [middle - 15, middle + 15];
}

/** A cone keeps its axis upright, whatever the latitude of the middle. */
const rotationOf = ({ projection, center, roll }: Pick<Pose, "projection" | "center" | "roll">): Rotation =>
  centringOn(center[0], projection.kind.cone ? 0 : center[1], roll);

/** What a zoom closes in on: at first the middle of the whole projection, and in the end its centre. */
function pivotOf({ projection, center }: Pick<Pose, "projection" | "center">, zoom: number): Point {
  const centre = (projection.kind.cone && projection.project(unitVector(0, center[1]))) || [0, 0];
  return pointBetween(centre as Point, middleOf(projection.box), Math.min(1, 1 / zoom));
}

export function poseOf(view: LayerView, { sky, round, frame, spread, target }: PoseHints): Pose {
  const fits = view.zoom === "fit" || (!round && !view.zoom && !view.projection && !view.center && !target);
  const region = fits || round || !view.projection ? regionCentre(spread) : undefined;
  const dome = frame === "horizon" && !view.projection && !region;
  const name =
    (round ? "orthographic" : view.projection) ??
    (region ? "lambert-azimuthal" : dome ? "stereographic" : sky ? "mollweide" : "equal-earth");
  const { reach, cone } = PROJECTIONS[name];
  const fitted: Point | undefined =
    region && (fits || round) ? [region[0], reach || cone || sky ? region[1] : 0] : undefined;
  const center = view.center ?? (target && anglesOf(target)) ?? fitted ?? (dome ? [180, 90] : [0, round ? 25 : 0]);
  const parallels = view.parallels ?? parallelsAbout(center[1]);
  const projection = projectionOf(name, parallels);
  const handedness = sky && frame !== "horizon" ? -1 : 1;
  const pose = { projection, parallels, center, roll: view.roll * handedness, handedness };
  const rotation = rotationOf(pose);
  const points =
    region && fits
      ? spread.flatMap((direction) => [projection.project(rotate(rotation, direction)) ?? [Number.NaN, Number.NaN]])
      : [];
  const [xs, ys] = [0, 1].map((axis) => extentOf([points.map((point) => point[axis])]));
  if (xs[0] <= xs[1]) {
    const data: Box = { low: [xs[0], ys[0]], high: [xs[1], ys[1]] };
    const least = Math.max(...sizeOf(data)) > MIN_FIT_RADII ? MIN_FIT_RADII : 0.1;
    return {
      ...pose,
      box: boxAround(middleOf(data), sizeOf(data).map((side) => Math.max(side, least)) as Point, FIT_MARGIN),
      whole: false,
    };
  }
  const zoom = typeof view.zoom === "number" ? view.zoom : 1;
  const middle = pivotOf(pose, zoom).map((at, axis) => at + view.shift[axis]) as Point;
  return { ...pose, box: boxAround(middle, sizeOf(projection.box), 1 / zoom), whole: zoom === 1 };
}

/** The longitude and latitude in the middle of the picture, if that is on the sphere. */
export function middlePlaceOf(pose: Pose): Point | undefined {
  const direction = pose.projection.unproject(middleOf(pose.box));
  return direction ? anglesOf(rotate(inverseOf(rotationOf(pose)), direction)) : undefined;
}

export const aspectOf = ({ box }: Pose): number => sizeOf(box)[0] / sizeOf(box)[1];

/** With `stretch`, the box fills the frame along both axes. */
export function spaceOf(pose: Pose, frame: Rect, stretch = false): SphereSpace {
  const [width, height] = sizeOf(pose.box);
  const fitting = [frame.width / width, frame.height / height];
  const [across, up] = stretch ? fitting : fitting.map(() => Math.min(...fitting));
  const scale: Point = [pose.handedness * across, -up];
  const origin = centreOf(frame).map((at, axis) => at - middleOf(pose.box)[axis] * scale[axis]) as Point;
  return new SphereSpace(pose.projection, rotationOf(pose), origin, scale);
}

/** The sky and round maps turn under the pointer. An upright map of the Earth turns only about its axis, and slides up and down. */
export function movedPose(
  pose: Pose,
  sky: boolean,
  frame: Rect,
  { centre, factor: factors, shift }: Gesture,
): Partial<LayerView> {
  const { projection, center, roll } = pose;
  const { scale } = spaceOf(pose, frame);
  const whole = sizeOf(projection.box);
  const before = -scale[1] / Math.min(frame.width / whole[0], frame.height / whole[1]);
  const asked = Math.max(1, Math.min(MAX_ZOOM, before * Math.min(...factors)));
  const zoom = Math.abs(asked - 1) < 1e-6 ? 1 : asked;
  const factor = zoom / before;
  const step = centreOf(frame).map(
    (at, axis) => ((centre[axis] - at) * (1 - 1 / factor) - shift[axis] / factor) / scale[axis],
  );
  const [x, y] = middleOf(pose.box).map((at, axis) => at + step[axis]);
  const kept = { projection: projection.name, zoom: tidy(zoom, 9) };
  const within = (offset: number, axis: number): number => {
    const room = (whole[axis] / 2) * (1 - 1 / zoom);
    return tidy(Math.max(-room, Math.min(room, offset)), 10) + 0;
  };
  const turned = (longitude: number, latitude: number): Point => [
    tidy(wrapDegrees(longitude, -180), 11),
    tidy(Math.max(-90, Math.min(90, latitude)), 11),
  ];
  if (projection.kind.cone) {
    const pivot = pivotOf(pose, zoom);
    return {
      ...kept,
      center,
      parallels: pose.parallels,
      shift: zoom === 1 ? [0, 0] : [tidy(x - pivot[0], 10), tidy(y - pivot[1], 10)],
    };
  }
  const upright = !sky && !projection.kind.reach && center[1] === 0 && roll === 0;
  const degreesAt = (height: number): Point => {
    const [here, east, north] = [
      [0, 0],
      [1e-4, 0],
      [0, 1e-4],
    ].map(([dx, dy]) => anglesOf(projection.unproject([dx, height + dy]) ?? [1, 0, 0]));
    return [(east[0] - here[0]) / 1e-4, (north[1] - here[1]) / 1e-4];
  };
  if (upright)
    return { ...kept, center: turned(center[0] + x * degreesAt(within(y, 1))[0], 0), shift: [0, within(y, 1)] };
  const [perX, perY] = degreesAt(0);
  const [cos, sin] = unitVector(roll, 0);
  const [east, north] = [cos * x * perX + sin * y * perY, cos * y * perY - sin * x * perX];
  return {
    ...kept,
    center: turned(center[0] + east / Math.max(Math.cos(center[1] * RADIANS), 1 / zoom), center[1] + north),
    shift: [0, 0],
  };
}
