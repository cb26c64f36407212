import type { Target } from "./bodies.ts";
import type { Observer } from "./observer.ts";
import { horizonAxes, WORLDS } from "./observer.ts";
import { anglesOf, rotate } from "./vector.ts";
export const LIMBS = ["upper", "centre", "lower"] as const;

const DAY_MILLISECONDS = 86_400_000;
/** The Moon can skip a day, so the next event is looked for within two. */
export const SEARCHED_DAYS = 2;
const STEPS = 96;
const TOLERANCE_MILLISECONDS = 50;

export interface RiseRule {
  limb: (typeof LIMBS)[number];
  /** The altitude of the centre, without refraction, in place of the limb on the horizon. */
  altitude: number | null;
}

/** Times in milliseconds since 1970. */
export interface Passage {
  rise?: number;
  set?: number;
  culmination?: { time: number; altitude: number };
  /** Where it neither rises nor sets. */
  stays?: "up" | "down";
}

type Curve = (time: number) => number;

function zeroOf(curve: Curve, from: number, to: number): number {
  const below = curve(from) < 0;
  let [low, high] = [from, to];
  while (high - low > TOLERANCE_MILLISECONDS) {
    const middle = (low + high) / 2;
    if (curve(middle) < 0 === below) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

function crossings(curve: Curve, times: number[]): { time: number; rising: boolean }[] {
  const values = times.map(curve);
  return times.flatMap((time, i) =>
    i && values[i - 1] < 0 !== values[i] < 0
      ? [{ time: zeroOf(curve, times[i - 1], time), rising: values[i - 1] < 0 }]
      : [],
  );
}

/** The next rise, culmination and set after the observer's time. */
export function nextPassage(target: Target, observer: Observer, { limb, altitude }: RiseRule): Passage {
  const { day, refraction } = WORLDS[observer.world];
  const look = (time: number): { altitude: number; radius: number } => {
    const { direction, radius } = target.seenBy({ ...observer, time });
    return { altitude: anglesOf(rotate(horizonAxes({ ...observer, time }), direction))[1], radius };
  };
  const height: Curve = (time) => {
    const seen = look(time);
    return seen.altitude - (altitude ?? (LIMBS.indexOf(limb) - 1) * seen.radius - refraction);
  };
  const step = (SEARCHED_DAYS * day * DAY_MILLISECONDS) / STEPS;
  const times = Array.from({ length: STEPS + 1 }, (_, i) => observer.time + i * step);
  // Between two turning points the height crosses zero at most once, so even a graze is found.
  const turns = crossings((time) => height(time + step / 60) - height(time - step / 60), times);
  const events = crossings(height, [times[0], ...turns.map(({ time }) => time), times[STEPS]]);
  const top = turns.find(({ rising }) => !rising)?.time;
  return {
    rise: events.find(({ rising }) => rising)?.time,
    set: events.find(({ rising }) => !rising)?.time,
    culmination: top === undefined ? undefined : { time: top, altitude: look(top).altitude },
    stays: events.length ? undefined : height(observer.time) < 0 ? "down" : "up",
  };
}

export const isoSecond = (time: number): string =>
  new Date(Math.round(time / 1000) * 1000).toISOString().replace(".000", "");

/** Why there is no rise and no set. */
export function stayingText({ name }: Target, { stays }: Passage, { altitude }: RiseRule): string | undefined {
  if (!stays) return undefined;
  const subject = ["Sun", "Moon", "Earth"].includes(name) ? `the ${name}` : name;
  const text = `${subject} stays ${stays === "up" ? "above" : "below"} ${altitude === null ? "the horizon" : `${altitude}°`}`;
  return name === "Sun" && altitude === null ? `polar ${stays === "up" ? "day" : "night"}: ${text}` : text;
}
