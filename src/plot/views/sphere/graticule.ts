import { least } from "d3-array";
import type { Interval } from "../../../model/transform.ts";
import { anglesOf, RADIANS, unitVector } from "../../../sphere/vector.ts";
import { LABEL_GAP } from "../../drawing/axis.ts";
import type { LabelPlacer } from "../../drawing/label-placer.ts";
import type { Mark, Point, Rect, Size, TextMark } from "../../drawing/marks.ts";
import { centreOf, contains, distanceBetween, inset, polyline, simplified } from "../../drawing/marks.ts";
import { angleStep, anglesIn, DEGREES } from "../../scales/angle-ticks.ts";
import { multiples } from "../../scales/number-ticks.ts";
import type { Sight } from "../../spaces/sight.ts";
import type { SphereSpace } from "../../spaces/sphere-space.ts";
import type { Run } from "../../spaces/trace-curve.ts";
import { cutToFrame, evenKnots, traceCurve } from "../../spaces/trace-curve.ts";
import type { Notation } from "./frame-styles.ts";

const LINE_SPACING = 70;
const KNOTS = 48;
const EDGE_PROBES = 16;

export interface GridLine {
  meridian: boolean;
  label: string;
  /** Cut to the frame. */
  runs: Point[][];
}

/** Knots that keep clear of the projection's cut, on which a point could fall to either side. */
const knotsOver = ([from, to]: Interval): number[] => evenKnots(from + 1e-7, to - 1e-7, KNOTS);

export function traceParallel(space: SphereSpace, frame: Rect, { longitudes }: Sight, latitude: number): Run[] {
  return traceCurve((longitude) => space.toPage([longitude, latitude]), knotsOver(longitudes), frame);
}

export function gridLinesOf(space: SphereSpace, frame: Rect, sight: Sight, notation: Notation): GridLine[] {
  const { longitudes, latitudes, pixelsPerDegree } = sight;
  const round = longitudes[1] - longitudes[0] >= 360;
  const latitudeStep = Math.min(30, angleStep(DEGREES, LINE_SPACING / pixelsPerDegree));
  const narrowing = Math.cos(anglesOf(sight.centre)[1] * RADIANS);
  const least = (1.15 * LINE_SPACING) / pixelsPerDegree;
  const step = angleStep(
    notation.unit,
    round
      ? Math.min(45, Math.max(sight.radius < 180 && narrowing < 0.3 ? 30 : 15, least))
      : Math.min(30, least / narrowing),
  );
  const line = (meridian: boolean, label: string, runs: Run[]): GridLine => ({
    meridian,
    label,
    runs: runs.flatMap(({ points }) => cutToFrame(points, frame)),
  });
  return [
    ...multiples(latitudes, latitudeStep)
      .filter((latitude) => Math.abs(latitude) < 90)
      .map((latitude) =>
        line(false, notation.latitude(latitude, latitudeStep), traceParallel(space, frame, sight, latitude)),
      ),
    ...anglesIn(longitudes, step).map((longitude) =>
      line(
        true,
        notation.longitude(longitude, step),
        traceCurve((latitude) => space.toPage([longitude + 1e-9, latitude]), knotsOver(latitudes), frame),
      ),
    ),
  ];
}

/** The way out of the map from a point on its edge; undefined within it. */
function outwardAt(space: SphereSpace, frame: Rect, [x, y]: Point): Point | undefined {
  let [sumX, sumY] = [0, 0];
  for (let i = 0; i < EDGE_PROBES; i++) {
    const [dx, dy] = unitVector((360 * (i + 0.5)) / EDGE_PROBES, 0);
    const probe: Point = [x + 2 * dx, y + 2 * dy];
    if (!contains(frame, probe) || !space.directionAt(probe)) [sumX, sumY] = [sumX + dx, sumY + dy];
  }
  const length = Math.hypot(sumX, sumY);
  return length > 1 ? [sumX / length, sumY / length] : undefined;
}

export interface GridStyle {
  line: string;
  label: string;
  /** For labels within the map. */
  inline: string;
  halo: string;
  /** An axis along the equator names the meridians. */
  meridians: boolean;
  /** Labels go outside the map where they can. */
  outside: boolean;
}

/** Places beyond a line's ends: on the left for a parallel and at the bottom for a meridian, if it gets there. */
function endPlaces(space: SphereSpace, frame: Rect, { meridian, runs }: GridLine, size: Size): Point[] {
  const poles = [90, -90].map((latitude) =>
    [0, 90].map((longitude) => space.toPage([longitude, latitude - 1e-7 * latitude])),
  );
  // A pole that is a point on the page, not a line, is where all meridians end.
  const hubs = poles.flatMap(([a, b]) =>
    a && b && distanceBetween(a, b) < 3 && contains(inset(frame, -2), a) ? [a] : [],
  );
  const ends = runs
    .flatMap((run) => [run[0], run[run.length - 1]])
    .filter((end) => hubs.every((hub) => distanceBetween(hub, end) > 6));
  return ends
    .flatMap((end) => {
      const normal = outwardAt(space, frame, end);
      if (!normal) return [];
      const merit = meridian ? normal[1] : -normal[0];
      const reach = LABEL_GAP + (Math.abs(normal[0]) * size.width + Math.abs(normal[1]) * size.height) / 2;
      const at: Point = [end[0] + normal[0] * reach, end[1] + normal[1] * reach];
      return merit > 0.15 || (meridian && hubs.length === 1) ? [{ at, merit }] : [];
    })
    .sort((a, b) => b.merit - a.merit)
    .map(({ at }) => at);
}

/** Beside the line's point that is nearest to the middle of the frame. */
function inlinePlaces(frame: Rect, { meridian, runs }: GridLine, { width, height }: Size): Point[] {
  const middle = centreOf(frame);
  const nearest = least(
    runs.flat(),
    (point) =>
      distanceBetween(point, middle) +
      (meridian ? 3 * Math.abs(point[1] - middle[1]) : 3 * Math.abs(point[0] - middle[0])),
  );
  return nearest
    ? [-1, 1].map((side): Point => [nearest[0] + (meridian ? 0 : width / 2 + 3), nearest[1] + side * (height / 2 + 3)])
    : [];
}

export function gridMarks(
  space: SphereSpace,
  frame: Rect,
  lines: GridLine[],
  style: GridStyle,
  placer: LabelPlacer,
): Mark[] {
  const { measure, theme } = placer.pen;
  const size = theme.fontSize - 1;
  const named = lines.filter(({ meridian, runs }) => runs.length && (style.meridians || !meridian));
  const boxOf = ({ label }: GridLine): Size => ({ width: measure(label, size), height: size });
  const ends = named.map((line) => (style.outside ? endPlaces(space, frame, line, boxOf(line)) : []));
  const labels = named.flatMap((line, i) => {
    const text = (at: Point): TextMark => ({ kind: "text", text: line.label, at, size, color: style.label });
    const alike = ends.filter((_, other) => named[other].meridian === line.meridian);
    // Where some lines of its kind are labelled at the edge, one within the map would only distract.
    if (alike.filter(({ length }) => length).length >= Math.min(2, alike.length / 2))
      return placer.place(ends[i].map(text));
    return placer.place(
      inlinePlaces(frame, line, boxOf(line)).map((at) => ({ ...text(at), color: style.inline, halo: style.halo })),
      frame,
    );
  });
  const d = lines.flatMap(({ runs }) => runs.map((run) => polyline(simplified(run)))).join("");
  return [{ kind: "path", d, stroke: style.line, width: 0.7 }, ...labels];
}
