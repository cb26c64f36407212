import { Rotation_EQJ_ECL, Rotation_EQJ_EQD } from "astronomy-engine";
import type { FrameName } from "../model/field.ts";
import type { Observer } from "./observer.ts";
import { horizonAxes, rowsOf } from "./observer.ts";
import type { Rotation } from "./vector.ts";
import { centringOn, IDENTITY, inTurn, inverseOf, scaled } from "./vector.ts";

/** The north galactic pole in ICRS, and the galactic longitude of the north celestial pole. */
const GALACTIC_POLE = [192.8594812, 27.1282512];
const LONGITUDE_OF_NORTH = 122.9319186;

function galacticAxes(): Rotation {
  const [pole, east, north] = centringOn(GALACTIC_POLE[0], GALACTIC_POLE[1]);
  return inTurn([north, scaled(east, -1), pole], centringOn(-LONGITUDE_OF_NORTH, 0));
}

const FIXED = { equatorial: IDENTITY, ecliptic: rowsOf(Rotation_EQJ_ECL()), galactic: galacticAxes() };

/** From ICRS into a frame. */
export function frameAxes(frame: FrameName, observer: Observer): Rotation {
  if (frame === "horizon") return horizonAxes(observer);
  return frame === "equatorial-of-date" ? rowsOf(Rotation_EQJ_EQD(new Date(observer.time))) : FIXED[frame];
}

export function betweenFrames(from: FrameName, to: FrameName, observer: Observer): Rotation {
  return from === to ? IDENTITY : inTurn(inverseOf(frameAxes(from, observer)), frameAxes(to, observer));
}
