import { z } from "zod";
import type { FrameName } from "../../../model/field.ts";
import { FRAME_NAMES } from "../../../model/field.ts";
import type { Observer } from "../../../sphere/observer.ts";
import { WORLD_NAMES } from "../../../sphere/observer.ts";
import { PROJECTION_NAMES } from "../../../sphere/projections/list.ts";
import { LIMBS } from "../../../sphere/rise-set.ts";
import { parseIso } from "../../../time/iso.ts";
import type { Setting } from "../../document/setting.ts";
import {
  choice,
  finite,
  list,
  number,
  oneOf,
  optional,
  optionalChoice,
  pair,
  parseNumber,
  text,
  toggle,
  type ValuesOf,
} from "../../document/setting.ts";
import type { LayerView } from "../../document/view.ts";
export const BACKDROPS = ["stars", "names", "figures", "milky-way", "bodies", "ground"] as const;
export type Backdrop = (typeof BACKDROPS)[number];

const YEARS = [1000, 3000];

/** Milliseconds since 1970; NaN for what is no time. */
export function timeOfText(text: string): number {
  const instant = /^\d{4}-\d\d/.test(text) ? parseIso("proleptic_gregorian", text) : undefined;
  return instant ? 1000 * (instant.seconds + instant.fraction) : Number.NaN;
}

const time = z.string().refine(
  (value) => {
    const year = new Date(timeOfText(value)).getUTCFullYear();
    return year >= YEARS[0] && year <= YEARS[1];
  },
  { error: ({ input }) => `${input} is not a time such as 2030-06-21T22:00, from the year ${YEARS.join(" to ")}` },
);

const latitude = finite.refine((value) => Math.abs(value) <= 90, {
  error: ({ input }) => `the latitude ${input} is not between -90 and 90`,
});
const longitude = finite.refine((value) => Math.abs(value) <= 360, {
  error: ({ input }) => `the longitude ${input} is not between -360 and 360`,
});

function angles(
  first: z.ZodType<number>,
  second: z.ZodType<number>,
  argument: string,
  help: string,
): Setting<[number, number] | null> {
  const schema = z.tuple([first, second], `it must be two numbers, as ${argument}`) as z.ZodType<[number, number]>;
  return optional({ ...pair(finite, [0, 0], argument, help, parseNumber), schema });
}

function names<const Name extends string>(
  all: readonly Name[],
  initial: readonly Name[],
  help: string,
): Setting<Name[] | null> {
  const setting = list(oneOf(all), "list", `${help}: all, none, or some of ${all.join(", ")}`);
  return optional({
    ...setting,
    parse: (typed, previous) => (typed === "all" ? initial : setting.parse(typed.toLowerCase(), previous)),
  });
}

export const FOUR_FRAMES: FrameName[] = ["horizon", "equatorial", "ecliptic", "galactic"];

const parallels = angles(latitude, latitude, "lat,lat", "a conic projection's standard parallels");

export const OBSERVER_SETTINGS = {
  time: optional({ ...text("ISO", "the observer's time, in UTC unless it has a zone (default: now)"), schema: time }),
  location: angles(latitude, longitude, "lat,lon", "the observer's place (default: Greenwich)"),
  world: choice(WORLD_NAMES, "earth", "what the observer stands on"),
  limb: choice(LIMBS, "upper", "the part of a body that rises and sets"),
  altitude: optional(
    number(
      finite.refine((value) => Math.abs(value) <= 90, {
        error: ({ input }) => `the altitude ${input} is not between -90 and 90`,
      }),
      0,
      "degrees",
      "rise and set when the centre is this high; -6 is civil twilight",
    ),
  ),
};

export const SPHERE_SETTINGS = {
  projection: optionalChoice(PROJECTION_NAMES, "of a map or the sky"),
  center: angles(longitude, latitude, "lon,lat", "the middle of the projection, in degrees of the shown frame"),
  roll: number(finite, 0, "degrees", "turn the sphere anticlockwise about the middle"),
  shift: pair(finite, [0, 0], "x,y", "look this far beside the middle, in radii of the sphere", parseNumber),
  parallels: {
    ...parallels,
    schema: parallels.schema.refine(
      (both) => !both || (Math.abs(both[0] + both[1]) >= 1 && both.every((parallel) => Math.abs(parallel) < 90)),
      "they must not mirror each other about the equator, nor be a pole",
    ),
  },
  frame: optionalChoice(FRAME_NAMES, "the frame that the sky is shown in"),
  axes: names(FRAME_NAMES, FOUR_FRAMES, "the frames whose axes are drawn"),
  grid: names(FRAME_NAMES, FOUR_FRAMES, "the frames whose grids are drawn"),
  backdrop: names(BACKDROPS, BACKDROPS, "what the sky shows besides data"),
  find: text("name", "mark and follow a star, planet, constellation or Messier object"),
  coastlines: toggle(true, "leave out the coastlines"),
  borders: toggle(false, "draw the borders of countries"),
  graticule: toggle(true, "leave out a map's meridians and parallels"),
  ...OBSERVER_SETTINGS,
};

const GREENWICH = [51.4779, 0];

export function observerOf({ time, location, world }: Pick<LayerView, "time" | "location" | "world">): Observer {
  const [latitude, longitude] = location ?? (world === "earth" ? GREENWICH : [0, 0]);
  return { world, latitude, longitude, time: time ? timeOfText(time) : Date.now() };
}

/** Whether the view asks for something that moves with the observer. */
export function dependsOnTime({
  frame,
  dataFrame,
  axes,
  grid,
  backdrop,
}: Pick<LayerView, "frame" | "dataFrame" | "axes" | "grid" | "backdrop">): boolean {
  return [frame, dataFrame, axes, grid, backdrop]
    .flat()
    .some((name) => name === "horizon" || name === "equatorial-of-date" || name === "bodies");
}

declare module "../../document/view.ts" {
  interface PictureSettings extends ValuesOf<typeof SPHERE_SETTINGS> {}
}
