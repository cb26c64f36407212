// One line through all panels at the pointer's time, with each curve's value there.

import { least } from "d3-array";
import { circlePath, fitText, type Mark, type Pen, type Point, polyline, rectPath } from "../../drawing/marks.ts";
import type { PlanePanel } from "../../figure/plane.ts";
import { outageStep } from "../../layers/curves.ts";
import { indexBefore } from "../../sampling/grid.ts";
import { formatNumber } from "../../scales/format.ts";
import type { Scale } from "../../scales/scale.ts";
import { formatTime } from "../../scales/time-ticks.ts";
import type { StyledCurve } from "../common/styled-curves.ts";
import type { Row } from "./rows.ts";

/** A curve has a value at the cursor if a sample lies within so many pixels, or on either side of it. */
const REACH = 4;
const LABEL_GAP = 7;

export interface PlacedRow extends Row {
  site: PlanePanel;
}

/** The point of a curve that is nearest to a place along x; none in a gap, or beyond its ends. */
function pointAt(curve: StyledCurve, scale: Scale, pixel: number): number | undefined {
  const { x, y, monotonic } = curve.points;
  const distanceTo = (point: number): number => Math.abs(scale.toPixel(x[point]) - pixel);
  const before = indexBefore(x, scale.toValue(pixel));
  const around = monotonic ? [before, before + 1] : [...x.keys()];
  const known = around.filter((point) => Number.isFinite(y[point]));
  const nearest = least(known, distanceTo);
  if (nearest === undefined) return undefined;
  const joined = monotonic && known.length === 2 && Math.abs(x[before + 1] - x[before]) <= outageStep(curve);
  return joined || distanceTo(nearest) <= REACH ? nearest : undefined;
}

function valueMarks(pen: Pen, { curves, site: { frame, space } }: PlacedRow, pixel: number): Mark[] {
  const { fontSize: size, ink, background } = pen.theme;
  const onLeft = pixel > frame.x + frame.width / 2;
  const found = curves.flatMap((curve) => {
    const point = pointAt(curve, space.x, pixel);
    return point === undefined ? [] : [{ curve, x: curve.points.x[point], y: curve.points.y[point] }];
  });
  const marks = found.flatMap(({ curve: { style, points, subject }, x, y }, line): Mark[] => {
    const at = space.toPage([x, y]);
    const dot: Mark[] = at ? [{ kind: "path", d: circlePath(at, 3), fill: style.color, stroke: background }] : [];
    // A reduced curve keeps only the extremes of the samples under a pixel.
    const value = subject.field.time
      ? formatTime(y, subject.field.time)
      : `${points.reduced ? "≈ " : ""}${formatNumber(y, 5)}`;
    const text = curves.length > 1 ? `${fitText(pen, style.label, frame.width / 4, size)}  ${value}` : value;
    const place: Point = [pixel + (onLeft ? -LABEL_GAP : LABEL_GAP), frame.y + (line + 0.8) * (size + 3)];
    return [
      ...dot,
      { kind: "text", text, at: place, size, color: ink, halo: background, anchor: onLeft ? "end" : "start" },
    ];
  });
  return [{ kind: "group", marks, clip: rectPath(frame) }];
}

export function cursorMarks(pen: Pen, rows: PlacedRow[], pixel: number): Mark[] {
  const d = rows
    .map(({ site: { frame } }) =>
      polyline([
        [pixel, frame.y],
        [pixel, frame.y + frame.height],
      ]),
    )
    .join("");
  return [
    { kind: "path", d, stroke: `${pen.theme.background}90`, width: 3 },
    { kind: "path", d, stroke: pen.theme.ink, width: 1 },
    ...rows.flatMap((row) => valueMarks(pen, row, pixel)),
  ];
}
