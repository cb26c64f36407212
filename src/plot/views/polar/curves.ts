import { least } from "d3-array";
import { functionOf } from "../../../formula/evaluate.ts";
import type { Formula } from "../../../formula/parameters.ts";
import type { Interval } from "../../../model/transform.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import { RADIANS } from "../../../sphere/vector.ts";
import type { CurveData } from "../../data/series/curve-data.ts";
import { polarFormulasOf } from "../../document/formulas.ts";
import type { LayerView } from "../../document/view.ts";
import type { Point, Rect } from "../../drawing/marks.ts";
import { distanceBetween } from "../../drawing/marks.ts";
import { percentile, statisticsOf } from "../../paint/statistics.ts";
import { extentOf } from "../../sampling/grid.ts";
import { PolarSpace } from "../../spaces/polar-space.ts";
import type { Run } from "../../spaces/trace-curve.ts";
import { evenKnots, traceCurve } from "../../spaces/trace-curve.ts";

/** A formula is first sampled this many degrees apart: no round number, so that it does not lock onto the petals. */
const KNOT_DEGREES = 0.731;
const MAX_KNOTS = 50_000;
/** Radii beyond this many times the usual one are a pole's. */
const POLE_RATIO = 8;
const NEGLIGIBLE_PIXELS = 0.3;

/** A curve of a polar plot, from data or from a formula. */
export interface PolarCurve {
  label: string;
  data?: CurveData;
  /** The radii that the plot should span. */
  extent: Interval;
  minPositive: number;
  bounded: boolean;
  /** Its unbroken pieces on the page, each with x and y in turn. */
  trace(space: PolarSpace, frame: Rect): Float64Array[];
  /** Its angle and radius where it passes nearest to a point of the page, and for data, which sample that is. */
  nearest(space: PolarSpace, frame: Rect, point: Point): { at: Point; position?: number } | undefined;
}

function formulaCurve({ text, tree }: Formula, [from, to]: Interval): PolarCurve {
  const f = functionOf(tree);
  const radiusAt = (angle: number): number => f({ theta: angle * RADIANS });
  const knots = evenKnots(from, to, Math.min(MAX_KNOTS, Math.max(200, Math.ceil(Math.abs(to - from) / KNOT_DEGREES))));
  const sizes = knots.map((angle) => Math.abs(radiusAt(angle)));
  const statistics = statisticsOf(sizes);
  const usual = percentile(statistics, 85, LINEAR);
  // A peak stays as high when it is looked at closely; a pole does not.
  const peak = sizes.indexOf(statistics.max);
  const close = extentOf([
    evenKnots(knots[Math.max(0, peak - 1)], knots[Math.min(knots.length - 1, peak + 1)], 999).map((angle) =>
      Math.abs(radiusAt(angle)),
    ),
  ])[1];
  const bounded = !(
    statistics.max > POLE_RATIO * usual &&
    (close > 2 * statistics.max || statistics.max > 1e9 * usual || sizes.includes(Number.POSITIVE_INFINITY))
  );
  const runsIn = (space: PolarSpace, frame: Rect): Run[] =>
    traceCurve((angle) => space.toPage([angle, radiusAt(angle)]), knots, frame);
  return {
    label: `r = ${text.trim()}`,
    extent: [0, bounded ? Math.max(statistics.max, close) : 1.5 * usual],
    minPositive: statistics.minPositive,
    bounded,
    trace: (space, frame) => runsIn(space, frame).map(({ points }) => Float64Array.from(points.flat())),
    nearest(space, frame, point) {
      const places = runsIn(space, frame).flatMap(({ points, parameters }) =>
        points.map((at, i) => [distanceBetween(at, point), parameters[i]]),
      );
      const [, angle] = least(places, ([distance]) => distance) ?? [];
      return angle === undefined ? undefined : { at: [angle, radiusAt(angle)] };
    },
  };
}

const placed = new WeakMap<FloatArray, Map<string, Float64Array>>();

/** The samples where the rim is the unit circle. They are kept, so that a pan costs no sine. */
function inUnitCircle({ angles, radii, subject }: CurveData, { shape }: PolarSpace): Float64Array {
  const key = JSON.stringify([shape, subject.x]);
  const kept = placed.get(radii) ?? new Map<string, Float64Array>();
  let points = kept.get(key);
  if (!points) {
    const unit = new PolarSpace(shape, [0, 0], [1, 1]);
    points = new Float64Array(2 * radii.length).fill(Number.NaN);
    for (let i = 0; i < radii.length; i++) {
      const point = unit.toPage([angles[i], radii[i]]);
      if (point) [points[2 * i], points[2 * i + 1]] = point;
    }
    placed.set(radii, new Map([...[...kept].slice(-1), [key, points]]));
  }
  return points;
}

function traceData(data: CurveData, space: PolarSpace): Float64Array[] {
  const { origin, scale } = space;
  const points = inUnitCircle(data, space);
  const page = new Float64Array(points.length + 2);
  const runs: Float64Array[] = [];
  let [start, end] = [0, 0];
  for (let i = 0; i < points.length + 2 * Number(data.closed); i += 2) {
    const x = origin[0] + points[i % points.length] * scale[0];
    const y = origin[1] + points[(i + 1) % points.length] * scale[1];
    if (Number.isNaN(x)) {
      if (end > start) runs.push(page.subarray(start, end));
      start = end;
    } else if (
      end === start ||
      i >= points.length - 2 ||
      Math.abs(x - page[end - 2]) + Math.abs(y - page[end - 1]) > NEGLIGIBLE_PIXELS
    ) {
      page[end++] = x;
      page[end++] = y;
    }
  }
  // A sample on its own is a line from it to itself, which shows as a dot.
  return [...runs, page.subarray(start, end)]
    .filter(({ length }) => length)
    .map((run) => (run.length > 2 ? run : Float64Array.of(...run, ...run)));
}

function dataCurve(data: CurveData): PolarCurve {
  const { min, max, minPositive } = statisticsOf(data.radii);
  const levels = /^dB/.test(data.subject.field.units ?? "");
  return {
    label: data.label,
    data,
    extent: levels ? [min, max] : [0, Math.max(-min, max)],
    minPositive,
    bounded: true,
    trace: (space) => traceData(data, space),
    nearest(space, _, point) {
      const points = inUnitCircle(data, space);
      const [x, y] = point.map((at, axis) => (at - space.origin[axis]) / space.scale[axis]);
      let [position, best] = [-1, Number.POSITIVE_INFINITY];
      for (let i = 0; i < points.length; i += 2) {
        const square = (points[i] - x) ** 2 + (points[i + 1] - y) ** 2;
        if (square < best) [position, best] = [i / 2, square];
      }
      return position < 0 ? undefined : { at: [data.angles[position], data.radii[position]], position };
    },
  };
}

export function polarCurvesOf(view: LayerView, curves: CurveData[]): PolarCurve[] {
  const angles = (view.thetaRange?.map((end) => end / RADIANS) ?? [0, 360]) as Interval;
  return [...curves.map(dataCurve), ...polarFormulasOf(view).map((formula) => formulaCurve(formula, angles))];
}
