import { cross, range } from "d3-array";
import { DataError } from "../../../model/errors.ts";
import type { Healpix } from "../../../model/field.ts";
import { whole } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import { allocateLike } from "../../../model/values.ts";
import type { Reader } from "../../../reader/protocol.ts";
import type { FacePixel, Pixelisation } from "../../../sphere/healpix.ts";
import { BASE_PIXEL, facePixelAt, pixelIndex, withoutUnseen } from "../../../sphere/healpix.ts";
import { cornerOf, TILE_SIDE, tileOf, tilesAcross } from "../../../sphere/healpix-tiles.ts";
import { unitVector } from "../../../sphere/vector.ts";
import type { Peak, Rule } from "../../../summary/summary.ts";
import type { Point } from "../../drawing/marks.ts";
import { SAMPLE_SIZE } from "../../paint/statistics.ts";
import type { Merging } from "../../sampling/merged.ts";
import type { HealpixLevel } from "../../sampling/merged-healpix.ts";
import type { LoadContext } from "../cache/context.ts";
import { DRAFT_NOTE, SLOW_ELEMENTS } from "../cache/sharpener.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { sphereAxes } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { sliceOf } from "../subject/subject.ts";
import type { Values } from "./grid-values.ts";
import { mergingOf } from "./merging.ts";

const MAX_WHOLE_NSIDE = 512;
const MAX_PARTIAL_NSIDE = 1024;
const DRAFT_NSIDE = 8;
/** The tiles in view may hold so many pixels for each of the frame's, within these bounds. */
const SPARE = 4;
const TILE_LIMITS = [64, 512];

export interface HealpixData {
  kind: "healpix";
  subject: Subject;
  x: AxisData;
  y: AxisData;
  stored: Pixelisation;
  overview: HealpixLevel;
  detail?: HealpixLevel;
  merging?: Merging;
  draft?: boolean;
  /** For a partial map, each entry's pixel. */
  pixels?: FloatArray;
  notes: string[];
}

type Overview = Pick<HealpixData, "overview" | "pixels" | "draft">;

type Reading = Pick<HealpixData, "subject" | "stored" | "merging">;

/** Undefined where a map of `nside` is made of single stored pixels. */
const ruleFor = (stored: Pixelisation, nside: number, merging: Merging | undefined): Rule | undefined =>
  nside < stored.nside ? merging?.rule : undefined;

/** The stored pixel that stands for one of a coarser map. */
function storedPixel(stored: Pixelisation, nside: number, [x, y, face]: FacePixel): FacePixel {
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
  const [left, low, face] = cornerOf(nside, tile);
  const indices = new Float64Array(TILE_SIDE ** 2).map((_, i) => {
    const pixel: FacePixel = [left + (i % TILE_SIDE), low + Math.floor(i / TILE_SIDE), face];
    return pixelIndex(stored, storedPixel(stored, nside, pixel));
  });
  const slice = sliceOf(subject, selectionOf(subject.plan));
  return withoutUnseen(await reader("gather", { slice, dim: subject.plan.xDim ?? 0, indices }));
}

/** Of each tile that is asked for. With `picks`, the first has the statistics of all. */
async function readTiles(
  reader: Reader,
  { subject, stored, merging }: Reading,
  nside: number,
  tiles: number[],
  picks = 0,
): Promise<Values[]> {
  const rule = ruleFor(stored, nside, merging);
  if (!rule) {
    const read: Values[] = [];
    for (const tile of tiles) read.push({ values: await readTile(reader, subject, stored, nside, tile) });
    return read;
  }
  const slice = sliceOf(subject, selectionOf(subject.plan));
  const request = { slice, dim: subject.plan.xDim ?? 0, stored, nside, tiles, rule, picks };
  const { values, peaks, statistics } = await reader("healpixBlocks", request);
  return tiles.map((_, slot) => ({
    values: values.slice(slot * TILE_SIDE ** 2, (slot + 1) * TILE_SIDE ** 2),
    summary: {
      peaks: lowered(peaks, -slot).filter(({ row }) => row >= 0 && row < TILE_SIDE),
      statistics: picks && !slot ? statistics : undefined,
    },
  }));
}

const lowered = (peaks: Peak[], slots: number): Peak[] =>
  peaks.map((peak) => ({ ...peak, row: peak.row + slots * TILE_SIDE }));

function joinTiles({ stored }: Reading, nside: number, tiles: number[], read: Values[]): HealpixLevel {
  const slots = new Float32Array(12 * tilesAcross(nside) ** 2).fill(-1);
  const values = allocateLike(read[0].values, TILE_SIDE ** 2 * tiles.length) as FloatArray;
  for (const [slot, tile] of tiles.entries()) {
    values.set(read[slot].values, slot * TILE_SIDE ** 2);
    slots[tile] = slot;
  }
  const peaks = read.flatMap(({ summary }, slot) => lowered(summary?.peaks ?? [], slot));
  const summary = read[0].summary && { ...read[0].summary, peaks };
  return { nside, nested: false, values, tiles: { side: TILE_SIDE, slots }, reduced: nside < stored.nside, summary };
}

/** A map of a few pixels, to look at while a large one is read. */
async function readDraft(reader: Reader, { subject, stored }: Reading): Promise<Overview> {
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

async function readOverview(reader: Reader, reading: Reading): Promise<Overview> {
  const { subject, stored } = reading;
  const { field, plan } = subject;
  const { nside } = stored;
  const [listing, count] = [field.healpix?.indices, field.shape[plan.xDim ?? 0]];
  const pixels = listing
    ? await reader("numbers", { address: { path: listing }, raw: true, selection: [whole(count)] })
    : undefined;
  const partial = pixels && (count !== 12 * nside ** 2 || pixels.some((pixel, i) => pixel !== i));
  if (nside > MAX_WHOLE_NSIDE && !partial) {
    const faces = await readTiles(reader, reading, TILE_SIDE, range(12), SAMPLE_SIZE);
    return { overview: joinTiles(reading, TILE_SIDE, range(12), faces) };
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
  const reading = { subject, stored, merging: mergingOf(context.view, subject) };
  const rule = nside > MAX_WHOLE_NSIDE ? ruleFor(stored, TILE_SIDE, reading.merging) : undefined;
  const key = ["healpix", sliceOf(subject, selectionOf(subject.plan)), stored, rule];
  const notes =
    stated || ordering ? [] : [`read as HEALPix of NSIDE ${nside} in RING order, which the file does not state`];
  const { shape, chunks, healpix } = subject.field;
  // Where every chunk holds a pixel of the draft, that is no quicker than the overview.
  const drafted = !healpix?.indices && shape[subject.plan.xDim ?? 0] > SLOW_ELEMENTS && (!chunks || !stored.nested);
  const readers = drafted ? [readDraft, readOverview] : [readOverview];
  const read = await context.inStages(
    key,
    readers.map((stage) => (reader: Reader) => stage(reader, reading)),
  );
  if (read.draft) notes.push(DRAFT_NOTE);
  return { kind: "healpix", ...reading, ...sphereAxes(), ...read, notes };
}

async function loadLevel(
  context: LoadContext,
  data: HealpixData,
  nside: number,
  tiles: number[],
): Promise<HealpixLevel> {
  const { subject, stored, merging } = data;
  const rule = ruleFor(stored, nside, merging);
  const level = ["healpix tiles", sliceOf(subject, selectionOf(subject.plan)), stored, nside, rule];
  return context.remember([...level, tiles], async () => {
    // In RING order many tiles share their rings, so all that are new are made in one pass.
    const missing = rule ? tiles.filter((tile) => !context.remembers([...level, tile])) : [];
    const fresh = missing.length ? await readTiles(context.reader, data, nside, missing) : [];
    const read: Values[] = [];
    for (const tile of tiles) {
      if (!rule) context.checkpoint(read.length / tiles.length);
      const compute = async (): Promise<Values> =>
        fresh[missing.indexOf(tile)] ?? (await readTiles(context.reader, data, nside, [tile]))[0];
      read.push(await context.remember([...level, tile], compute));
    }
    return joinTiles(data, nside, tiles, read);
  });
}

/** Adds the tiles under `points`, about as fine as pixels of `degrees` call for. The frame has `pixels` of those. */
export async function refineHealpix(
  context: LoadContext,
  data: HealpixData,
  points: Point[],
  degrees: number,
  pixels: number,
): Promise<HealpixData> {
  const { stored, overview } = data;
  if (data.draft || !points.length) return data;
  const limit = Math.max(TILE_LIMITS[0], Math.min(TILE_LIMITS[1], (SPARE * pixels) / TILE_SIDE ** 2));
  const wanted = Math.min(stored.nside, 2 ** Math.round(Math.log2(BASE_PIXEL / degrees)));
  for (let nside = wanted; nside > overview.nside; nside = 2 ** (Math.ceil(Math.log2(nside)) - 1)) {
    const tiles = [...new Set(points.map((point) => tileOf(nside, facePixelAt(nside, unitVector(...point)))))].sort(
      (a, b) => a - b,
    );
    if (tiles.length > limit) continue;
    return { ...data, detail: await loadLevel(context, data, nside, tiles) };
  }
  return data;
}
