import { type Interval, reversed } from "../../model/transform.ts";
import { type AxisData, windowOf } from "../data/subject/axis-data.ts";
import type { LayerView } from "../document/view.ts";
import { type Axis, axisMarks, LABEL_GAP, TICK_LENGTH } from "../drawing/axis.ts";
import { fitLabel } from "../drawing/fit-label.ts";
import { type Point, polyline, type Rect, rectPath, type Size } from "../drawing/marks.ts";
import type { Tick } from "../scales/number-ticks.ts";
import type { AxisWindow, Scale } from "../scales/scale.ts";
import { PlaneSpace } from "../spaces/plane-space.ts";
import { axisTicks } from "./axis-ticks.ts";
import type { Figure, Margins, Slot } from "./figure.ts";
import type { Headings, Site } from "./layout.ts";
import type { Gesture } from "./picture.ts";
import { placeText } from "./probe.ts";

/** Beyond this ratio of its sides, a frame with one scale on both axes is too thin to read. */
const MAX_NATURAL_ASPECT = 4;
const TITLE_GAP = 8;
/** A low frame would get a single label, which gives no scale. */
const ROW_TICK_DENSITY = 1.6;

export interface PlanePanel extends Site {
  space: PlaneSpace;
}

/** Straight x and y axes, which several panels may share. */
export class Plane {
  readonly windows: { x: AxisWindow; y: AxisWindow };
  private readonly labels: { x: string; y: string };
  private readonly view: LayerView;

  constructor(
    private readonly figure: Figure,
    private readonly axes: { x: AxisData; y: AxisData },
    /** Distances along x and y are comparable, if their units agree. */
    private readonly spatial: boolean,
    /** For one row of a stack, whose y axis is its own. */
    private readonly row?: LayerView,
  ) {
    const view = row ?? figure.view;
    this.view = view;
    const { canvas } = figure;
    this.windows = { x: windowOf(view, "x", axes.x, canvas.bare), y: windowOf(view, "y", axes.y, canvas.bare) };
    this.labels = { x: view.xLabel ?? axes.x.label, y: view.yLabel ?? axes.y.label };
  }

  layOut(spec: Headings): PlanePanel[] {
    const { figure } = this;
    const slots = figure.layOut({ ...spec, aspect: this.aspect(), margins: (frame) => this.margins(frame) });
    const panels = slots.map((slot) => this.panel(slot));
    this.drawTitles(figure.block, slots[0].frame);
    return panels;
  }

  private aspect(): number | undefined {
    const { aspect } = this.view;
    const span = ({ domain, transform }: AxisWindow): number =>
      Math.abs(transform.forward(domain[1]) - transform.forward(domain[0]));
    const equal = span(this.windows.x) / span(this.windows.y);
    if (aspect) return aspect === "fill" ? undefined : aspect === "equal" ? equal : aspect;
    const { x, y } = this.axes;
    const geographic = [x.role, y.role].sort().join() === "latitude,longitude";
    const alike =
      geographic || (x.units === y.units && !x.time && !y.time && Boolean(x.indices) === Boolean(y.indices));
    const linear = this.windows.x.transform.kind === "linear" && this.windows.y.transform.kind === "linear";
    return this.spatial && alike && linear && Math.max(equal, 1 / equal) <= MAX_NATURAL_ASPECT ? equal : undefined;
  }

  private ticks(name: "x" | "y", { width, height }: Size): Tick[] {
    return axisTicks(
      this.figure.canvas.pen,
      this.axes[name],
      this.windows[name],
      name === "x" ? width : height * (this.row ? ROW_TICK_DENSITY : 1),
      name === "x",
    );
  }

  /** How far the tick labels reach from the frame. */
  private depths(frame: Size): { x: number; y: number } {
    const { measure, theme } = this.figure.canvas.pen;
    const size = theme.fontSize;
    const widths = this.ticks("y", frame).map(({ label = "", context }) =>
      measure(context ? `${context} ${label}` : label, size),
    );
    // Rounding up keeps the frame still while labels come and go in a pan.
    const widest = Math.ceil(Math.max(2 * size, ...widths) / size) * size;
    return {
      x: TICK_LENGTH + LABEL_GAP + (this.axes.x.time ? 2 * size + 4 : size),
      y: TICK_LENGTH + LABEL_GAP + widest,
    };
  }

  margins(frame: Size): Margins {
    const { view, canvas } = this.figure;
    if (view.frameStyle === "none") return { left: 0, top: 0, right: 0, bottom: 0 };
    const title = canvas.pen.theme.fontSize + TITLE_GAP;
    const depths = this.depths(frame);
    return {
      left: depths.y + (this.labels.y ? title : 0),
      top: 2,
      right: 6,
      bottom: depths.x + (this.labels.x ? title : 0),
    };
  }

  panel(slot: Slot): PlanePanel {
    const { frame } = slot;
    const { windows, figure } = this;
    const space = PlaneSpace.over(frame, windows.x, windows.y);
    const { x, y } = space;
    if (!figure.canvas.bare) this.drawAxes(slot, x, y);
    const move = ({ centre, factor, shift }: Gesture): Partial<LayerView> => {
      const [xRange, yRange] = [x, y].map((scale, at) => scale.moved(centre[at], factor[at], shift[at]));
      if (!xRange || !yRange) return {};
      const stored = (range: Interval, flipped: boolean): Interval => (flipped ? reversed(range) : range);
      const still = (at: number): boolean => factor[at] === 1 && shift[at] === 0;
      return {
        ...(still(0) ? {} : { xRange: stored(xRange, this.view.xReverse) }),
        ...(still(1) ? {} : { yRange: stored(yRange, this.view.yReverse) }),
      };
    };
    const describe = (point: Point): string[] => [
      placeText(this.axes.x, x, point[0]),
      placeText(this.axes.y, y, point[1]),
    ];
    return { frame, space, outline: rectPath(frame), describe, move };
  }

  private drawAxes({ frame, leftmost, lowest }: Slot, x: Scale, y: Scale): void {
    const { view, canvas, marks, placer } = this.figure;
    const { rule, muted, ink, grid, background } = canvas.pen.theme;
    const ticks = { x: this.ticks("x", frame), y: this.ticks("y", frame) };
    const [top, right, bottom] = [frame.y, frame.x + frame.width, frame.y + frame.height];
    if (view.gridLines) {
      const majors = (name: "x" | "y", scale: Scale): number[] =>
        ticks[name].flatMap(({ value, label }) => (label ? [scale.toPixel(value)] : []));
      const lines = [
        ...majors("x", x).map((at) =>
          polyline([
            [at, top],
            [at, bottom],
          ]),
        ),
        ...majors("y", y).map((at) =>
          polyline([
            [frame.x, at],
            [right, at],
          ]),
        ),
      ];
      marks.push({ kind: "path", d: lines.join(""), stroke: grid, width: 1, crisp: true });
    }
    if (view.frameStyle === "none") return;
    const crossing = view.frameStyle === "cross";
    if (!crossing) marks.push({ kind: "path", d: rectPath(frame), stroke: rule, width: 1, crisp: true });
    const zero = (scale: Scale, low: number, high: number): number | undefined =>
      crossing && scale.toPixel(0) > low && scale.toPixel(0) < high ? scale.toPixel(0) : undefined;
    const [originX, originY] = [zero(x, frame.x, right), zero(y, top, bottom)];
    const draw = (
      scale: Scale,
      place: (pixel: number) => Point,
      side: Point,
      along: Tick[],
      inside: boolean,
      labelled: boolean,
    ): void => {
      const axis: Axis = {
        point: (value) => place(scale.toPixel(value)),
        nudge: (value) => scale.toValue(scale.toPixel(value) + 1) - value,
        line: crossing ? polyline(scale.pixels.map(place)) : undefined,
        ticks: along.map((tick) =>
          (labelled || inside) && !(inside && tick.value === 0) ? tick : { ...tick, label: tick.label && "" },
        ),
        side: () => side,
        color: inside ? ink : rule,
        labelColor: inside ? ink : muted,
        halo: inside ? background : undefined,
        crisp: true,
      };
      marks.push(...axisMarks(axis, placer));
    };
    draw(x, (pixel) => [pixel, originY ?? bottom], [0, 1], ticks.x, originY !== undefined, lowest);
    draw(y, (pixel) => [originX ?? frame.x, pixel], [-1, 0], ticks.y, originX !== undefined, leftmost);
  }

  /** `block` is what the titles stand beside. Several frames can line theirs up by a common `left` margin. */
  drawTitles(block: Rect, frame: Size, { x = true, left = this.margins(frame).left } = {}): void {
    const { canvas, marks, placer } = this.figure;
    if (canvas.bare || this.view.frameStyle === "none") return;
    const { fontSize: size, ink: color } = canvas.pen.theme;
    const depths = this.depths(frame);
    const offset = TITLE_GAP + size / 2;
    const title = (label: string, length: number, at: Point, angle: number): void => {
      if (label)
        marks.push(
          ...placer.place({
            kind: "text",
            text: fitLabel(canvas.pen, label, length + 2 * size, size),
            at,
            size,
            color,
            angle,
          }),
        );
    };
    if (x)
      title(this.labels.x, block.width, [block.x + block.width / 2, block.y + block.height + depths.x + offset], 0);
    title(this.labels.y, block.height, [block.x - left + size / 2, block.y + block.height / 2], -90);
  }
}
