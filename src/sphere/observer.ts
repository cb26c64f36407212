import {
  Body,
  Observer as EarthPlace,
  MakeTime,
  ObserverVector,
  Rotation_EQJ_HOR,
  RotationAxis,
  type RotationMatrix,
} from "astronomy-engine";
import type { Rotation, Vector } from "./vector.ts";
import { centringOn, crossProduct, inTurn, inverseOf, scaled, unitOf } from "./vector.ts";

export const WORLD_NAMES = ["earth", "moon", "mars"] as const;
export type WorldName = (typeof WORLD_NAMES)[number];

export const KILOMETRES_PER_AU = 149_597_870.7;

/** `day` is the solar day in Earth days, and `refraction` how far the air lifts what is on the horizon, in degrees. */
export const WORLDS = {
  earth: { body: Body.Earth, radius: 6378.137, day: 1, refraction: 34 / 60 },
  moon: { body: Body.Moon, radius: 1737.4, day: 29.53, refraction: 0 },
  mars: { body: Body.Mars, radius: 3389.5, day: 1.0275, refraction: 0 },
};

export interface Observer {
  world: WorldName;
  latitude: number;
  /** Eastwards. */
  longitude: number;
  /** Milliseconds since 1970, in UTC. */
  time: number;
}

/** astronomy-engine stores its matrices by columns. */
export const rowsOf = ({ rot }: RotationMatrix): Rotation => inverseOf(rot as Rotation);
export const vectorOf = ({ x, y, z }: { x: number; y: number; z: number }): Vector => [x, y, z];

/** North, east and up, in ICRS. It mirrors, because azimuth runs clockwise. */
export function horizonAxes({ world, latitude, longitude, time }: Observer): Rotation {
  const date = MakeTime(new Date(time));
  if (world === "earth") {
    const [north, west, up] = rowsOf(Rotation_EQJ_HOR(date, new EarthPlace(latitude, longitude, 0)));
    return [north, scaled(west, -1), up];
  }
  const { north, spin } = RotationAxis(WORLDS[world].body, date);
  // The IAU counts the spin from where the body's equator rises through that of ICRS.
  const pole = vectorOf(north);
  const node = unitOf(crossProduct([0, 0, 1], pole));
  const [up, east, northward] = inTurn([node, crossProduct(pole, node), pole], centringOn(spin + longitude, latitude));
  return [northward, east, up];
}

/** From the centre of the observer's world, in AU. */
export function observerOffset(observer: Observer): Vector {
  const { world, latitude, longitude, time } = observer;
  return world === "earth"
    ? vectorOf(ObserverVector(new Date(time), new EarthPlace(latitude, longitude, 0), false))
    : scaled(horizonAxes(observer)[2], WORLDS[world].radius / KILOMETRES_PER_AU);
}
