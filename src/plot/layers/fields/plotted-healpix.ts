import type { FacePixel } from "../../../sphere/healpix.ts";
import { facePixelAt, facePixelOf, pixelCentre, pixelIndex } from "../../../sphere/healpix.ts";
import { cornerOf, tileOf } from "../../../sphere/healpix-tiles.ts";
import { unitVector } from "../../../sphere/vector.ts";
import type { Peak } from "../../../summary/summary.ts";
import type { HealpixData } from "../../data/fields/healpix-data.ts";
import { selectionOf } from "../../data/subject/plan.ts";
import type { Point } from "../../drawing/marks.ts";
import { sampleProbe } from "../../figure/probe.ts";
import { skipsSamples } from "../../sampling/grid.ts";
import { peaksOf } from "../../sampling/merged.ts";
import { type HealpixLevel, inTiles, mergeableTiles, mergedLevel } from "../../sampling/merged-healpix.ts";
import { peakUnder } from "./peak-sample.ts";
import type { Plotted } from "./plotted.ts";
import { basicsOf, statisticsBehind } from "./plotted.ts";

/** Where a level holds a pixel; -1 where its tile has not been read. */
function positionInLevel(level: HealpixLevel, pixel: FacePixel): number {
  if (!level.tiles) return pixelIndex(level, pixel);
  const { side, slots } = level.tiles;
  const slot = slots[tileOf(level.nside, pixel)];
  return slot < 0 ? -1 : (slot * side + (pixel[1] % side)) * side + (pixel[0] % side);
}

/** The stored pixel of a level's peak. */
function pixelOfPeak({ stored, subject }: HealpixData, level: HealpixLevel, { column, row, index }: Peak): FacePixel {
  if (index) return facePixelOf(stored, index[subject.plan.xDim ?? 0]);
  const { side, slots } = inTiles(level).tiles;
  const tile = slots.indexOf(Math.floor(row / side));
  const [left, low, face] = level.tiles ? cornerOf(level.nside, tile) : [0, 0, tile];
  return [left + column, low + (row % side), face];
}

export function plottedHealpix(data: HealpixData): Plotted {
  const { subject, stored, overview, detail, pixels, merging } = data;
  const pixelAt = (nside: number, point: Point): FacePixel => facePixelAt(nside, unitVector(...point));
  return {
    ...basicsOf(data),
    statistics: statisticsBehind(overview),
    reduced: (detail ?? overview).reduced,
    skips: skipsSamples(detail ?? overview),
    samplers: (interpolation, viewing) =>
      [overview, ...(detail ? [detail] : [])].map((level) => {
        const { nside, nested, values, tiles } = merging ? mergedLevel(level, merging, viewing) : level;
        return { kind: "healpix", nside, nested, values, tiles, interpolation };
      }),
    sampleAt(point, space) {
      const finest = detail ?? overview;
      const peaks = merging?.peaks ? peaksOf(mergeableTiles(inTiles(finest)), merging) : [];
      const lone = peakUnder(peaks, (peak) => pixelCentre(stored.nside, pixelOfPeak(data, finest, peak)), point, space);
      const pixel = lone ? pixelOfPeak(data, finest, lone.peak) : pixelAt(stored.nside, point);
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
