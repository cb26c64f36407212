// Series as lines on a plane.

import { median } from "d3-array";
import { ascending } from "../../model/transform.ts";
import type { Series } from "../../reader/protocol.ts";
import type { Curve } from "../data/series/line-data.ts";
import { circlePath, type Mark, type Point, polyline } from "../drawing/marks.ts";
import type { PlaneSpace } from "../spaces/plane-space.ts";
import type { CurveStyle } from "./fields/curve-style.ts";

type Scales = Pick<PlaneSpace, "x" | "y">;

/** Samples get dots once they are this many pixels apart. */
const DOT_SPACING = 14;
/** In a regular time series, a step this many times the usual one is an outage. */
const OUTAGE_RATIO = 10;

/** A step along x that is longer than this breaks the line. */
export function outageStep({ subject, points: { x, reduced } }: Curve): number {
  if (!subject.x?.time || reduced || x.length < 10) return Number.POSITIVE_INFINITY;
  const steps = Array.from(x.subarray(1), (value, i) => Math.abs(value - x[i]));
  const usual = median(steps) ?? 0;
  const regular = steps.filter((step) => step <= 1.5 * usual).length >= 0.8 * steps.length;
  return regular && usual > 0 ? OUTAGE_RATIO * usual : Number.POSITIVE_INFINITY;
}

/** Each sample is of another station, profile or point, so no line joins them. */
function crossesFeatures({ subject: { field }, request: { dim } }: Curve): boolean {
  const { type, feature, step, owners } = field.features ?? {};
  return dim === feature || (dim === step && !owners && (type === "point" || type === "profile"));
}

/** The curve's unbroken runs on the page, less the points far from the frame, which draw nothing. */
function runsOf(curve: Curve, { x, y }: Scales): Point[][] {
  const { points } = curve;
  const outage = crossesFeatures(curve) ? -1 : outageStep(curve);
  const [left, right] = ascending(x.pixels);
  const pixels = points.x.map((value) => x.toPixel(value));
  const sideOf = (i: number): number => (pixels[i] < left ? -1 : pixels[i] > right ? 1 : 0);
  const runs: Point[][] = [[]];
  for (const [i, px] of pixels.entries()) {
    if (sideOf(i) && sideOf(i) === sideOf(i - 1) && sideOf(i) === sideOf(i + 1)) continue;
    const py = y.toPixel(points.y[i]);
    if (Number.isNaN(px + py) || Math.abs(points.x[i] - points.x[i - 1]) > outage) runs.push([]);
    if (!Number.isNaN(px + py)) runs[runs.length - 1].push([px, py]);
  }
  return runs.filter(({ length }) => length);
}

function errorBars(
  { x: xs, y: ys, minus, plus }: Series,
  { x, y }: Scales,
  capped: boolean,
  onPage: (point: Point) => Point,
): string {
  if (!minus || !plus) return "";
  const barThrough = (points: Point[]): string => polyline(points.map(onPage));
  return Array.from(xs, (value, i) => {
    const px = x.toPixel(value);
    const low = y.toPixel(ys[i] - minus[i]);
    // On a log scale a bar that reaches below zero runs out of the frame.
    const ends = [Number.isNaN(low) && minus[i] >= ys[i] ? y.pixels[0] : low, y.toPixel(ys[i] + plus[i])];
    if (Number.isNaN(px + ends[0] + ends[1] + y.toPixel(ys[i]))) return "";
    return (
      barThrough(ends.map((py) => [px, py])) +
      (capped
        ? ends
            .map((py) =>
              barThrough([
                [px - 3, py],
                [px + 3, py],
              ]),
            )
            .join("")
        : "")
    );
  }).join("");
}

/** A profile's x runs up the page. */
export function curveMarks(curve: Curve, plane: PlaneSpace, { color, line }: CurveStyle, upright = false): Mark[] {
  const space = upright ? { x: plane.y, y: plane.x } : plane;
  const onPage = (point: Point): Point => (upright ? [point[1], point[0]] : point);
  const runs = runsOf(curve, space).map((run) => run.map(onPage));
  const count = runs.reduce((total, { length }) => total + length, 0);
  const sparse = !curve.points.reduced && count * DOT_SPACING < space.x.length;
  const dots = sparse ? runs.flat() : runs.flatMap((run) => (run.length === 1 ? run : []));
  return [
    { kind: "path", d: errorBars(curve.points, space, sparse, onPage), stroke: color, width: sparse ? 1 : 0.5 },
    {
      kind: "path",
      d: runs.map((run) => polyline(run)).join(""),
      stroke: color,
      ...line,
      width: count > space.x.length ? Math.min(1, line.width) : line.width,
    },
    { kind: "path", d: dots.map((dot) => circlePath(dot, line.width + (sparse ? 1 : 0))).join(""), fill: color },
  ];
}
