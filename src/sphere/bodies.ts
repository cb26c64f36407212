import { BackdatePosition, Body } from "astronomy-engine";
import { DataError } from "../model/errors.ts";
import type { Observer, WorldName } from "./observer.ts";
import { KILOMETRES_PER_AU, observerOffset, vectorOf, WORLDS } from "./observer.ts";
import type { Vector } from "./vector.ts";
import { lengthOf, plus, RADIANS, unitOf, unitVector } from "./vector.ts";

/** Radii in kilometres. */
const BODIES = {
  Sun: 695_700,
  Moon: 1737.4,
  Earth: 6378.1,
  Mercury: 2440,
  Venus: 6052,
  Mars: 3396,
  Jupiter: 71_492,
  Saturn: 60_268,
  Uranus: 25_559,
  Neptune: 24_764,
};
export type BodyName = keyof typeof BODIES;

export interface Sighting {
  /** In ICRS. */
  direction: Vector;
  /** In degrees. */
  radius: number;
}

/** Something in the sky that has a name. */
export interface Target {
  name: string;
  seenBy(observer: Observer): Sighting;
}

/** A name with its right ascension and declination. */
export type NamedPlace = [name: string, ra: number, dec: number];

export function bodiesSeenFrom(world: WorldName): BodyName[] {
  return (Object.keys(BODIES) as BodyName[]).filter((name) => Body[name] !== WORLDS[world].body);
}

/** With light time, aberration and parallax. */
export function sightingOf(name: BodyName, observer: Observer): Sighting {
  const fromCentre = BackdatePosition(new Date(observer.time), WORLDS[observer.world].body, Body[name], true);
  const position = plus(vectorOf(fromCentre), observerOffset(observer), -1);
  return {
    direction: unitOf(position),
    radius: Math.asin(BODIES[name] / (lengthOf(position) * KILOMETRES_PER_AU)) / RADIANS,
  };
}

const folded = (name: string): string =>
  name
    .normalize("NFD")
    .replace(/[^\p{L}\d]/gu, "")
    .toLowerCase();

export function findTarget(text: string, world: WorldName, places: NamedPlace[]): Target {
  const body = bodiesSeenFrom(world).find((name) => folded(name) === folded(text));
  if (body) return { name: body, seenBy: (observer) => sightingOf(body, observer) };
  if (folded(text) === world) throw new DataError(`the observer stands on ${text}, so it is not in the sky`);
  const place = places.find(([name]) => folded(name) === folded(text));
  if (!place)
    throw new DataError(
      `"${text}" is not known; name the Sun, the Moon, a planet, a bright star, a constellation or a Messier object`,
    );
  return { name: place[0], seenBy: () => ({ direction: unitVector(place[1], place[2]), radius: 0 }) };
}
