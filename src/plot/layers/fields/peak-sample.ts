import { least } from "d3-array";
import type { Peak } from "../../../summary/summary.ts";
import { distanceBetween, type Point } from "../../drawing/marks.ts";
import type { Space } from "../../spaces/space.ts";

/** In pixels. A peak is drawn about so far around its sample, which the pointer could otherwise not hit. */
const REACH = 1.25;
/** More would slow the pointer down. */
const MAX_PEAKS = 4000;

/** The peak that is drawn under a point, and its position. */
export function peakUnder(
  peaks: Peak[],
  positionOf: (peak: Peak) => Point | undefined,
  point: Point,
  space: Space,
): { peak: Peak; at: Point } | undefined {
  const pointer = peaks.length && peaks.length <= MAX_PEAKS ? space.toPage(point) : undefined;
  if (!pointer) return undefined;
  const near = peaks.flatMap((peak) => {
    const at = positionOf(peak);
    const onPage = at && space.toPage(at);
    const distance = onPage ? distanceBetween(onPage, pointer) : Number.NaN;
    return at && distance <= REACH ? [{ peak, at, distance }] : [];
  });
  return least(near, ({ distance }) => distance);
}
