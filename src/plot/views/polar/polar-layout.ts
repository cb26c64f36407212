import { DataError } from "../../../model/errors.ts";
import type { Interval } from "../../../model/transform.ts";
import { LINEAR, transformOf } from "../../../model/transform.ts";
import { RADIANS, wrapDegrees } from "../../../sphere/vector.ts";
import type { LayerData } from "../../data/layer-data.ts";
import type { Subject } from "../../data/subject/subject.ts";
import type { LayerView } from "../../document/view.ts";
import type { Point, Rect } from "../../drawing/marks.ts";
import { centreOf, inset, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Headings, Site } from "../../figure/layout.ts";
import type { Plotted } from "../../layers/fields/plotted.ts";
import { extentOf } from "../../sampling/grid.ts";
import { formatToResolution, tidy } from "../../scales/format.ts";
import { roundStep } from "../../scales/number-ticks.ts";
import { type AxisWindow, Scale } from "../../scales/scale.ts";
import { PlaneSpace } from "../../spaces/plane-space.ts";
import type { PolarShape } from "../../spaces/polar-space.ts";
import { PolarSpace } from "../../spaces/polar-space.ts";
import { evenKnots } from "../../spaces/trace-curve.ts";
import type { PolarCurve } from "./curves.ts";
import type { PolarNotation } from "./polar-axes.ts";
import { arcOf, polarAxes } from "./polar-axes.ts";

/** A decibel or log radius reaches down this many decades, unless it is told otherwise. */
const DECADES = 4;
const RIM_MARGIN = 1.03;

function radiusRange({ view, canvas }: Figure, plotted: Plotted[], curves: PolarCurve[]): Interval {
  const logarithmic = view.rScale !== "linear";
  if (view.rRange && logarithmic && Math.min(...view.rRange) <= 0)
    throw new DataError(`a ${view.rScale} scale needs radii above 0, not ${view.rRange.join(" to ")}`);
  if (view.rRange) return view.rRange;
  const [low, high] = extentOf([
    ...plotted.map(({ y }) => [Math.min(0, y.extent[0]), y.padded[1]]),
    ...curves.map(({ extent }) => extent),
  ]);
  if (!(high > low)) return logarithmic ? [0.1, 1] : [0, 1];
  const exact = canvas.bare || plotted.length > 0;
  if (logarithmic) {
    const least = Math.min(...plotted.map(({ y }) => y.minPositive), ...curves.map(({ minPositive }) => minPositive));
    if (!(high > 0)) throw new DataError(`no radius is above 0, as a ${view.rScale} scale needs`);
    return exact && plotted.length && least < high
      ? [least, high]
      : [
          Math.max(10 ** Math.floor(Math.log10(least) - 0.01), 10 ** (Math.ceil(Math.log10(high) - 1e-9) - DECADES)),
          exact ? high : 1.2 * high,
        ];
  }
  const step = roundStep([low, high], 10);
  return exact
    ? [low, high]
    : [tidy(Math.floor(low / step) * step), tidy(Math.ceil((low + (high - low) * RIM_MARGIN) / step) * step)];
}

function sectorOf({ sector }: LayerView, plotted: Plotted[]): Interval {
  const [first] = plotted;
  const tilted = first?.subject?.sweep?.compass === false;
  const [from, to] =
    sector ?? (tilted ? [Math.floor(first.x.extent[0] / 5) * 5, Math.ceil(first.x.padded[1] / 15) * 15] : [0, 360]);
  return [from, to > from ? Math.min(to, from + 360) : wrapDegrees(to, from + 1e-9)];
}

type PolarSite = Site & { space: PolarSpace };

/** Round frames. Their x and y ranges are Cartesian, in the units of a linear radius. */
export class PolarLayout {
  private readonly shape: PolarShape;
  private readonly notation: PolarNotation;
  /** The rim's x. */
  private readonly reach: number;
  readonly notes: string[];

  constructor(
    private readonly figure: Figure,
    { subjects }: LayerData,
    private readonly plotted: Plotted[],
    curves: PolarCurve[],
  ) {
    const { view } = figure;
    const [subject]: (Subject | undefined)[] = subjects;
    const domain = radiusRange(figure, plotted, curves);
    const compass = view.orientation
      ? view.orientation === "compass"
      : (subject?.sweep?.compass ?? /^(az|bearing|dir)|direction/i.test(subject?.x?.name ?? ""));
    this.shape = {
      radial: new Scale(transformOf(view.rScale === "linear" ? "linear" : "log"), domain, [view.innerRadius, 1]),
      compass,
      sector: sectorOf(view, plotted),
    };
    this.notation = {
      angles: view.angleLabels ?? (compass ? "compass" : subject ? "degrees" : "pi"),
      decibels: view.rScale === "decibel",
      units: plotted.length ? plotted[0].y.units : (subject?.y ?? subject?.field)?.units,
    };
    this.reach = view.rScale === "linear" && domain[0] === 0 ? domain[1] : 1;
    this.notes = subjects.flatMap(({ notes = [] }) => notes);
  }

  layOut(spec: Headings): PolarSite[] {
    const { view, canvas } = this.figure;
    const { fontSize } = canvas.pen.theme;
    const unit = new PolarSpace(this.shape, [0, 0], [1, 1]);
    const edge = [this.shape.radial.pixels[0], 1].flatMap((distance) =>
      evenKnots(...this.shape.sector, 360).map((angle) => unit.around(angle, distance)),
    );
    const box = [view.xRange, view.yRange].map(
      (asked, axis): Interval =>
        asked
          ? (asked.map((end) => Number(end) / this.reach) as Interval)
          : extentOf([edge.map((point) => point[axis])]),
    );
    const margins = { left: 4 * fontSize, right: 4 * fontSize, top: 2.2 * fontSize, bottom: 2.6 * fontSize };
    const zoomed = Boolean(view.xRange || view.yRange);
    const slots = this.figure.layOut({
      ...spec,
      aspect: zoomed ? undefined : (box[0][1] - box[0][0]) / (box[1][1] - box[1][0]),
      between: { width: 2 * margins.left, height: margins.bottom },
      margins: () => margins,
    });
    return slots.map(({ frame }) => this.site(frame, box));
  }

  private site(frame: Rect, box: Interval[]): PolarSite {
    const { figure, shape, notation, reach } = this;
    const { view, canvas } = figure;
    const fitting = [frame.width / (box[0][1] - box[0][0]), -frame.height / (box[1][1] - box[1][0])];
    const scale = fitting.map((pixels) =>
      canvas.bare ? pixels : Math.sign(pixels) * Math.min(...fitting.map(Math.abs)),
    ) as Point;
    const space = new PolarSpace(
      shape,
      centreOf(frame).map((at, axis) => at - (scale[axis] * (box[axis][0] + box[axis][1])) / 2) as Point,
      scale,
    );
    const [outer, inner] = [1, view.innerRadius].map((distance) =>
      distance ? simplified(arcOf(space, shape.sector, distance, frame)) : [space.origin],
    );
    const whole = shape.sector[1] - shape.sector[0] >= 360;
    const outline = whole
      ? polyline(outer, true) + (view.innerRadius ? polyline(inner.reverse(), true) : "")
      : polyline([...outer, ...inner.reverse()], true);
    if (!canvas.bare && view.frameStyle !== "none") {
      const overData = this.plotted.length > 0;
      const { grid, axes } = polarAxes(space, frame, notation, figure.placer, overData);
      (overData ? figure.marks : figure.backdrop).push(grid);
      figure.marks.push(
        {
          kind: "group",
          clip: rectPath(inset(frame, -0.6)),
          marks: [{ kind: "path", d: outline, stroke: canvas.pen.theme.rule, width: 1 }],
        },
        ...axes,
      );
    }
    const plane = PlaneSpace.over(
      frame,
      ...([0, 1].map((axis): AxisWindow => {
        const ends = axis ? [frame.y + frame.height, frame.y] : [frame.x, frame.x + frame.width];
        return {
          transform: LINEAR,
          domain: ends.map((end) => (reach * (end - space.origin[axis])) / scale[axis]) as Interval,
        };
      }) as [AxisWindow, AxisWindow]),
    );
    return {
      frame,
      space,
      outline,
      describe: ([angle, radius]) => {
        const fine = 0.1 / Math.abs(scale[0]);
        const radians = notation.angles === "pi" ? ` (${formatToResolution(angle * RADIANS, fine)} rad)` : "";
        const step = Math.abs(shape.radial.toValue(shape.radial.toPixel(radius) + fine) - radius);
        return [
          `θ ${formatToResolution(angle, fine / RADIANS)}°${radians}`,
          `r ${formatToResolution(radius, step)} ${notation.units ?? ""}`.trim(),
        ];
      },
      move({ centre, factor, shift }) {
        const [xRange, yRange] = [plane.x, plane.y].map((along, axis) =>
          along.moved(centre[axis], Math.min(...factor), shift[axis]),
        );
        return xRange && yRange ? { xRange, yRange } : {};
      },
    };
  }
}
