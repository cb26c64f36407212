import { least } from "d3-array";
import type { Interval } from "../../../model/transform.ts";
import { LINEAR } from "../../../model/transform.ts";
import { RADIANS, wrapDegrees } from "../../../sphere/vector.ts";
import type { LayerView } from "../../document/view.ts";
import type { Axis } from "../../drawing/axis.ts";
import { axisMarks } from "../../drawing/axis.ts";
import type { LabelPlacer } from "../../drawing/label-placer.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import { centreOf, contains, inset, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import { extentOf } from "../../sampling/grid.ts";
import { angleStep, anglesIn, compassPoint, DEGREES, sexagesimal } from "../../scales/angle-ticks.ts";
import { formatTogether, MINUS, tidy } from "../../scales/format.ts";
import type { Tick } from "../../scales/number-ticks.ts";
import { labelsFor, roundValues } from "../../scales/number-ticks.ts";
import type { PolarShape, PolarSpace } from "../../spaces/polar-space.ts";
import { latticeOver } from "../../spaces/space.ts";
import { cutToFrame, evenKnots, traceCurve } from "../../spaces/trace-curve.ts";

const SPOKE_SPACING = 75;
const RING_SPACING = 62;
const PI_PARTS = [4, 6, 12, 24, 60, 120, 360, 1200, 3600];
const PROBES = 16;

export interface PolarNotation {
  angles: NonNullable<LayerView["angleLabels"]>;
  decibels: boolean;
  units: string | undefined;
}

/** Such as 3π/4, for a multiple of a `parts`th of π. */
export function piFraction(count: number, parts: number): string {
  const divisor = (a: number, b: number): number => (b ? divisor(b, a % b) : a);
  const common = divisor(Math.abs(count), parts);
  const [top, bottom] = [Math.abs(count) / common, parts / common];
  return count ? `${count < 0 ? MINUS : ""}${top > 1 ? top : ""}π${bottom > 1 ? `/${bottom}` : ""}` : "0";
}

function angleTicks(
  visible: Interval,
  radiusPixels: number,
  { sector }: PolarShape,
  { angles }: PolarNotation,
): Tick[] {
  const least = SPOKE_SPACING / radiusPixels / RADIANS;
  const parts = PI_PARTS.findLast((count) => 180 / count >= least) ?? PI_PARTS[0];
  const round = Math.min(45, angleStep(DEGREES, least));
  const step =
    angles === "pi"
      ? 180 / parts
      : angles === "compass"
        ? round > 15
          ? 45
          : round === 10
            ? 15
            : round === 2
              ? 5
              : round
        : round;
  const label = (value: number): string => {
    const angle = wrapDegrees(value + 1e-9, sector[0]) - 1e-9;
    if (angles === "pi") return piFraction(Math.round(angle / step), parts);
    return (
      (angles === "compass" && compassPoint(value)) ||
      `${angle < -1e-6 ? MINUS : ""}${sexagesimal(DEGREES, angle, step)}`
    );
  };
  return anglesIn(visible, step).map((value) => ({ value, label: label(value) }));
}

function radiusTicks(
  visible: Interval,
  count: number,
  { radial }: PolarShape,
  { decibels, units }: PolarNotation,
): Tick[] {
  if (decibels) {
    const levels = roundValues(visible.map((radius) => 10 * Math.log10(radius)) as Interval, count, LINEAR);
    return formatTogether(levels).map((text, i) => ({ value: 10 ** (levels[i] / 10), label: `${text} dB` }));
  }
  const long = /^(m|met(er|re)s?)$/i.test(units ?? "") && visible[1] >= 5000;
  const values = roundValues(visible, count, radial.transform);
  const labels = labelsFor(
    values.map((value) => (long ? tidy(value / 1000) : value)),
    radial.transform,
  );
  return values.map((value, i) => ({
    value,
    label: i === values.length - 1 && units ? `${labels[i]} ${long ? "km" : units}` : labels[i],
  }));
}

/** The angles and the distances from the middle that a frame shows. */
function visibleIn(space: PolarSpace, frame: Rect): { angles: Interval; distances: Interval } {
  const { sector, radial } = space.shape;
  const bearings = latticeOver(inset(frame, -frame.width / PROBES, -frame.height / PROBES), PROBES, PROBES).map(
    (point) => space.bearingOf(point),
  );
  const [near, far] = extentOf([bearings.map(([, distance]) => distance)]);
  const around = contains(frame, space.origin);
  const [middle] = space.bearingOf(centreOf(frame));
  return {
    angles:
      around || sector[1] - sector[0] < 360
        ? sector
        : extentOf([bearings.map(([angle]) => wrapDegrees(angle, middle - 180))]),
    distances: [Math.max(radial.pixels[0], around ? 0 : near), Math.min(1, far)],
  };
}

export function arcOf(space: PolarSpace, [from, to]: Interval, distance: number, frame: Rect): Point[] {
  return traceCurve((angle) => space.around(angle, distance), evenKnots(from, to, 72), frame, true)[0]?.points ?? [];
}

/** The grid, which goes under curves, and the rim and the radial axis with their labels. */
export function polarAxes(
  space: PolarSpace,
  frame: Rect,
  notation: PolarNotation,
  placer: LabelPlacer,
  overData: boolean,
): { grid: Mark; axes: Mark[] } {
  const { shape } = space;
  const { radial, sector } = shape;
  const { rule, muted, ink, grid, background } = placer.pen.theme;
  const { angles, distances } = visibleIn(space, frame);
  const pixels = Math.abs(space.scale[0]);
  const seen = distances[1] > distances[0];
  const rings = seen
    ? radiusTicks(
        distances.map((distance) => radial.toValue(distance)) as Interval,
        Math.max(2, Math.min(10, ((distances[1] - distances[0]) * pixels) / RING_SPACING)),
        shape,
        notation,
      )
    : [];
  const [towards] = space.bearingOf(centreOf(frame));
  const rimShows = arcOf(space, angles, 1, frame).some((point) => contains(frame, point));
  // Where the rim is out of sight, a ring takes its labels.
  const rim = rimShows || !rings.length ? 1 : radial.toPixel(rings[rings.length >> 1].value);
  const spokes = seen
    ? angleTicks(angles, pixels * Math.min(rim, Math.max(0.3 * distances[1], rim)), shape, notation)
    : [];
  const inFrame = (at: Point): Point | undefined => (contains(inset(frame, -1), at) ? at : undefined);
  const whole = sector[1] - sector[0] >= 360;
  const spoke = contains(frame, space.origin)
    ? whole
      ? sector[0] + (shape.compass ? 90 : 0)
      : sector[0]
    : (least(spokes, ({ value }) => Math.abs(value - towards))?.value ?? towards);
  const [ahead, beside] = [spoke, spoke + (whole && shape.compass ? 90 : -90)].map(
    (angle) => space.around(angle, 1).map((at, axis) => at - space.origin[axis]) as Point,
  );
  const lines = [
    ...rings.map(({ value }) => arcOf(space, angles, radial.toPixel(value), frame)),
    ...spokes.map(({ value }) => distances.map((distance) => space.around(value, distance))),
  ].filter(({ length }) => length > 1);
  const halo = `${background}d8`;
  const rimAxis: Axis = {
    point: (angle) => inFrame(space.around(angle, rim)),
    nudge: () => 0.1 / pixels / RADIANS,
    ticks: spokes,
    side: ([x, y]) => [x - space.origin[0], y - space.origin[1]],
    color: rule,
    labelColor: muted,
    halo,
  };
  const radialAxis: Axis = {
    point: (value) => inFrame(space.around(spoke, radial.toPixel(value))),
    nudge: (value) => radial.toValue(radial.toPixel(value) + 0.5 / Math.hypot(...ahead)) - value,
    line: cutToFrame(
      distances.map((distance) => space.around(spoke, distance)),
      frame,
    )
      .map((piece) => polyline(piece))
      .join(""),
    ticks: rings.filter(({ value }) => !whole || radial.toPixel(value) > 1e-9).reverse(),
    side: () => beside,
    color: rule,
    labelColor: overData ? ink : muted,
    halo,
  };
  const d = lines.map((line) => polyline(simplified(line))).join("");
  return {
    grid: { kind: "group", clip: rectPath(frame), marks: [{ kind: "path", d, stroke: grid, width: 0.8 }] },
    axes: [...axisMarks(rimAxis, placer), ...axisMarks(radialAxis, placer)],
  };
}
