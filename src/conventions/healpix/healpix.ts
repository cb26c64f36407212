import { type Attributed, attribute, numberOf, textOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { type Field, type FrameName, isGeographic, type Role } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, type Note, reason, warning } from "../../model/note.ts";
import { baseName, childPath, parentPath } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import { findDataset } from "../../model/source.ts";
import { isUnseen } from "../../sphere/healpix.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { fitsKeywords } from "../wcs/fits-keywords.ts";
import { adoptHealpixMapping, healpixMapping, indexCoordinate } from "./healpix-cf.ts";
import { adoptLayout, fittingDim, type Layout, MAX_NSIDE } from "./healpix-layout.ts";

/** By the names of FITS, HEALPix and astropy. FK5 at J2000 is within 0.03 arcseconds of ICRS. */
export function frameNamed(name = ""): FrameName | undefined {
  if (/^g(al|alactic)?$/i.test(name)) return "galactic";
  if (/^e(cl)?$|ecliptic/i.test(name)) return "ecliptic";
  return /^([cq]|cel|celestial|equ|equatorial|icrs|fk5|j2000)$/i.test(name) ? "equatorial" : undefined;
}

/** Where no frame is named, the sky view says what it assumes. */
function frameNotes(keyword: string, name: string | undefined): Note[] {
  if (!name) return [];
  const frame = frameNamed(name);
  return [frame ? reason(`frame: ${frame}, by ${keyword}`) : warning(`${keyword} is ${name}, which is no known frame`)];
}

function listingIn(field: Field, pixels: Dataset | undefined): Layout["listing"] {
  if (pixels?.shape?.length !== 1) return undefined;
  const dim = field.shape.lastIndexOf(pixels.shape[0]);
  if (dim < 0) throw new DataError(`${pixels.path} lists ${pixels.shape[0]} pixels, which no dimension has`);
  return { path: pixels.path, dim };
}

/** The sky models of pyradiosky keep their facts as datasets in /Header. */
function applySkyModel(field: Field, neighbours: Neighbours): boolean {
  const { source, group } = neighbours;
  const header = childPath(parentPath(group), "Header");
  const find = (...names: string[]): Dataset | undefined =>
    names.map((name) => findDataset(source, `${header}/${name}`)).find(Boolean);
  const scalar = (...names: string[]): string | undefined => {
    const dataset = find(...names);
    return dataset?.shape?.length === 0 ? unlessFaulty(() => String(source.read(dataset.path, [])[0])) : undefined;
  };
  const type = baseName(group) === "Data" ? scalar("component_type") : undefined;
  if (!type) return false;
  const frame = scalar("frame", "hpx_frame/frame", "skycoord/frame");
  // Before sky models named their frame, all were in ICRS.
  field.frame = frameNamed(frame) ?? "equatorial";
  addNotes(field, ...frameNotes(`the frame in ${header}`, frame));
  const last = field.shape.length - 1;
  if (last === 2) {
    field.dims[0].name = "Stokes";
    field.dims[1].coordinate = neighbours.coordinate(find("freq_array"), [1]);
  }
  if (type === "healpix") {
    // RING was their only order before they named it.
    const ordering = scalar("hpx_order");
    adoptLayout(field, {
      nside: Number(scalar("nside")),
      ordering: ordering ?? "ring",
      listing: listingIn(field, find("hpx_inds")),
      names: [`${header}/nside`, ordering ? `${header}/hpx_order` : "the default of skyh5"],
    });
    return true;
  }
  for (const [role, ...names] of [
    ["longitude", "ra", "lon", "l"],
    ["latitude", "dec", "lat", "b"],
  ]) {
    const coordinate = neighbours.coordinate(find(...names, ...names.map((name) => `skycoord/${name}`)), [last]);
    if (coordinate) field.auxiliary.push({ ...coordinate, role: role as Role });
  }
  return true;
}

/** The pixels of a partial map: a coordinate, a column of its table, or a dataset beside it. */
function explicitPixels(field: Field, neighbours: Neighbours, keywords: Attributed): Layout["listing"] {
  const cells = indexCoordinate(field, neighbours);
  if (cells) return { path: cells.path, dim: cells.dims[0] };
  if (!/explicit|partial/i.test(textOf(keywords, "INDXSCHM", "OBJECT") ?? "")) return undefined;
  const column = field.parts.find((part) => /^pixel$/i.test(part));
  if (column) return { path: `${field.dataset}.${column}`, dim: 0 };
  return unlessFaulty(() => listingIn(field, neighbours.find("PIXEL") ?? neighbours.find("pixel")));
}

function keywordDoubts(field: Field, keywords: Attributed): Note[] {
  const [equinox = 2000, bad] = [numberOf(keywords, "EQUINOX"), numberOf(keywords, "BAD_DATA")];
  const unlisted = /explicit/i.test(textOf(keywords, "INDXSCHM") ?? "") && !field.healpix?.indices;
  return [
    equinox !== 2000 && field.frame !== "galactic" && `EQUINOX is ${equinox}, but the map is drawn as of J2000`,
    bad !== undefined && !Number.isNaN(bad) && !isUnseen(bad) && `values of BAD_DATA, ${bad}, are not taken as missing`,
    unlisted && "INDXSCHM is EXPLICIT, but there is no PIXEL; the pixels are taken to be in order",
  ].flatMap((text) => (text ? [warning(text)] : []));
}

/** The keywords of a HEALPix FITS file, on the dataset or on a group above it. */
function applyKeywords(field: Field, neighbours: Neighbours): boolean {
  const keywords = fitsKeywords(neighbours);
  const fitting = fittingDim(field);
  const stated = numberOf(keywords, "NSIDE");
  const nside = stated ?? (/healpix/i.test(textOf(keywords, "PIXTYPE") ?? "") ? fitting?.nside : undefined);
  if (nside === undefined) return false;
  const listing = explicitPixels(field, neighbours, keywords);
  // A group's keywords are not about those of its datasets that are no map.
  if (!attribute(neighbours.dataset, "NSIDE") && !listing && !fitting) return false;
  const system = textOf(keywords, "COORDSYS");
  field.frame = frameNamed(system);
  const names: Layout["names"] = [stated ? "NSIDE" : "PIXTYPE and the size", "ORDERING"];
  adoptLayout(field, { nside, ordering: textOf(keywords, "ORDERING"), names, listing });
  addNotes(field, ...frameNotes("COORDSYS", system), ...keywordDoubts(field, keywords));
  return true;
}

function offerBySize(field: Field, { source }: Neighbours): void {
  const fitting = fittingDim(field);
  if (!fitting || fitting.nside > MAX_NSIDE || field.dims[fitting.dim].coordinate?.role || ignores(source, "guesses"))
    return;
  field.healpix = { ...fitting, nested: false, stated: false };
}

export function applyHealpix(field: Field, neighbours: Neighbours): void {
  if (!field.numeric) return;
  const mapping = healpixMapping(neighbours);
  if (!mapping) {
    placeOrWarn(
      field,
      () => applySkyModel(field, neighbours) || applyKeywords(field, neighbours) || offerBySize(field, neighbours),
    );
    return;
  }
  if (ignores(neighbours.source, "grid-mapping")) return;
  placeOrWarn(field, () => adoptHealpixMapping(field, neighbours, mapping));
  // Stored longitudes and latitudes still place the cells.
  if (isGeographic(field)) field.unplaced = undefined;
}
