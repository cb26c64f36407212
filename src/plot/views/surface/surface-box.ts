import { greatest, least } from "d3-array";
import type { Rotation, Vector } from "../../../sphere/vector.ts";
import { centringOn, plus, rotate, scaled } from "../../../sphere/vector.ts";
import type { AxisData } from "../../data/subject/axis-data.ts";
import { axisMarks, uprightAngle } from "../../drawing/axis.ts";
import type { LabelPlacer } from "../../drawing/label-placer.ts";
import type { Mark, Point, Rect, TextMark } from "../../drawing/marks.ts";
import { centreOf, distanceBetween, fitText, polyline } from "../../drawing/marks.ts";
import { axisTicks } from "../../figure/axis-ticks.ts";
import { type AxisWindow, Scale } from "../../scales/scale.ts";
import type { Placing } from "../../spaces/space.ts";
import { pointBetween } from "../../spaces/space.ts";
import { evenKnots } from "../../spaces/trace-curve.ts";
/** A surface stands in a box that spans -1 to 1 along x and y, and this far above and below its middle. */
export const HALF_HEIGHT = 0.55;

const MARCHING_STEPS = 400;
const EVERY_SIDE = [-1, 1];

/** The box of a surface as a camera sees it, without perspective. */
export class SurfaceBox implements Placing {
  /** To right, up and towards the viewer. */
  readonly rotation: Rotation;
  readonly origin: Point;
  readonly scale: Point;

  constructor([azimuth, elevation]: Point, zoom: number, frame: Rect) {
    const [towards, right, up] = centringOn(azimuth - 90, elevation);
    this.rotation = [right, up, towards];
    // The same size from every side, so that the box does not swell and shrink as it turns.
    const tall = Math.SQRT2 * Math.abs(towards[2]) + HALF_HEIGHT * Math.abs(up[2]);
    const size = zoom * Math.min(frame.width / (2 * Math.SQRT2), frame.height / (2 * Math.max(1.15, tall)));
    this.origin = centreOf(frame);
    this.scale = [size, -size];
  }

  toPage(point: Vector): Point {
    const [x, y] = rotate(this.rotation, point);
    return [this.origin[0] + x * this.scale[0], this.origin[1] + y * this.scale[1]];
  }

  /** The x and y where the line of sight through a pixel first meets the heights. */
  hit(pixel: Point, heightAt: (point: Point) => number): Point | undefined {
    const [right, up, towards] = this.rotation;
    const start = plus(
      scaled(right, (pixel[0] - this.origin[0]) / this.scale[0]),
      up,
      (pixel[1] - this.origin[1]) / this.scale[1],
    );
    const clearance = (depth: number): number => {
      const [x, y, z] = plus(start, towards, depth);
      return Math.max(Math.abs(x), Math.abs(y)) <= 1 ? z - heightAt([x, y]) : Number.NaN;
    };
    const depths = evenKnots(1.6, -1.6, MARCHING_STEPS);
    const gaps = depths.map(clearance);
    const i = gaps.findIndex((gap, k) => gap * gaps[k + 1] <= 0);
    if (i < 0) return undefined;
    const [x, y] = plus(
      start,
      towards,
      depths[i] + (depths[i + 1] - depths[i]) * (gaps[i] / (gaps[i] - gaps[i + 1]) || 0),
    );
    return [x, y];
  }
}

export interface BoxAxis {
  label: string;
  data: AxisData;
  window: AxisWindow;
}

/** The three far walls with their grids, and an axis along a near edge of each direction. */
export function boxMarks(box: SurfaceBox, axes: BoxAxis[], placer: LabelPlacer): { walls: Mark[]; labels: Mark[] } {
  const { pen } = placer;
  const { frame: wall, grid, rule, muted, ink, fontSize: size } = pen.theme;
  const halves = [1, 1, HALF_HEIGHT];
  const far = box.rotation[2].map((part, axis) => (part > 0 ? -1 : 1) * halves[axis]) as Vector;
  const at = (base: Vector, axis: number, value: number): Vector => base.with(axis, value) as Vector;
  const path = (points: Vector[], closed = false): string =>
    polyline(
      points.map((point) => box.toPage(point)),
      closed,
    );
  const walls = [0, 1, 2].map((normal): Mark => {
    const [a, b] = [(normal + 1) % 3, (normal + 2) % 3];
    const corners = [far, at(far, a, -far[a]), at(at(far, a, -far[a]), b, -far[b]), at(far, b, -far[b])];
    return { kind: "path", d: path(corners, true), fill: wall, stroke: rule, width: 0.7 };
  });
  const sides = [at(far, 0, -far[0]), at(far, 1, -far[1])];
  const edges = [sides[1], sides[0], least(sides, (corner) => box.toPage(corner)[0]) as Vector];
  const labels = axes.flatMap(({ label, data, window }, axis) => {
    const scale = new Scale(window.transform, window.domain, [-halves[axis], halves[axis]]);
    const point = (value: number): Point => box.toPage(at(edges[axis], axis, scale.toPixel(value)));
    const [from, to] = window.domain.map(point);
    const length = distanceBetween(from, to);
    if (length < 3 * size) return [];
    const ticks = axisTicks(pen, data, window, length * 1.7, axis < 2).filter((tick) => tick.label);
    const lines = ticks.map(({ value }) => {
      const corner = at(far, axis, scale.toPixel(value));
      const [a, b] = [(axis + 1) % 3, (axis + 2) % 3];
      return path([at(corner, a, -far[a]), corner, at(corner, b, -far[b])]);
    });
    walls.push({ kind: "path", d: lines.join(""), stroke: grid, width: 0.7 });
    const middle = pointBetween(from, to, 0.5);
    const normals = EVERY_SIDE.map(
      (side): Point => [(side * (from[1] - to[1])) / length, (side * (to[0] - from[0])) / length],
    );
    const outward = greatest(
      normals,
      ([x, y]) => x * (middle[0] - box.origin[0]) + y * (middle[1] - box.origin[1]),
    ) as Point;
    const marks = axisMarks(
      {
        point,
        nudge: (value) => scale.toValue(scale.toPixel(value) + 0.01) - value,
        ticks,
        side: () => outward,
        color: rule,
        labelColor: muted,
      },
      placer,
    );
    const titles = [2.8, 3.6, 4.4, 5.4, 6.6].map(
      (gap): TextMark => ({
        kind: "text",
        text: fitText(pen, label, length * 1.3, size),
        size,
        color: ink,
        at: [middle[0] + outward[0] * gap * size, middle[1] + outward[1] * gap * size],
        angle: axis < 2 ? uprightAngle([to[0] - from[0], to[1] - from[1]]) : -90,
      }),
    );
    return [...marks, ...(label ? placer.place(titles) : [])];
  });
  return { walls, labels };
}
