import { least, range } from "d3-array";
import { UsageError } from "../../../model/errors.ts";
import { RADIANS } from "../../../sphere/vector.ts";
import type { LayerView } from "../../document/view.ts";
import { callout, Occupancy } from "../../drawing/callouts.ts";
import type { Rgba } from "../../drawing/color.ts";
import { cssOf, rgbaOf } from "../../drawing/color.ts";
import type { Legend, LegendEntry } from "../../drawing/legend.ts";
import { entryLegend } from "../../drawing/legend.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import { contains, distanceBetween, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Site } from "../../figure/layout.ts";
import type { Probe, StrokeLayer } from "../../figure/picture.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { type CurveStyle, curveStyle } from "../../layers/fields/curve-style.ts";
import { formatNumber } from "../../scales/format.ts";
import type { PolarSpace } from "../../spaces/polar-space.ts";
import type { PolarCurve } from "./curves.ts";
import type { Rings } from "./measure.ts";
import { bandRings, measuresOf, ringsOf } from "./measure.ts";

const FILL_OPACITY = 77;
const CALLOUT_ANCHORS = 40;
const PROBE_REACH = 30;

export function pointsOfRun(run: Float64Array): Point[] {
  return Array.from({ length: run.length / 2 }, (_, i) => [run[2 * i], run[2 * i + 1]]);
}

/** The curves of a polar plot: their lines, fills, callouts and measures. */
export class CurvePlot {
  private readonly styles: CurveStyle[];
  private readonly banded: boolean;

  constructor(
    private readonly figure: Figure,
    private readonly curves: PolarCurve[],
    styling: LayerView,
  ) {
    const { view, canvas } = figure;
    this.styles = curves.map(({ label }, i) => curveStyle(styling, canvas.pen.theme, label, i, curves.length));
    this.banded = view.fillBetween && curves.length > 0;
    if (this.banded && curves.length < 2)
      throw new UsageError("a band is filled between two curves, but there is only one");
  }

  /** The lengths, and the areas that are filled. */
  key(): Legend | undefined {
    const { view, canvas } = this.figure;
    if (canvas.bare || view.legend === "none" || !this.curves.length) return undefined;
    const evenOdd = view.fillRule === "even-odd";
    const entries = this.curves.map((curve, i): LegendEntry => {
      const measures = measuresOf([curve], evenOdd);
      const area = measures && view.fill ? `, area ${formatNumber(measures.area, 4)}` : "";
      return {
        ...this.styles[i],
        label: measures
          ? `length ${formatNumber(measures.length, 4)}${area}`
          : curve.bounded
            ? curve.label
            : "unbounded",
      };
    });
    const band = this.banded ? measuresOf(this.curves.slice(0, 2), evenOdd) : undefined;
    return entryLegend(
      canvas.pen,
      [...entries, ...(band ? [{ label: `band, area ${formatNumber(band.area, 4)}`, color: this.fillColor(0) }] : [])],
      "bottom",
    );
  }

  /** Adds fills and callouts to the figure, and returns the lines. */
  draw({ frame, outline }: Site, space: PolarSpace): StrokeLayer[] {
    const { view, canvas, underlay } = this.figure;
    const traced = this.curves.map((curve) => curve.trace(space, frame));
    const clip = canvas.bare && !view.sector && !view.rRange ? undefined : outline;
    const ringsAt = (i: number): Rings => ringsOf(traced[i], space.origin);
    const fills = [
      ...(view.fill ? traced.map((_, i) => ringsAt(i)) : []).entries(),
      ...(this.banded ? [bandRings(ringsAt(0), ringsAt(1))] : []).entries(),
    ];
    const marks = fills.map(
      ([i, rings]): Mark => ({
        kind: "path",
        d: rings.map((ring) => polyline(simplified(pointsOfRun(ring)), true)).join(""),
        fill: this.fillColor(i),
        evenOdd: view.fillRule === "even-odd",
      }),
    );
    underlay.push({ kind: "group", clip: rectPath(frame), marks: [{ kind: "group", clip, marks }] });
    if (!canvas.bare && view.legend !== "none") this.addCallouts(traced, space, frame);
    if (view.lines === "none") return [];
    const inks = Array.isArray(view.lines) ? view.lines : undefined;
    return traced.map((runs, i) => ({
      kind: "stroke",
      space,
      runs,
      clip,
      line: this.styles[i].line,
      color: inks?.[i % inks.length] ?? this.styles[i].color,
    }));
  }

  probe({ frame, describe }: Site, space: PolarSpace, point: Point): Probe | undefined {
    const found = this.curves.flatMap((curve) => {
      const near = curve.nearest(space, frame, point);
      const marker = near && space.toPage(near.at);
      return near && marker ? [{ ...near, curve, marker, distance: distanceBetween(marker, point) }] : [];
    });
    const best = least(found, ({ distance }) => distance);
    if (!best || best.distance > PROBE_REACH) return undefined;
    const {
      curve: { data, label },
      at,
      marker,
      position = 0,
    } = best;
    const place = [...(this.curves.length > 1 ? [label] : []), describe(at)[0]];
    if (!data) return { place, marker, value: `r ${formatNumber(at[1], 7)}` };
    const index = data.selection.map(
      ({ start, step }, dim) => start + (dim === data.subject.plan.xDim ? position * step : 0),
    );
    return {
      place: [...place, "r"],
      marker,
      layer: data.layer,
      ...sampleProbe(data.subject, index, data.radii, position),
    };
  }

  /** A colour that was asked for is used as it is. */
  private fillColor(i: number): string {
    const { color } = this.styles[i];
    return Array.isArray(this.figure.view.colors) ? color : cssOf(rgbaOf(color).with(3, FILL_OPACITY) as Rgba);
  }

  private addCallouts(traced: Float64Array[][], space: PolarSpace, frame: Rect): void {
    const { placer, marks, page } = this.figure;
    const lines = new Occupancy(page);
    for (const run of traced.flat()) lines.add(run);
    for (const [i, runs] of traced.entries()) {
      const step = Math.ceil(runs.reduce((total, { length }) => total + length / 2, 0) / CALLOUT_ANCHORS);
      const points = runs.flatMap((run) =>
        range(step >> 1, run.length / 2, step).map((k): Point => [run[2 * k], run[2 * k + 1]]),
      );
      const anchors = points
        .filter((at) => contains(frame, at) && space.fromPage(at))
        .sort((a, b) => distanceBetween(b, space.origin) - distanceBetween(a, space.origin))
        .map((at) => ({ at, heading: Math.atan2(at[1] - space.origin[1], at[0] - space.origin[0]) / RADIANS }));
      marks.push(...callout(placer, this.styles[i].label, this.styles[i].color, anchors, lines));
    }
  }
}
