import type { Interval } from "../../model/transform.ts";
import type { Vector } from "../../sphere/vector.ts";
import { anglesOf, RADIANS, separation } from "../../sphere/vector.ts";
import type { Rect } from "../drawing/marks.ts";
import { centreOf, inset } from "../drawing/marks.ts";
import { latticeOver } from "./space.ts";
import type { SphereSpace } from "./sphere-space.ts";

const PROBES = 12;
/** A wider view is taken to show everything. */
const WIDE_DEGREES = 65;

/** The part of a sphere that a frame shows, with a little to spare. */
export interface Sight {
  centre: Vector;
  /** In degrees. */
  radius: number;
  longitudes: Interval;
  latitudes: Interval;
  pixelsPerDegree: number;
}

export function pixelsPerDegree(space: SphereSpace, frame: Rect): number {
  const [x, y] = centreOf(frame);
  const [middle, above] = [space.directionAt([x, y]), space.directionAt([x, y - 1])];
  const nominal = Math.abs(space.scale[1]) * RADIANS;
  // Beside a pole or a cut, one pixel says little of the whole picture.
  return middle && above ? Math.max(nominal / 2, Math.min(nominal * 4, 1 / separation(middle, above))) : nominal;
}

export function sightOf(space: SphereSpace, frame: Rect): Sight {
  const probes = latticeOver(inset(frame, -frame.width / PROBES, -frame.height / PROBES), PROBES, PROBES).map((point) =>
    space.directionAt(point),
  );
  const seen = probes.filter((direction) => direction !== undefined);
  const centre = space.directionAt(centreOf(frame)) ?? seen[0] ?? space.rotation[0];
  const radius =
    Math.max(0, ...seen.map((direction) => separation(direction, centre))) * (seen.length < probes.length ? 1.3 : 1.05);
  const all = {
    centre,
    radius,
    longitudes: [-180, 180] as Interval,
    latitudes: [-90, 90] as Interval,
    pixelsPerDegree: pixelsPerDegree(space, frame),
  };
  if (radius > WIDE_DEGREES || seen.length < probes.length / 4) return { ...all, radius: 180 };
  const [longitude, latitude] = anglesOf(centre);
  const latitudes: Interval = [Math.max(-90, latitude - radius), Math.min(90, latitude + radius)];
  if (Math.abs(latitude) + radius >= 90) return { ...all, latitudes };
  const half = Math.asin(Math.sin(radius * RADIANS) / Math.cos(latitude * RADIANS)) / RADIANS;
  return { ...all, latitudes, longitudes: [longitude - half, longitude + half] };
}
