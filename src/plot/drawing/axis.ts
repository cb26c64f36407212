import type { Tick } from "../scales/number-ticks.ts";
import type { LabelPlacer } from "./label-placer.ts";
import { type Mark, type Point, polyline, type Rect, type TextMark } from "./marks.ts";

export const TICK_LENGTH = 5;
export const LABEL_GAP = 4;

/** A curve with ticks on it: a frame's edge, a polar rim or a great circle. */
export interface Axis {
  /** The curve at a value; undefined where it is out of sight. */
  point(value: number): Point | undefined;
  /** A small step in value, to find the curve's direction by. */
  nudge(value: number): number;
  /** The path of the curve, if it is to be drawn. */
  line?: string;
  /** In order of priority. */
  ticks: Tick[];
  /** Ticks and labels go on the side that this vector points to. */
  side(point: Point): Point;
  /** Labels turn to follow the curve, but never stand on their heads. */
  follow?: boolean;
  color: string;
  labelColor: string;
  halo?: string;
  bounds?: Rect;
  crisp?: boolean;
  width?: number;
}

/** The angle of a direction in degrees, turned half round where text along it would be upside down. */
export function uprightAngle([dx, dy]: Point): number {
  const angle = (Math.atan2(dy, dx) * 180) / Math.PI;
  return angle > 90 ? angle - 180 : angle <= -90 ? angle + 180 : angle;
}

function normalAt(axis: Axis, value: number, at: Point): Point | undefined {
  const step = axis.nudge(value);
  // Of the two neighbours take the nearer: the other may lie across a cut in the projection.
  const [direction] = [axis.point(value + step), axis.point(value - step)]
    .flatMap((near): Point[] => (near ? [[near[0] - at[0], near[1] - at[1]]] : []))
    .filter((vector) => Math.hypot(...vector) > 0)
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  if (!direction) return undefined;
  const [sideX, sideY] = axis.side(at);
  const scale = (direction[0] * sideY - direction[1] * sideX < 0 ? -1 : 1) / Math.hypot(...direction);
  return [-direction[1] * scale, direction[0] * scale];
}

export function axisMarks(axis: Axis, placer: LabelPlacer): Mark[] {
  const { measure, theme } = placer.pen;
  const size = theme.fontSize;
  const strokes: string[] = [];
  const labels: TextMark[] = [];
  for (const { value, label, context } of axis.ticks) {
    const at = axis.point(value);
    const normal = at && normalAt(axis, value, at);
    if (!at || !normal) continue;
    const out = (distance: number): Point => [at[0] + normal[0] * distance, at[1] + normal[1] * distance];
    strokes.push(polyline([at, out(label === undefined ? TICK_LENGTH / 2 : TICK_LENGTH)]));
    if (!label) continue;
    const sideways = Math.abs(normal[0]) > 0.99 && !axis.follow;
    const text = sideways && context ? `${context} ${label}` : label;
    // How far the label's centre must be from the tick for its box to clear it.
    const reach = axis.follow ? size / 2 : (Math.abs(normal[0]) * measure(text, size) + Math.abs(normal[1]) * size) / 2;
    const angle = axis.follow ? uprightAngle([normal[1], -normal[0]]) : 0;
    const mark: TextMark = {
      kind: "text",
      text,
      at: out(TICK_LENGTH + LABEL_GAP + reach),
      size,
      angle,
      color: axis.labelColor,
      halo: axis.halo,
    };
    const placed = placer.place(mark, axis.bounds);
    labels.push(...placed);
    if (placed.length && context && !sideways) {
      const shifts = [0, 1, -1].map((side) => (side * (measure(context, size) - measure(label, size))) / 2);
      labels.push(
        ...placer.place(
          shifts.map((shift) => ({ ...mark, text: context, at: [mark.at[0] + shift, mark.at[1] + size + 4] })),
        ),
      );
    }
  }
  const d = (axis.line ?? "") + strokes.join("");
  const { width = 1, halo, follow, color, crisp } = axis;
  const casing: Mark[] = follow && halo ? [{ kind: "path", d, stroke: halo, width: width + 1.6 }] : [];
  return [...casing, { kind: "path", d, stroke: color, width, crisp }, ...labels];
}
