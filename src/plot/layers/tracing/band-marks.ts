import { bisectRight } from "d3-array";
import { cssOf } from "../../drawing/color.ts";
import type { Mark, Point, Rect } from "../../drawing/marks.ts";
import { inset, polyline, rectPath, simplified } from "../../drawing/marks.ts";
import type { Paint } from "../../paint/paint.ts";
import type { Raster } from "../../sampling/sampler.ts";
import { normalisedLevels } from "./isoline-marks.ts";
import { traceIsolines } from "./trace.ts";

const PAD = 5;
const GROWTH = 3;
const FAR_BELOW = -1e30;
/** With more edges than this, bands make a file that viewers choke on. */
const MAX_CROSSINGS = 400_000;

/** A margin far below every level closes each line. The values first grow into it, so that bands reach their edge. */
function padded({ data, width, height }: Raster): { values: Raster; presence: Raster } {
  const size = { width: width + 2 * PAD, height: height + 2 * PAD };
  const [values, presence] = [0, 1].map(() => new Float32Array(4 * size.width * size.height));
  for (let at = 0; at < values.length; at += 4) {
    values[at] = FAR_BELOW;
    values[at + 3] = presence[at + 3] = 1;
  }
  for (let from = 0; from < width * height; from++) {
    if (!data[4 * from + 3]) continue;
    const at = 4 * ((Math.floor(from / width) + PAD) * size.width + (from % width) + PAD);
    values[at] = Math.max(FAR_BELOW / 2, data[4 * from]);
    presence[at] = 1;
  }
  const steps = [-4, 4, -4 * size.width, 4 * size.width];
  for (let round = 0; round < GROWTH; round++) {
    const before = values.slice();
    for (let at = steps[3]; at < values.length - steps[3]; at += 4)
      if (before[at] <= FAR_BELOW)
        for (const step of steps) if (before[at + step] > FAR_BELOW) values[at] = before[at + step];
  }
  return { values: { ...size, data: values }, presence: { ...size, data: presence } };
}

/** About how often the lattice that lines are traced on meets a level. */
export function isDense({ data }: Raster, paint: Paint, stride: number): boolean {
  const levels = normalisedLevels(paint);
  let crossings = 0;
  for (let at = 4; at < data.length; at += 4)
    if (data[at + 3] && data[at - 1])
      crossings += Math.abs(bisectRight(levels, data[at]) - bisectRight(levels, data[at - 4]));
  return (2 * crossings) / stride > MAX_CROSSINGS;
}

/** A layer's bands as filled paths. `raster` covers `frame`. */
export function bandMarks(paint: Paint, raster: Raster, frame: Rect, stride: number): Mark[] {
  const { values, presence } = padded(raster);
  const toPage = ([x, y]: Point): Point => [
    frame.x + ((x - PAD) * frame.width) / raster.width,
    frame.y + frame.height - ((y - PAD) * frame.height) / raster.height,
  ];
  const pathsOf = (field: Raster, levels: number[], step: number): string[] => {
    const paths = levels.map(() => "");
    for (const { level, points } of traceIsolines(field, levels, step))
      paths[level] += polyline(simplified(points.map(toPage)), true);
    return paths;
  };
  const [clip] = pathsOf(presence, [0.5], 1);
  const atLeast = [rectPath(inset(frame, -1)), ...pathsOf(values, normalisedLevels(paint), stride)];
  // Opaque bands are stacked, which leaves no seams between them. Others must not lie over one another.
  const stacked = paint.colors.every(([, , , opacity]) => opacity === 255);
  const marks = paint.colors.flatMap((color, band): Mark[] =>
    color[3]
      ? [
          {
            kind: "path",
            d: atLeast[band] + (stacked ? "" : (atLeast[band + 1] ?? "")),
            fill: cssOf(color),
            evenOdd: true,
          },
        ]
      : [],
  );
  return clip ? [{ kind: "group", marks, clip }] : [];
}
