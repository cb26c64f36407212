// Which of the chunks that a selection touches were written.

import {
  chunksAlong,
  compareIndices,
  elementsTouched,
  forEachPosition,
  product,
  rowMajorStrides,
  type Selection,
  whole,
  withinChunk,
} from "../../../model/selection.ts";
import type { Written } from "../../../model/source.ts";
import type { ChunkIndex, Location, Place, Visitor } from "./chunk-index.ts";

/** Looking up one chunk costs about as much as passing over so many in a scan. */
const SCANNED_PER_LOOKUP = 4;
/** These bound the time and memory of a search. */
const MAX_SCANNED = 2 ** 21;
const MAX_WRITTEN = 2 ** 18;
/** A read of its own costs about as much as so many more elements in another. */
const ELEMENTS_PER_READ = 1024;

export interface Found extends Location {
  place: Place;
}

export const touchedChunks = (selection: Selection, chunks: number[]): number =>
  product(selection.map((range, dim) => chunksAlong(range, chunks[dim]).count));

/** Undefined if there are more than `most`, or if the search would take too long. */
export function findChunks(
  index: ChunkIndex,
  chunks: number[],
  selection: Selection,
  most: number,
): Found[] | undefined {
  const along = selection.map((range, dim) => chunksAlong(range, chunks[dim]));
  const counts = along.map(({ count }) => count);
  const placeOf = (ordinals: number[]): Place => along.map(({ at }, dim) => at(ordinals[dim]));
  const found: Found[] = [];
  const keep: Visitor = (place, { address, bytes, skipped }) => found.push({ place, address, bytes, skipped }) <= most;

  let budget = Math.min(MAX_SCANNED, SCANNED_PER_LOOKUP * product(counts));
  const keepIfTouched: Visitor = (place, location) =>
    budget-- > 0 && (!along.every(({ has }, dim) => has(place[dim])) || keep(place, location));
  if (index(placeOf(counts.map(() => 0)), placeOf(counts.map((count) => count - 1)), keepIfTouched)) return found;
  if (found.length > most || SCANNED_PER_LOOKUP * product(counts) > MAX_SCANNED) return undefined;

  // Most of what lies between the selection's corners is not wanted.
  found.length = 0;
  const strides = rowMajorStrides(counts);
  forEachPosition(counts.map(whole), counts, (position) => {
    const place = placeOf(strides.map((stride, dim) => Math.floor(position / stride) % counts[dim]));
    if (found.length <= most) index(place, place, keep);
  });
  return found.length > most ? undefined : found;
}

/** The first chunk that the selection touches and that is not among `sorted`. */
function firstGap(sorted: Place[], chunks: number[], selection: Selection): Place {
  const along = selection.map((range, dim) => chunksAlong(range, chunks[dim]));
  const strides = rowMajorStrides(along.map(({ count }) => count));
  for (let i = 0; ; i++) {
    const place = along.map(({ at, count }, dim) => at(Math.floor(i / strides[dim]) % count));
    if (place.some((index, dim) => index !== sorted[i]?.[dim])) return place;
  }
}

export function writtenIn(index: ChunkIndex, chunks: number[], selection: Selection): Written | undefined {
  const found = findChunks(index, chunks, selection, Math.min(MAX_WRITTEN, touchedChunks(selection, chunks) / 2));
  if (!found) return undefined;
  const places = found.map(({ place }) => place).sort(compareIndices);
  const partAt = (place: Place): Selection =>
    selection.map((range, dim) => withinChunk(range, chunks[dim], place[dim]));
  const parts: Selection[] = [];
  const last = chunks.length - 1;
  for (const part of places.map(partAt)) {
    const before = parts.at(-1);
    const row = before?.[last];
    const continues =
      row &&
      row.start + row.count * row.step === part[last].start &&
      before.every(({ start }, dim) => dim === last || start === part[dim].start);
    if (continues) row.count += part[last].count;
    else parts.push(part);
  }
  if (parts.length * ELEMENTS_PER_READ > elementsTouched(selection, chunks)) return undefined;
  return { parts, gap: partAt(firstGap(places, chunks, selection)).map((range) => ({ ...range, count: 1 })) };
}
