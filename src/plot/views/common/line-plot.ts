import { median } from "d3-array";
import { along, ascending, type Interval, needsPositive, widened } from "../../../model/transform.ts";
import type { Series } from "../../../reader/protocol.ts";
import type { Curve } from "../../data/series/line-data.ts";
import { type AxisData, axisOver, windowOf } from "../../data/subject/axis-data.ts";
import { heldText } from "../../data/subject/subject.ts";
import { DASHES, type View } from "../../document/settings.ts";
import { cssOf } from "../../drawing/color.ts";
import { COLOR_MAPS, distinctColor } from "../../drawing/color-maps.ts";
import { entryLegend, type LegendEntry } from "../../drawing/legend.ts";
import { circlePath, type Mark, type Point, polyline, rectPath } from "../../drawing/marks.ts";
import type { Theme } from "../../drawing/theme.ts";
import { type Canvas, Figure } from "../../figure/figure.ts";
import type { Picture, Probe } from "../../figure/picture.ts";
import { Plane } from "../../figure/plane.ts";
import { placeText, sampleProbe } from "../../figure/probe.ts";
import { pickMarks } from "../../layers/fields/field-layers.ts";
import type { LineScene } from "../../load.ts";
import type { PlaneSpace } from "../../spaces/plane-space.ts";

const PADDING = 0.04;
/** Samples get dots once they are this many pixels apart. */
const DOT_SPACING = 14;
/** In a regular time series, a step this many times the usual one is an outage. */
const OUTAGE_RATIO = 10;

export type CurveStyle = Required<LegendEntry>;

export function curveStyle(
  { colors, lineWidths, lineDashes }: View,
  theme: Theme,
  label: string,
  i: number,
  count: number,
): CurveStyle {
  const mapped =
    typeof colors === "string" ? cssOf(COLOR_MAPS[colors].at((0.9 * i) / Math.max(1, count - 1))) : undefined;
  const color = Array.isArray(colors)
    ? colors[i % colors.length]
    : (mapped ?? (theme.monochrome ? theme.ink : distinctColor(i)));
  const dashes = lineDashes ?? (theme.monochrome ? DASHES : DASHES.slice(0, 1));
  return { label, color, line: { width: lineWidths?.[i % lineWidths.length] ?? 1.5, dash: dashes[i % dashes.length] } };
}

function outageStep({ subject, points: { x, reduced } }: Curve): number {
  if (!subject.x?.time || reduced || x.length < 10) return Number.POSITIVE_INFINITY;
  const steps = Array.from(x.subarray(1), (value, i) => Math.abs(value - x[i]));
  const usual = median(steps) ?? 0;
  const regular = steps.filter((step) => step <= 1.5 * usual).length >= 0.8 * steps.length;
  return regular && usual > 0 ? OUTAGE_RATIO * usual : Number.POSITIVE_INFINITY;
}

/** The curve's unbroken runs on the page, less the points far from the frame, which draw nothing. */
function runsOf(curve: Curve, { x, y }: PlaneSpace): Point[][] {
  const { points } = curve;
  const outage = outageStep(curve);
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

function errorBars({ x: xs, y: ys, minus, plus }: Series, { x, y }: PlaneSpace, capped: boolean): string {
  if (!minus || !plus) return "";
  return Array.from(xs, (value, i) => {
    const px = x.toPixel(value);
    const low = y.toPixel(ys[i] - minus[i]);
    // On a log scale a bar that reaches below zero runs out of the frame.
    const ends = [Number.isNaN(low) && minus[i] >= ys[i] ? y.pixels[0] : low, y.toPixel(ys[i] + plus[i])];
    if (Number.isNaN(px + ends[0] + ends[1] + y.toPixel(ys[i]))) return "";
    return (
      polyline(ends.map((py) => [px, py])) +
      (capped
        ? ends
            .map((py) =>
              polyline([
                [px - 3, py],
                [px + 3, py],
              ]),
            )
            .join("")
        : "")
    );
  }).join("");
}

function curveMarks(curve: Curve, space: PlaneSpace, { color, line }: CurveStyle): Mark[] {
  const runs = runsOf(curve, space);
  const count = runs.reduce((total, { length }) => total + length, 0);
  const sparse = !curve.points.reduced && count * DOT_SPACING < space.x.length;
  const dots = sparse ? runs.flat() : runs.flatMap((run) => (run.length === 1 ? run : []));
  return [
    { kind: "path", d: errorBars(curve.points, space, sparse), stroke: color, width: sparse ? 1 : 0.5 },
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

/** Spans the values whose x is in view, so that zooming along x fills the height again. */
function whyNoLine(curves: Curve[]): string {
  const what = curves.some(({ draft }) => draft) ? "sampled value" : "value";
  const undrawable = curves.some(({ points }) => points.undrawable);
  return undrawable ? `Every ${what} is missing, infinite or without an x` : `Every ${what} is missing`;
}

function valueAxis(view: View, curves: Curve[], [low, high]: Interval): AxisData {
  const visible = curves.map(({ points: { x, y } }) => y.filter((_, i) => x[i] >= low && x[i] <= high));
  const values = visible.some((ys) => ys.some(Number.isFinite)) ? visible : curves.map(({ points }) => points.y);
  const fields = curves.map(({ subject }) => subject.field);
  const [field] = fields;
  const units = fields.every((other) => other.units === field.units) ? field.units : undefined;
  const same = fields.every(({ path, name }) => path === field.path && name === field.name);
  const axis = axisOver(
    values,
    same ? { ...field, title: field.name.trim(), down: false, role: undefined } : { title: units ?? "" },
  );
  const { transform } = windowOf({ ...view, yRange: null }, "y", axis);
  const tips = curves.flatMap(({ points: { x, y, minus, plus } }) => {
    const reach = (errors: Float64Array, sign: number): Float64Array =>
      y.map((value, i) => (x[i] >= low && x[i] <= high ? value + sign * errors[i] : Number.NaN));
    return minus && plus ? [reach(plus, 1), ...(needsPositive(transform) ? [] : [reach(minus, -1)])] : [];
  });
  const { extent, minPositive } = axisOver([...values, ...tips], field);
  const span = widened([needsPositive(transform) ? minPositive : extent[0], extent[1]], transform);
  const padded = [along(transform, span, -PADDING), along(transform, span, 1 + PADDING)].map((end, i) =>
    Number.isFinite(end) ? end : span[i],
  );
  return { ...axis, padded: padded as Interval };
}

function probeCurves(scene: LineScene, space: PlaneSpace, [px, py]: Point): Probe | undefined {
  let best: { curve: Curve; i: number; marker: Point } | undefined;
  let least = Number.POSITIVE_INFINITY;
  for (const curve of scene.lines.curves)
    for (const [i, x] of curve.points.x.entries()) {
      const marker: Point = [space.x.toPixel(x), space.y.toPixel(curve.points.y[i])];
      // The pointer picks by x; its height only chooses between curves.
      const distance = Math.hypot(marker[0] - px, (marker[1] - py) / 8);
      if (distance < least) [best, least] = [{ curve, i, marker }, distance];
    }
  if (!best) return undefined;
  const { curve, i, marker } = best;
  const { request, points, subject } = curve;
  const index = request.y.selection.map(
    ({ start, step }, dim) => start + (dim === request.dim ? points.position[i] * step : 0),
  );
  const place = [
    placeText(scene.lines.x, space.x, points.x[i]),
    ...(scene.lines.curves.length > 1 ? [curve.label] : []),
  ];
  return { ...sampleProbe(subject, index, undefined, 0), place, marker };
}

export function composeLinePlot(view: View, scene: LineScene, canvas: Canvas): Picture {
  const { subjects, lines } = scene;
  const { curves } = lines;
  const { field } = subjects[0];
  const figure = new Figure(view, canvas);
  const y = valueAxis(view, curves, ascending(windowOf(view, "x", lines.x).domain));
  const plane = new Plane(figure, { x: lines.x, y }, false);
  const styles = curves.map(({ label }, i) => curveStyle(view, canvas.pen.theme, label, i, curves.length));
  const [base] = plane.layOut({
    title: subjects.every((subject) => subject.field.path === field.path && subject.field.name === field.name)
      ? field.title
      : "",
    subtitle: subjects.length === 1 ? heldText(subjects[0]) : "",
    captions: [""],
    legend: curves.length > 1 && view.legend !== "none" ? entryLegend(canvas.pen, styles, view.legend) : undefined,
  });
  if (!(y.extent[0] <= y.extent[1])) figure.announce(base.frame, whyNoLine(curves));
  const marks = curves.flatMap((curve, i) => curveMarks(curve, base.space, styles[i]));
  const marked = curves[0].points.position.indexOf(scene.marked ?? -1);
  if (marked >= 0)
    marks.push(...pickMarks(canvas.pen.theme, base, [curves[0].points.x[marked], curves[0].points.y[marked]]));
  const reduced = curves.some(({ points }) => points.reduced)
    ? ["reduced to the lowest and highest value in each pixel"]
    : [];
  return figure.picture(
    [
      {
        ...base,
        layers: [],
        marks: [{ kind: "group", marks, clip: rectPath(base.frame) }],
        probe: (point) => probeCurves(scene, base.space, point),
        // Until the user fixes y, it follows the values in view.
        move: ({ centre, factor, shift }) =>
          base.move(
            view.yRange || factor[0] !== factor[1]
              ? { centre, factor, shift }
              : { centre, factor: [factor[0], 1], shift: [shift[0], 0] },
          ),
      },
    ],
    [...lines.notes, ...reduced],
  );
}
