import type { FacePixel } from "../../../sphere/healpix.ts";
import { facePixelAt, pixelCentre, pixelIndex } from "../../../sphere/healpix.ts";
import { unitVector } from "../../../sphere/vector.ts";
import type { HealpixData, HealpixLevel } from "../../data/fields/healpix-data.ts";
import { tileOf } from "../../data/fields/healpix-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { statisticsOf } from "../../paint/statistics.ts";
import type { Plotted } from "./plotted.ts";
import { basicsOf } from "./plotted.ts";

/** Where a level holds a pixel; -1 where its tile has not been read. */
function positionInLevel(level: HealpixLevel, pixel: FacePixel): number {
  if (!level.tiles) return pixelIndex(level, pixel);
  const { side, slots } = level.tiles;
  const slot = slots[tileOf(level.nside, pixel)];
  return slot < 0 ? -1 : (slot * side + (pixel[1] % side)) * side + (pixel[0] % side);
}

export function plottedHealpix(data: HealpixData): Plotted {
  const { subject, stored, overview, detail, pixels } = data;
  const pixelAt = (nside: number, point: Point): FacePixel => facePixelAt(nside, unitVector(...point));
  return {
    ...basicsOf(data),
    statistics: statisticsOf(overview.values),
    reduced: (detail ?? overview).nside < stored.nside,
    samplers: (interpolation) =>
      [overview, ...(detail ? [detail] : [])].map((level) => ({ kind: "healpix", ...level, interpolation })),
    sampleAt(point) {
      const pixel = pixelAt(stored.nside, point);
      const number = pixelIndex(stored, pixel);
      const entry = pixels ? pixels.indexOf(number) : number;
      if (entry < 0) return undefined;
      const index = selectionOf(subject.plan).map(({ start }, dim) => (dim === subject.plan.xDim ? entry : start));
      const level = [detail, overview].find(
        (candidate) => candidate?.nside === stored.nside && positionInLevel(candidate, pixel) >= 0,
      );
      return {
        ...sampleProbe(subject, index, level?.values, level ? positionInLevel(level, pixel) : 0),
        index,
        at: pixelCentre(stored.nside, pixel),
      };
    },
    valueAt: (point) => overview.values[positionInLevel(overview, pixelAt(overview.nside, point))],
    meshLines: () => [],
  };
}
