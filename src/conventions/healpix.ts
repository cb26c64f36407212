import { attribute, numberOf, textOf } from "../model/attributes.ts";
import { unlessFaulty } from "../model/errors.ts";
import type { Field, FrameName, Role } from "../model/field.ts";
import { baseName, childPath, parentPath } from "../model/path.ts";
import type { Dataset } from "../model/source.ts";
import { findDataset } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import type { Neighbours } from "./neighbours.ts";

/** The shader counts pixels in 32 bits. */
const MAX_NSIDE = 8192;

/** By the names of FITS, HEALPix and astropy. FK5 at J2000 is within 0.03 arcseconds of ICRS. */
export function frameNamed(name = ""): FrameName | undefined {
  if (/^g(alactic)?$/i.test(name)) return "galactic";
  if (/^e$|ecliptic/i.test(name)) return "ecliptic";
  return /^([cq]|celestial|equatorial|icrs|fk5|j2000)$/i.test(name) ? "equatorial" : undefined;
}

/** `partial` is a dataset that lists the pixels of a map that does not have them all. */
function adopt(field: Field, nside: number, ordering: string | undefined, partial?: Dataset): void {
  const nested = /^nest/i.test(ordering ?? "");
  const listed = partial?.shape?.length === 1 ? partial.shape[0] : undefined;
  const dim = field.shape.lastIndexOf(listed ?? 12 * nside ** 2);
  if (!(Number.isInteger(nside) && nside >= 1 && nside <= MAX_NSIDE))
    field.unplaced = `NSIDE is ${nside}; it must be a whole number from 1 to ${MAX_NSIDE}`;
  else if (nested && !Number.isInteger(Math.log2(nside)))
    field.unplaced = `NSIDE is ${nside}, but NESTED order needs a power of 2`;
  else if (ordering && !nested && !/^ring$/i.test(ordering))
    field.unplaced = `ORDERING is ${ordering}; it must be RING or NESTED`;
  else if (dim < 0)
    field.unplaced = `NSIDE is ${nside}, which means ${12 * nside ** 2} pixels, but the shape is ${formatShape(field.shape)}`;
  else field.healpix = { dim, nside, nested, stated: true, indices: listed === undefined ? undefined : partial?.path };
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
  field.frame = frameNamed(scalar("frame", "hpx_frame/frame", "skycoord/frame")) ?? "equatorial";
  const last = field.shape.length - 1;
  if (last === 2) {
    field.dims[0].name = "Stokes";
    field.dims[1].coordinate = neighbours.coordinate(find("freq_array"), [1]);
  }
  if (type === "healpix") adopt(field, Number(scalar("nside")), scalar("hpx_order"), find("hpx_inds"));
  else
    for (const [role, ...names] of [
      ["longitude", "ra", "lon", "l"],
      ["latitude", "dec", "lat", "b"],
    ]) {
      const coordinate = neighbours.coordinate(find(...names, ...names.map((name) => `skycoord/${name}`)), [last]);
      if (coordinate) field.auxiliary.push({ ...coordinate, role: role as Role });
    }
  return true;
}

/** The keywords of a HEALPix FITS file, on the dataset or on a group above it. */
export function applyHealpix(field: Field, neighbours: Neighbours): void {
  if (!field.numeric || applySkyModel(field, neighbours)) return;
  const keywords = neighbours.inherited();
  const fitting = field.shape.findLastIndex((size) => size >= 12 && Number.isInteger(Math.sqrt(size / 12)));
  const fittingSide = Math.sqrt(field.shape[fitting] / 12);
  const declared = /healpix/i.test(textOf(keywords, "PIXTYPE") ?? "");
  const nside = numberOf(keywords, "NSIDE") ?? (declared && fitting >= 0 ? fittingSide : undefined);
  const ordering = textOf(keywords, "ORDERING");
  const explicit = /explicit/i.test(textOf(keywords, "INDXSCHM") ?? "")
    ? (neighbours.find("PIXEL") ?? neighbours.find("pixel"))
    : undefined;
  // A group's keywords are not about those of its datasets that are no map.
  const applies = attribute(neighbours.dataset, "NSIDE") || explicit || fitting >= 0;
  if (nside !== undefined && applies) {
    adopt(field, nside, ordering, explicit);
    field.frame = frameNamed(textOf(keywords, "COORDSYS"));
  } else if (fitting >= 0 && fittingSide <= MAX_NSIDE && !field.dims[fitting].coordinate?.role)
    field.healpix = { dim: fitting, nside: fittingSide, nested: false, stated: false };
}
