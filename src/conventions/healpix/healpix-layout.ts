import { DataError } from "../../model/errors.ts";
import type { Field, Healpix } from "../../model/field.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { formatShape } from "../../model/text.ts";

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
}

/** The last dimension that has 12 n² entries, and that n. */
export function fittingDim({ shape }: Field): { dim: number; nside: number } | undefined {
  const dim = shape.findLastIndex((size) => size >= 12 && Number.isInteger(Math.sqrt(size / 12)));
  return dim < 0 ? undefined : { dim, nside: Math.sqrt(shape[dim] / 12) };
}

export function adoptLayout(field: Field, { nside, ordering, names, listing }: Layout): Healpix {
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
  addNotes(
    field,
    reason(`HEALPix: NSIDE ${nside}, by ${names[0]}${listing ? `, with the pixels of ${listing.path}` : ""}`),
    ordering
      ? reason(`ordering: ${nested ? "NESTED" : "RING"}, by ${names[1]}`)
      : warning(`there is no ${names[1]}, so RING is assumed unless you choose an ordering`),
  );
  field.healpix = { dim, nside, nested, stated: true, indices: listing?.path };
  return field.healpix;
}
