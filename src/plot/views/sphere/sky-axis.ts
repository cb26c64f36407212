import { range } from "d3-array";
import type { FrameName } from "../../../model/field.ts";
import { sightingOf } from "../../../sphere/bodies.ts";
import { frameAxes } from "../../../sphere/frames.ts";
import type { Observer } from "../../../sphere/observer.ts";
import { anglesOf, rotate, wrapDegrees } from "../../../sphere/vector.ts";
import type { Axis } from "../../drawing/axis.ts";
import type { Point, Rect } from "../../drawing/marks.ts";
import { contains, distanceBetween, inset, polyline, simplified } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import { angleStep, anglesIn, compassPoint, minorStep } from "../../scales/angle-ticks.ts";
import type { Tick } from "../../scales/number-ticks.ts";
import { MONTH_NAMES } from "../../scales/time-ticks.ts";
import type { Sight } from "../../spaces/sight.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import { cutToFrame } from "../../spaces/trace-curve.ts";
import { FRAME_STYLES, frameColor } from "./frame-styles.ts";
import { traceParallel } from "./graticule.ts";

const DAY_MILLISECONDS = 86_400_000;
const DAY_STEPS = [1, 2, 5, 10, 15];
/** Pixels between labels, by the number of their parts. */
const LABEL_SPACING = [52, 76, 104];

const sunLongitudes = new Map<number, { longitude: number; month: number; day: number }[]>();

/** Where the Sun is on the ecliptic at the start of each day of a year. */
function calendarOfSun(year: number): { longitude: number; month: number; day: number }[] {
  const longitudeAt = (time: number): number => {
    const observer = { world: "earth" as const, latitude: 90, longitude: 0, time };
    return anglesOf(rotate(frameAxes("ecliptic", observer), sightingOf("Sun", observer).direction))[0];
  };
  const known =
    sunLongitudes.get(year) ??
    range(Date.UTC(year, 0), Date.UTC(year + 1, 0), DAY_MILLISECONDS).map((time) => ({
      longitude: longitudeAt(time),
      month: new Date(time).getUTCMonth(),
      day: new Date(time).getUTCDate(),
    }));
  sunLongitudes.set(year, known);
  return known;
}

function dateTicks({ longitudes, pixelsPerDegree }: Sight, { time }: Observer): Tick[] {
  const every = DAY_STEPS.find((days) => days * pixelsPerDegree >= LABEL_SPACING[1]);
  const minor = DAY_STEPS.find((days) => days * pixelsPerDegree >= 12 && (every ?? 30) % days === 0);
  const falls = (day: number, step: number | undefined): boolean =>
    day === 1 || (step !== undefined && day % step === 0 && (step === 1 || day < 30));
  return calendarOfSun(new Date(time).getUTCFullYear()).flatMap(({ longitude, month, day }): Tick[] => {
    const value = wrapDegrees(longitude, longitudes[0]);
    if (value > longitudes[1]) return [];
    if (falls(day, every)) return [{ value, label: every ? `${MONTH_NAMES[month]} ${day}` : MONTH_NAMES[month] }];
    return falls(day, minor) ? [{ value }] : [];
  });
}

export function skyTicks(frame: FrameName, sight: Sight, observer: Observer): Tick[] {
  const { longitudes, pixelsPerDegree } = sight;
  if (frame === "ecliptic" && pixelsPerDegree < 3 * LABEL_SPACING[1]) return dateTicks(sight, observer);
  const { unit, longitude: write } = FRAME_STYLES[frame];
  const steps = LABEL_SPACING.map((spacing) => angleStep(unit, spacing / pixelsPerDegree));
  const round = steps.find((step, parts) => step >= unit.degrees / 60 ** parts) ?? steps[2];
  // The compass points must be among the labels.
  const step = frame !== "horizon" ? round : round > 15 ? 45 : round === 10 ? 15 : round === 2 ? 5 : round;
  const majors = anglesIn(longitudes, step).map((value) => ({
    value,
    label: (frame === "horizon" && compassPoint(value)) || write(value, step),
  }));
  const minors = anglesIn(longitudes, minorStep(unit, step)).filter(
    (value) => Math.abs(value / step - Math.round(value / step)) > 0.01,
  );
  return [...majors.toSorted((a, b) => a.label.length - b.label.length), ...minors.map((value) => ({ value }))];
}

/** A frame's equator, with its ticks. Undefined where it is out of sight. */
export function skyAxis(
  frame: FrameName,
  space: SphereSpace,
  rect: Rect,
  sight: Sight,
  observer: Observer,
  theme: Theme,
): Axis | undefined {
  if (sight.latitudes[0] > 0 || sight.latitudes[1] < 0) return undefined;
  const runs = traceParallel(space, rect, sight, 0).flatMap(({ points }) => cutToFrame(points, rect));
  if (!runs.length) return undefined;
  const small = 0.5 / sight.pixelsPerDegree;
  const color = frameColor(frame, theme);
  const inner = inset(rect, -0.01);
  return {
    point(longitude) {
      const at = space.toPage([longitude + 1e-9, 0]);
      return at && contains(inner, at) ? at : undefined;
    },
    nudge: () => small,
    line: runs.map((run) => polyline(simplified(run))).join(""),
    ticks: skyTicks(frame, sight, observer),
    side(at) {
      const north = space.toPage([(space.fromPage(at) ?? [0])[0], small]);
      const outward: Point = [at[0] - space.origin[0], at[1] - space.origin[1]];
      // A horizon that is the rim of the map has its labels outside.
      const onRim =
        !space.directionAt([at[0] + outward[0] / 500, at[1] + outward[1] / 500]) && space.projection.kind.reach;
      return onRim
        ? outward
        : north && distanceBetween(north, at) < 20
          ? [north[0] - at[0], north[1] - at[1]]
          : [0, -1];
    },
    follow: true,
    color,
    labelColor: color,
    halo: `${theme.sky}c0`,
    width: 1.3,
  };
}
