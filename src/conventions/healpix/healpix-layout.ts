import { DataError } from "../../model/errors.ts";
import { reason, warning } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Draft, Finding } from "../core/findings.ts";

/** The shader counts pixels in 32 bits. */
export const MAX_NSIDE = 8192;

/** What a convention states of a HEALPix map. */
export interface Layout {
  nside: number;
  ordering: string | undefined;
  /** What the convention calls those two. */
  names: [nside: string, ordering: string];
  /** The dataset with each entry's pixel, and the dimension that it runs along. */
  listing?: { path: string; dim: number };
  ofEarth?: boolean;
}

/** The last dimension that has 12 n² entries, and that n. */
export function fittingDim({ shape }: Draft): { dim: number; nside: number } | undefined {
  const dim = shape.findLastIndex((size) => size >= 12 && Number.isInteger(Math.sqrt(size / 12)));
  return dim < 0 ? undefined : { dim, nside: Math.sqrt(shape[dim] / 12) };
}

export function listingIn(field: Draft, pixels: Dataset | undefined): Layout["listing"] {
  if (pixels?.shape?.length !== 1) return undefined;
  const dim = field.shape.lastIndexOf(pixels.shape[0]);
  if (dim < 0) throw new DataError(`${pixels.path} lists ${pixels.shape[0]} pixels, which no dimension has`);
  return { path: pixels.path, dim };
}

export function laidOut(field: Draft, { nside, ordering, names, listing, ofEarth }: Layout): Finding[] {
  const nested = /^nest(ed)?$/i.test(ordering ?? "");
  const dim = listing?.dim ?? field.shape.lastIndexOf(12 * nside ** 2);
  if (ordering && !nested && !/^ring$/i.test(ordering))
    throw new DataError(`${names[1]} is ${ordering}; it must be RING or NESTED`);
  if (!(Number.isInteger(nside) && nside >= 1 && nside <= MAX_NSIDE))
    throw new DataError(`NSIDE is ${nside}; it must be a whole number from 1 to ${MAX_NSIDE}`);
  if (nested && !Number.isInteger(Math.log2(nside)))
    throw new DataError(`NSIDE is ${nside}, but NESTED order needs a power of 2`);
  if (dim < 0)
    throw new DataError(
      `NSIDE is ${nside}, which means ${12 * nside ** 2} pixels, but the shape is ${formatShape(field.shape)} and nothing lists the pixels`,
    );
  return [
    { facts: { healpix: { dim, nside, nested, stated: true, indices: listing?.path, ofEarth } } },
    reason(`HEALPix: NSIDE ${nside}, by ${names[0]}${listing ? `, with the pixels of ${listing.path}` : ""}`),
    ordering
      ? reason(`ordering: ${nested ? "NESTED" : "RING"}, by ${names[1]}`)
      : warning(`there is no ${names[1]}, so RING is assumed unless you choose an ordering`),
  ];
}
