// The twelve faces of a HEALPix map, cut into square tiles, and the stored pixels that lie in a coarser tile's.

import { bisectRight, range } from "d3-array";
import { type FacePixel, type Pixelisation, pixelIndex, ringStart } from "./healpix.ts";

export const TILE_SIDE = 256;

export const tilesAcross = (nside: number): number => Math.ceil(nside / TILE_SIDE);

export function tileOf(nside: number, [x, y, face]: FacePixel): number {
  return (face * tilesAcross(nside) + Math.floor(y / TILE_SIDE)) * tilesAcross(nside) + Math.floor(x / TILE_SIDE);
}

/** A tile's first pixel. */
export function cornerOf(nside: number, tile: number): FacePixel {
  const across = tilesAcross(nside);
  return [
    (tile % across) * TILE_SIDE,
    (Math.floor(tile / across) % across) * TILE_SIDE,
    Math.floor(tile / across ** 2),
  ];
}

/** Stored pixels from `first` up to `end`. */
export type Stretch = [first: number, end: number];

/** Is told of stored pixels that follow one another and lie in one cell. Cells count through the tiles, row by row. */
type Visit = (cell: number, first: number, length: number) => void;

/** How a stored map lies in some tiles of a coarser one, whose NSIDE is a multiple of a tile's side. */
export interface Tiling {
  /** Hold all the stored pixels of the tiles, and perhaps others. */
  stretches: Stretch[];
  sizeOf(cell: number): number;
  walk(stretch: Stretch, visit: Visit): void;
}

function joined(stretches: Stretch[]): Stretch[] {
  const result: Stretch[] = [];
  for (const [first, end] of stretches.toSorted((a, b) => a[0] - b[0])) {
    const last = result.at(-1);
    if (last && first <= last[1]) last[1] = Math.max(last[1], end);
    else result.push([first, end]);
  }
  return result;
}

function nestedTiling(stored: number, nside: number, tiles: number[]): Tiling {
  const size = (stored / nside) ** 2;
  const cellAt = new Int32Array(TILE_SIDE ** 2);
  for (let cell = 0; cell < cellAt.length; cell++)
    cellAt[pixelIndex({ nside: TILE_SIDE, nested: true }, [cell % TILE_SIDE, Math.floor(cell / TILE_SIDE), 0])] = cell;
  const ofTiles = tiles.map((tile): Stretch => {
    const first = size * pixelIndex({ nside, nested: true }, cornerOf(nside, tile));
    return [first, first + size * cellAt.length];
  });
  return {
    stretches: joined(ofTiles),
    sizeOf: () => size,
    walk([from, to], visit) {
      for (const [slot, [first, end]] of ofTiles.entries())
        for (let at = Math.max(from, first), stop = Math.min(to, end); at < stop; ) {
          const coarse = Math.floor((at - first) / size);
          const next = Math.min(stop, first + (coarse + 1) * size);
          visit(slot * cellAt.length + cellAt[coarse], at, next - at);
          at = next;
        }
    },
  };
}

/** A ring crosses a face along a diagonal, on which x rises and y falls. */
function ringTiling(stored: number, nside: number, tiles: number[]): Tiling {
  const edges = Int32Array.from(range(nside + 1), (coarse) => Math.ceil((coarse * stored) / nside));
  const coarseOf = Int32Array.from(range(stored), (fine) => Math.floor((fine * nside) / stored));
  const starts = range(4 * stored + 1).map((ring) => ringStart(stored, Math.max(1, ring)));
  const squares = tiles.map((tile) => {
    const [column, row, face] = cornerOf(nside, tile);
    const [left, right] = [edges[column], edges[column + TILE_SIDE]];
    const [low, high] = [edges[row], edges[row + TILE_SIDE]];
    /** On the ring r, x + y is this less r. */
    const lastSum = ((face >> 2) + 2) * stored - 1;
    const rings = [lastSum - (right + high - 2), lastSum - (left + low)];
    return { column, row, face, left, right, low, high, lastSum, rings };
  });
  const walkRing = (slot: number, ring: number, [from, to]: Stretch, visit: Visit): void => {
    const { column, row, face, left, right, low, high, lastSum } = squares[slot];
    const sum = lastSum - ring;
    const end = Math.min(right, sum - low + 1);
    let x = Math.max(left, sum - high + 1);
    let at = pixelIndex({ nside: stored, nested: false }, [x, sum - x, face]);
    while (x < end) {
      const coarseX = coarseOf[x];
      const coarseY = coarseOf[sum - x];
      const length = Math.min(edges[coarseX + 1] - x, sum - x - edges[coarseY] + 1, starts[ring + 1] - at);
      const first = Math.max(at, from);
      const stop = Math.min(at + length, to);
      if (first < stop) visit((slot * TILE_SIDE + coarseY - row) * TILE_SIDE + coarseX - column, first, stop - first);
      x += length;
      at = at + length === starts[ring + 1] ? starts[ring] : at + length;
    }
  };
  return {
    stretches: joined(squares.map(({ rings }) => [starts[rings[0]], starts[rings[1] + 1]])),
    sizeOf(cell) {
      const { column, row } = squares[Math.floor(cell / TILE_SIDE ** 2)];
      const [x, y] = [column + (cell % TILE_SIDE), row + (Math.floor(cell / TILE_SIDE) % TILE_SIDE)];
      return (edges[x + 1] - edges[x]) * (edges[y + 1] - edges[y]);
    },
    walk(stretch, visit) {
      const [first, last] = [stretch[0], stretch[1] - 1].map((pixel) => bisectRight(starts, pixel) - 1);
      for (const [slot, { rings }] of squares.entries())
        for (let ring = Math.max(first, rings[0]); ring <= Math.min(last, rings[1]); ring++)
          walkRing(slot, ring, stretch, visit);
    },
  };
}

export function tilingOf(stored: Pixelisation, nside: number, tiles: number[]): Tiling {
  return (stored.nested ? nestedTiling : ringTiling)(stored.nside, nside, tiles);
}
