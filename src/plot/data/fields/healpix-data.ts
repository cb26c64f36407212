import { cross, range } from "d3-array";
import { DataError } from "../../../model/errors.ts";
import type { Healpix } from "../../../model/field.ts";
import { whole } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import { allocateLike } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { FacePixel, Pixelisation } from "../../../sphere/healpix.ts";
import { facePixelAt, isUnseen, pixelIndex } from "../../../sphere/healpix.ts";
import { unitVector } from "../../../sphere/vector.ts";
import type { Point } from "../../drawing/marks.ts";
import type { HealpixSampler } from "../../sampling/sampler.ts";
import type { LoadContext } from "../cache/context.ts";
import { DRAFT_NOTE, SLOW_ELEMENTS } from "../cache/sharpener.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { sphereAxes } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { sliceOf } from "../subject/subject.ts";

const MAX_WHOLE_NSIDE = 512;
const MAX_PARTIAL_NSIDE = 1024;
const TILE_SIDE = 256;
const DRAFT_NSIDE = 8;
const MAX_TILES = 64;
/** The side of a pixel of NSIDE 1, in degrees. */
const BASE_PIXEL = 58.6;

export type HealpixLevel = Omit<HealpixSampler, "kind" | "interpolation">;

export interface HealpixData {
  kind: "healpix";
  subject: Subject;
  x: AxisData;
  y: AxisData;
  stored: Pixelisation;
  overview: HealpixLevel & { reduced: boolean };
  detail?: HealpixLevel;
  draft?: boolean;
  /** For a partial map, each entry's pixel. */
  pixels?: FloatArray;
  notes: string[];
}

type Overview = Pick<HealpixData, "overview" | "pixels" | "draft">;

function withoutUnseen(values: FloatArray): FloatArray {
  for (let i = 0; i < values.length; i++) if (isUnseen(values[i])) values[i] = Number.NaN;
  return values;
}

export const tilesAcross = (nside: number): number => Math.ceil(nside / TILE_SIDE);

export function tileOf(nside: number, [x, y, face]: FacePixel): number {
  return (face * tilesAcross(nside) + Math.floor(y / TILE_SIDE)) * tilesAcross(nside) + Math.floor(x / TILE_SIDE);
}

/** The stored pixel that stands for one of a coarser map. */
export function storedPixel(stored: Pixelisation, nside: number, [x, y, face]: FacePixel): FacePixel {
  const finer = (at: number): number => Math.min(stored.nside - 1, Math.floor(((at + 0.5) * stored.nside) / nside));
  return [finer(x), finer(y), face];
}

async function readTile(
  reader: Reader,
  subject: Subject,
  stored: Pixelisation,
  nside: number,
  tile: number,
): Promise<FloatArray> {
  const across = tilesAcross(nside);
  const left = (tile % across) * TILE_SIDE;
  const low = (Math.floor(tile / across) % across) * TILE_SIDE;
  const face = Math.floor(tile / across ** 2);
  const indices = new Float64Array(TILE_SIDE ** 2).map((_, i) => {
    const pixel: FacePixel = [left + (i % TILE_SIDE), low + Math.floor(i / TILE_SIDE), face];
    return pixelIndex(stored, storedPixel(stored, nside, pixel));
  });
  const slice = sliceOf(subject, selectionOf(subject.plan));
  return withoutUnseen(await reader("gather", { slice, dim: subject.plan.xDim ?? 0, indices }));
}

async function joinTiles(
  nside: number,
  tiles: number[],
  valuesOf: (tile: number) => Promise<FloatArray>,
): Promise<HealpixLevel> {
  const size = TILE_SIDE ** 2;
  const slots = new Float32Array(12 * tilesAcross(nside) ** 2).fill(-1);
  let values: FloatArray = new Float32Array(0);
  for (const [slot, tile] of tiles.entries()) {
    const read = await valuesOf(tile);
    if (!slot) values = allocateLike(read, size * tiles.length) as FloatArray;
    values.set(read, slot * size);
    slots[tile] = slot;
  }
  return { nside, nested: false, values, tiles: { side: TILE_SIDE, slots } };
}

/** A map of a few pixels, to look at while a large one is read. */
async function readDraft(reader: Reader, subject: Subject, stored: Pixelisation): Promise<Overview> {
  const coarse = { nside: DRAFT_NSIDE, nested: false };
  const indices = new Float64Array(12 * DRAFT_NSIDE ** 2);
  for (const pixel of cross(
    range(DRAFT_NSIDE ** 2),
    range(12),
    (i, face): FacePixel => [i % DRAFT_NSIDE, Math.floor(i / DRAFT_NSIDE), face],
  ))
    indices[pixelIndex(coarse, pixel)] = pixelIndex(stored, storedPixel(stored, DRAFT_NSIDE, pixel));
  const read = await reader("gather", {
    slice: sliceOf(subject, selectionOf(subject.plan)),
    dim: subject.plan.xDim ?? 0,
    indices,
  });
  return { overview: { ...coarse, values: withoutUnseen(read), reduced: true }, draft: true };
}

async function readOverview(reader: Reader, subject: Subject, stored: Pixelisation): Promise<Overview> {
  const { field, plan } = subject;
  const { nside } = stored;
  const [listing, count] = [field.healpix?.indices, field.shape[plan.xDim ?? 0]];
  const pixels = listing
    ? await reader("numbers", { address: { path: listing }, raw: true, selection: [whole(count)] })
    : undefined;
  const partial = pixels && (count !== 12 * nside ** 2 || pixels.some((pixel, i) => pixel !== i));
  if (nside > MAX_WHOLE_NSIDE && !partial) {
    const faces = await joinTiles(TILE_SIDE, range(12), (tile) => readTile(reader, subject, stored, TILE_SIDE, tile));
    return { overview: { ...faces, reduced: true } };
  }
  if (nside > MAX_PARTIAL_NSIDE)
    throw new DataError(`a partial map may have an NSIDE of at most ${MAX_PARTIAL_NSIDE}, not ${nside}`);
  const read = withoutUnseen(await reader("numbers", sliceOf(subject, selectionOf(plan))));
  if (!partial) return { overview: { ...stored, values: read, reduced: false } };
  const values = (allocateLike(read, 12 * nside ** 2) as FloatArray).fill(Number.NaN);
  for (const [i, pixel] of pixels.entries()) {
    if (!(pixel >= 0 && pixel < values.length))
      throw new DataError(`${listing} has the pixel ${pixel}, which NSIDE ${nside} does not have`);
    values[pixel] = read[i];
  }
  return { overview: { ...stored, values, reduced: false }, pixels };
}

export async function loadHealpix(context: LoadContext, subject: Subject): Promise<HealpixData> {
  const { ordering } = context.view;
  const { nside, nested, stated } = subject.field.healpix as Healpix;
  const stored = { nside, nested: ordering ? ordering === "nested" : nested };
  if (stored.nested && !Number.isInteger(Math.log2(nside)))
    throw new DataError(`NSIDE is ${nside}, but NESTED order needs a power of 2`);
  const key = ["healpix", sliceOf(subject, selectionOf(subject.plan)), stored];
  const notes =
    stated || ordering ? [] : [`read as HEALPix of NSIDE ${nside} in RING order, which the file does not state`];
  const { shape, chunks, healpix } = subject.field;
  // Where every chunk holds a pixel of the draft, that is no quicker than the overview.
  const drafted = !healpix?.indices && shape[subject.plan.xDim ?? 0] > SLOW_ELEMENTS && (!chunks || !stored.nested);
  const readers = drafted ? [readDraft, readOverview] : [readOverview];
  const read = await context.inStages(
    key,
    readers.map((reading) => (reader: Reader) => reading(reader, subject, stored)),
  );
  return {
    kind: "healpix",
    subject,
    ...sphereAxes(),
    stored,
    ...read,
    notes: read.draft ? [...notes, DRAFT_NOTE] : notes,
  };
}

/** Adds the tiles under `points`, about as fine as pixels of `degrees` call for. */
export async function refineHealpix(
  context: LoadContext,
  data: HealpixData,
  points: Point[],
  degrees: number,
): Promise<HealpixData> {
  const { subject, stored, overview } = data;
  if (data.draft) return data;
  const wanted = Math.min(stored.nside, 2 ** Math.round(Math.log2(BASE_PIXEL / degrees)));
  for (let nside = wanted; nside > overview.nside; nside = 2 ** (Math.ceil(Math.log2(nside)) - 1)) {
    const tiles = [...new Set(points.map((point) => tileOf(nside, facePixelAt(nside, unitVector(...point)))))].sort(
      (a, b) => a - b,
    );
    const level = ["healpix tiles", sliceOf(subject, selectionOf(subject.plan)), stored, nside];
    if (tiles.length > MAX_TILES) continue;
    const cachedTile = (tile: number): Promise<FloatArray> => {
      context.checkpoint(tiles.indexOf(tile) / tiles.length);
      return context.remember([...level, tile], () => readTile(context.reader, subject, stored, nside, tile));
    };
    return { ...data, detail: await context.remember([...level, tiles], () => joinTiles(nside, tiles, cachedTile)) };
  }
  return data;
}
