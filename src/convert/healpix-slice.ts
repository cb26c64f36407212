// A HEALPix map that is cut becomes a partial one, which lists its pixels.
import { neighboursOf, openVariable } from "../conventions/open.ts";
import { fitsKeywords, withCardsParted } from "../conventions/wcs/fits-keywords.ts";
import { pickedShape } from "../model/address.ts";
import { attribute, textAttribute, textOf } from "../model/attributes.ts";
import { integer } from "../model/data-type.ts";
import type { Field, FrameName, Healpix } from "../model/field.ts";
import { pickedReader } from "../model/read-picks.ts";
import type { Selection } from "../model/selection.ts";
import { findDataset } from "../model/source.ts";
import { listCoordinates } from "./coordinates.ts";
import type { Piece } from "./piece.ts";
import { isCutAlong, removeAttributes, setAttribute, setText } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

export const HEALPIX_KEYWORD = /^(NSIDE|ORDERING|PIXTYPE|INDXSCHM|FIRSTPIX|LASTPIX|OBS_NPIX|NPIX)$/i;
const SYSTEMS: Partial<Record<FrameName, string>> = { galactic: "G", ecliptic: "E", equatorial: "C" };

async function pixelList(pieces: Pieces, map: Piece, { dim, indices }: Healpix, name: string): Promise<Piece> {
  const listed = indices ? await openVariable(pieces.source, { path: indices }) : undefined;
  const picks = [map.picks[dim]];
  const read = async ([range]: Selection): Promise<Int32Array> =>
    listed
      ? Int32Array.from(await listed.numbers([range]), (pixel) => (Number.isNaN(pixel) ? -1 : pixel))
      : Int32Array.from({ length: range.count }, (_, i) => range.start + i * range.step);
  const shape = pickedShape(picks);
  return pieces.computed(map, name, [dim], indices, () => ({
    shape,
    type: integer(4),
    dims: shape.map(() => ({})),
    attributes: [textAttribute("standard_name", "healpix_index")],
    read: pickedReader(read, picks),
  }));
}

/** Puts the keywords on the map itself, unless a grid mapping says the same. */
export async function restateHealpix(pieces: Pieces, map: Piece, field: Field): Promise<void> {
  const { healpix, frame } = field;
  if (!healpix?.stated || !map.stored) return;
  const { dim, nside, nested, indices } = healpix;
  const byMapping = map.pointers.some(({ name, words }) => /^grid_mapping$/i.test(name) && words[0].piece);
  const byKeywords = attribute(fitsKeywords(neighboursOf(pieces.source, map.stored)), "NSIDE", "PIXTYPE");
  const partial = indices !== undefined || isCutAlong(map, dim);
  const listName = byMapping ? "healpix_index" : "PIXEL";
  const listed = indices ? findDataset(pieces.source, indices) : undefined;
  const isKnown =
    listed && (byMapping || /^pixel$/i.test(listed.name) || textOf(listed, "standard_name") === "healpix_index");
  const isColumn = indices?.startsWith(`${map.origin}.`);
  if (listed && isKnown) listCoordinates(map, [await pieces.companion(map, listed.path, [dim])]);
  else if (partial && !isColumn) listCoordinates(map, [await pixelList(pieces, map, healpix, listName)]);
  if (byMapping || (byKeywords && pieces.plan.surrounded)) return;
  map.out.attributes = withCardsParted(map.out.attributes);
  removeAttributes(map.out, HEALPIX_KEYWORD);
  setAttribute(map.out, { name: "NSIDE", type: integer(4), values: [nside] });
  const texts = {
    PIXTYPE: "HEALPIX",
    ORDERING: nested ? "NESTED" : "RING",
    INDXSCHM: partial ? "EXPLICIT" : "IMPLICIT",
    OBJECT: partial && attribute(map.out, "OBJECT")?.values[0] === "FULLSKY" ? "PARTIAL" : undefined,
    COORDSYS: attribute(map.out, "COORDSYS") ? undefined : frame && SYSTEMS[frame],
  };
  for (const [name, text] of Object.entries(texts)) if (text) setText(map.out, name, text);
}
