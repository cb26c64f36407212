// East and north swing right round a pole, so within a few cells of it their parts cannot be interpolated.

import type { Vector } from "../../../sphere/vector.ts";
import { anglesOf, centringOn, dot, plus, scaled, separation, unitVector } from "../../../sphere/vector.ts";
import { positionUnder } from "../../data/vectors/lattice.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Space } from "../../spaces/space.ts";
import type { Plotted } from "../fields/plotted.ts";

const MIN_LATITUDE = 80;
/** Interpolation serves where the nearest sample is within this share of the way to the pole. */
const MAX_SHARE = 0.1;

function positionOf({ heading, x, y }: Plotted, at: Point): Vector | undefined {
  if (heading?.by === "compass") return positionUnder(heading.lattice, at);
  return heading?.by !== "grid" && x.role === "longitude" && y.role === "latitude" ? unitVector(...at) : undefined;
}

/** The nearest sample's vector, by the east and north of `at`. Undefined wherever interpolation serves. */
export function partsNearPole(components: Plotted[], space: Space, at: Point): Point | undefined {
  const [first] = components;
  const here = positionOf(first, at);
  const [longitude, latitude] = here ? anglesOf(here) : [0, 0];
  if (!here || Math.abs(latitude) < MIN_LATITUDE) return undefined;
  const nearest = first.sampleAt(at, space)?.at;
  const there = nearest && positionOf(first, nearest);
  if (!there || separation(here, there) <= MAX_SHARE * (90 - Math.abs(latitude))) return undefined;
  const [u, v] = components.map((component) => component.valueAt(nearest));
  // On the pole itself, only the stored longitude says which way is east.
  const [, east, north] = centringOn(...(first.heading?.by === "compass" ? anglesOf(there) : nearest));
  const vector = plus(scaled(east, u), north, v);
  const [, ...compass] = centringOn(longitude, latitude);
  return Number.isNaN(u + v) ? undefined : (compass.map((way) => dot(way, vector)) as Point);
}
