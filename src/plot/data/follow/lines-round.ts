// Lines along longitude, taken round into the turn that the lead's longitudes are of.

import { median, pairs, sort } from "d3-array";
import type { Series } from "../../../reader/protocol.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import { extentOf } from "../../sampling/grid.ts";
import type { LineData } from "../series/line-data.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { FULL_TURN, MAX_SEAM_STEPS } from "./over-plane.ts";

/** A line that does not go all the way round is broken where its two ends now face each other. */
function wrappedFrom(points: Series, west: number): Series {
  const x = points.x.map((longitude) => wrapDegrees(longitude, west));
  const order = sort(x.keys(), (point) => x[point]);
  const step = median(pairs(points.x, (a, b) => Math.abs(b - a))) ?? 0;
  const breaksAfter = (point: number, next: number): boolean =>
    Math.abs(next - point) > 1 && x[next] - x[point] > MAX_SEAM_STEPS * step;
  const kept = order.flatMap((point, at) => [
    { point, missing: false },
    ...(breaksAfter(point, order[at + 1]) ? [{ point, missing: true }] : []),
  ]);
  const inOrder = (values: Float64Array): Float64Array => Float64Array.from(kept, ({ point }) => values[point]);
  return {
    ...points,
    x: inOrder(x),
    y: Float64Array.from(kept, ({ point, missing }) => (missing ? Number.NaN : points.y[point])),
    position: inOrder(points.position),
    minus: points.minus && inOrder(points.minus),
    plus: points.plus && inOrder(points.plus),
  };
}

/** A reduced line stays as it is, since a zoom finds its detail by the order of its samples. */
export function linesTakenRound(lines: LineData, leadX: AxisData): LineData {
  const inOrder = lines.curves.every(({ points, draft }) => points.monotonic && !points.reduced && !draft);
  if (lines.x.role !== "longitude" || leadX.role !== "longitude" || !inOrder) return lines;
  const holdsLead = (start: number): boolean => start <= leadX.extent[0] && leadX.extent[1] <= start + FULL_TURN;
  const [ownWest, ownEast] = lines.x.extent;
  const west = [ownWest, 0, -FULL_TURN / 2].find(holdsLead) ?? leadX.extent[0];
  if (ownWest >= west && ownEast <= west + FULL_TURN) return lines;
  const curves = lines.curves.map((curve) => ({ ...curve, points: wrappedFrom(curve.points, west) }));
  const longitudes = curves.map(({ points }) => points.x);
  const extent = extentOf(longitudes);
  return { ...lines, curves, x: { ...lines.x, extent, padded: extent, minPositive: extentOf(longitudes, 0)[0] } };
}
