// A HEALPix map as it is drawn at some size. Its faces or tiles, one below the other, make one grid.

import { allocateLike, type FloatArray } from "../../model/values.ts";
import { BASE_PIXEL, pixelIndex } from "../../sphere/healpix.ts";
import { pixelsPerDegree } from "../spaces/sight.ts";
import { evenFineness, type Viewing } from "./fineness.ts";
import type { Grid } from "./grid.ts";
import { type Mergeable, type Merging, mergedValues } from "./merged.ts";
import type { HealpixSampler } from "./sampler.ts";

/** A summary's peaks count their rows through the tiles. */
export type HealpixLevel = Omit<HealpixSampler, "kind" | "interpolation"> & Pick<Grid, "reduced" | "summary">;

type Tiled = HealpixLevel & Required<Pick<HealpixLevel, "tiles">>;

const FACES = Float32Array.from({ length: 12 }, (_, face) => face);

const tiledLevels = new WeakMap<HealpixLevel, Tiled>();

/** A whole map gets a tile for each face. */
export function inTiles(level: HealpixLevel): Tiled {
  if (level.tiles) return level as Tiled;
  const known = tiledLevels.get(level);
  if (known) return known;
  const { nside } = level;
  const values = allocateLike(level.values, level.values.length) as FloatArray;
  for (let face = 0, at = 0; face < 12; face++)
    for (let y = 0; y < nside; y++)
      for (let x = 0; x < nside; x++) values[at++] = level.values[pixelIndex(level, [x, y, face])];
  const tiled = { ...level, nested: false, values, tiles: { side: nside, slots: FACES } };
  tiledLevels.set(level, tiled);
  return tiled;
}

export const mergeableTiles = ({ values, tiles, summary }: Tiled): Mergeable => ({
  values,
  columns: tiles.side,
  peaks: summary?.peaks,
});

export function mergedLevel(
  level: HealpixLevel,
  merging: Merging,
  { space, frame, pixelRatio }: Viewing,
): HealpixLevel {
  if (space.kind !== "sphere") return level;
  const perPixel = level.nside / (BASE_PIXEL * pixelRatio * pixelsPerDegree(space, frame));
  if (perPixel <= 1 && !level.summary) return level;
  const tiled = inTiles(level);
  const { side } = tiled.tiles;
  const down = evenFineness(tiled.values.length / side, perPixel, (row) => row % side === 0);
  const fineness: [typeof down, typeof down] = [evenFineness(side, perPixel), down];
  return { ...tiled, values: mergedValues(level, mergeableTiles(tiled), { fineness }, merging) };
}
