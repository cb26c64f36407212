import { type Attributed, attribute, numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { FrameName } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { type Note, warning } from "../../model/note.ts";
import { isUnseen } from "../../sphere/healpix.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { isGeographic } from "../core/positions.ts";
import { fitsKeywords } from "../wcs/fits-keywords.ts";
import { healpixMapping, indexCoordinate, mappingFindings } from "./healpix-cf.ts";
import { frameNamed, frameNotes } from "./healpix-frame.ts";
import { fittingDim, type Layout, laidOut, listingIn, MAX_NSIDE } from "./healpix-layout.ts";
import { skyModelFindings } from "./sky-model.ts";

/** The pixels of a partial map: a coordinate, a column of its table, or a dataset beside it. */
function explicitPixels(field: Draft, neighbours: Neighbours, keywords: Attributed): Layout["listing"] {
  const cells = indexCoordinate(field, neighbours);
  if (cells) return { path: cells.path, dim: cells.dims[0] };
  if (!/explicit|partial/i.test(textOf(keywords, "INDXSCHM", "OBJECT") ?? "")) return undefined;
  const column = field.parts.find((part) => /^pixel$/i.test(part));
  if (column) return { path: `${field.dataset}.${column}`, dim: 0 };
  return unlessFaulty(() => listingIn(field, neighbours.find("PIXEL") ?? neighbours.find("pixel")));
}

function keywordDoubts(keywords: Attributed, frame: FrameName | undefined, listing: Layout["listing"]): Note[] {
  const [equinox = 2000, bad] = [numberOf(keywords, "EQUINOX"), numberOf(keywords, "BAD_DATA")];
  const unlisted = /explicit/i.test(textOf(keywords, "INDXSCHM") ?? "") && !listing;
  const doubts: string[] = [];
  if (equinox !== 2000 && frame !== "galactic") doubts.push(`EQUINOX is ${equinox}, but the map is drawn as of J2000`);
  if (bad !== undefined && !Number.isNaN(bad) && !isUnseen(bad))
    doubts.push(`values of BAD_DATA, ${bad}, are not taken as missing`);
  if (unlisted) doubts.push("INDXSCHM is EXPLICIT, but there is no PIXEL; the pixels are taken to be in order");
  return doubts.map((text) => warning(text));
}

/** The keywords of a HEALPix FITS file, on the dataset or on a group above it. */
async function keywordFindings(field: Draft, neighbours: Neighbours): Promise<Finding[] | undefined> {
  const keywords = fitsKeywords(neighbours);
  const fitting = fittingDim(field);
  const stated = numberOf(keywords, "NSIDE");
  const nside = stated ?? (/healpix/i.test(textOf(keywords, "PIXTYPE") ?? "") ? fitting?.nside : undefined);
  if (nside === undefined) return undefined;
  const listing = explicitPixels(field, neighbours, keywords);
  // A group's keywords are not about those of its datasets that are no map.
  if (!attribute(neighbours.dataset, "NSIDE") && !listing && !fitting) return undefined;
  const system = textOf(keywords, "COORDSYS");
  const frame = frameNamed(system);
  const names: Layout["names"] = [stated ? "NSIDE" : "PIXTYPE and the size", "ORDERING"];
  const placed = await placeOrWarn(() => [
    ...laidOut(field, { nside, ordering: textOf(keywords, "ORDERING"), names, listing }),
    ...frameNotes("COORDSYS", system),
    ...keywordDoubts(keywords, frame, listing),
  ]);
  return [{ facts: { frame } }, ...placed];
}

function offeredBySize(field: Draft, { source }: Neighbours): Finding[] {
  const fitting = fittingDim(field);
  if (!fitting || fitting.nside > MAX_NSIDE || field.dims[fitting.dim].coordinate?.role || ignores(source, "guesses"))
    return [];
  return [{ facts: { healpix: { ...fitting, nested: false, stated: false } } }];
}

async function unmappedFindings(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const stated = (await skyModelFindings(field, neighbours)) ?? (await keywordFindings(field, neighbours));
  return stated ?? offeredBySize(field, neighbours);
}

export const healpix: Convention = {
  async describe(field, neighbours) {
    if (!field.numeric) return [];
    const mapping = healpixMapping(neighbours);
    if (!mapping) return placeOrWarn(() => unmappedFindings(field, neighbours));
    if (ignores(neighbours.source, "grid-mapping")) return [];
    const findings = await placeOrWarn(() => mappingFindings(field, neighbours, mapping));
    // Stored longitudes and latitudes still place the cells.
    return isGeographic(field) ? [...findings, { facts: { unplaced: undefined } }] : findings;
  },
};
