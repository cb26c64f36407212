// CF's healpix grid mapping, and the form that CDO and ICON wrote before it.

import { numberOf, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate } from "../../model/field.ts";
import { coordinatesOf } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { someInTurn } from "../../model/in-turn.ts";
import { type Note, type Noted, warning } from "../../model/note.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { placeOrWarn } from "../core/placing.ts";
import { fittingDim, type Layout, laidOut } from "./healpix-layout.ts";

const CELL_NAMES = /^(n?cells?(_ids?|_index)?|healpix_index|pix(els?)?)$/i;
/** So many cells at each end of a list, and in its middle, show whether it only counts. */
const SAMPLED_CELLS = 1024;
/** The list of a finer map that has every cell is too long to read for a picture. */
const MAX_LISTED_NSIDE = 1024;

export function healpixMapping(neighbours: Neighbours): Dataset | undefined {
  const names = textOf(neighbours.dataset, "grid_mapping")?.split(/[\s:]+/) ?? [];
  return names
    .flatMap((name) => neighbours.find(name) ?? [])
    .find((mapping) => /^healpix$/i.test(textOf(mapping, "grid_mapping_name") ?? ""));
}

const storedLists = (field: Draft): Coordinate[] =>
  coordinatesOf(field).filter(({ dims, recipe }) => dims.length === 1 && !recipe);

/** The coordinate that says that it holds HEALPix indices. */
export function indexCoordinate(field: Draft, { source }: Neighbours): Coordinate | undefined {
  return storedLists(field).find(({ path }) => {
    const dataset = findDataset(source, path);
    return dataset && textOf(dataset, "standard_name") === "healpix_index";
  });
}

async function countsFrom(first: number, { open }: Neighbours, { path, shape: [size] }: Coordinate): Promise<boolean> {
  const list = await open({ path });
  const count = Math.min(size, SAMPLED_CELLS);
  for (const start of [0, Math.floor((size - count) / 2), size - count]) {
    const cells = await list.numbers([{ start, count, step: 1 }]);
    if (cells.some((cell, i) => cell !== first + start + i)) return false;
  }
  return true;
}

async function listingOf(
  field: Draft,
  neighbours: Neighbours,
  nside: number,
): Promise<Pick<Layout, "listing"> & Noted> {
  const stated = indexCoordinate(field, neighbours);
  const cells = stated ?? storedLists(field).find(({ name }) => CELL_NAMES.test(name));
  if (!cells) return {};
  const listing = { path: cells.path, dim: cells.dims[0] };
  const isComplete = cells.shape[0] === 12 * nside ** 2;
  if (stated)
    return isComplete && nside > MAX_LISTED_NSIDE && (await countsFrom(0, neighbours, cells)) ? {} : { listing };
  const onlyCounts = isComplete && (await someInTurn([0, 1], (first) => countsFrom(first, neighbours, cells)));
  if (onlyCounts || ignores(neighbours.source, "guesses")) return {};
  return {
    listing,
    notes: [warning(`${cells.path} is taken to hold HEALPix indices, counted from 0, by its name`, "guesses")],
  };
}

function sideOf(field: Draft, mapping: Dataset): { nside: number; by: string } & Noted {
  const [level, nside] = [numberOf(mapping, "refinement_level"), numberOf(mapping, "healpix_nside")];
  if (level !== undefined && nside !== undefined && nside !== 2 ** level)
    throw new DataError(`refinement_level is ${level}, but healpix_nside is ${nside}`);
  if (level !== undefined) return { nside: 2 ** level, by: "refinement_level" };
  if (nside !== undefined) return { nside, by: "healpix_nside" };
  const fitting = fittingDim(field);
  if (!fitting) throw new DataError(`${mapping.path} has no refinement_level`);
  const doubt = warning(`${mapping.path} has no refinement_level, so the cells are taken to cover the Earth`);
  return { nside: fitting.nside, by: "the number of cells", notes: [doubt] };
}

function figureDoubts(mapping: Dataset): Note[] {
  const major = numberOf(mapping, "semi_major_axis");
  const isEllipsoid =
    numberOf(mapping, "inverse_flattening") || (numberOf(mapping, "semi_minor_axis") ?? major) !== major;
  return isEllipsoid
    ? [warning(`the ellipsoid of ${mapping.path} is taken for a sphere, which moves cells by up to 0.13°`)]
    : [];
}

export async function mappingFindings(field: Draft, neighbours: Neighbours, mapping: Dataset): Promise<Finding[]> {
  const [scheme, order] = [textOf(mapping, "indexing_scheme"), textOf(mapping, "healpix_order")];
  if (/uniq$/i.test(scheme ?? ""))
    throw new DataError(`indexing_scheme is ${scheme}: cells of several sizes are not supported; nested and ring are`);
  if (scheme && order && scheme[0].toLowerCase() !== order[0].toLowerCase())
    throw new DataError(`indexing_scheme is ${scheme}, but healpix_order is ${order}`);
  const { nside, by, notes: sideNotes = [] } = sideOf(field, mapping);
  const names: Layout["names"] = [`${by} of ${mapping.path}`, order && !scheme ? "healpix_order" : "indexing_scheme"];
  const { listing, notes: listingNotes = [] } = await listingOf(field, neighbours, nside);
  const layout = { nside, ordering: scheme ?? order, names, listing, ofEarth: true };
  const placed = await placeOrWarn(() => [...laidOut(field, layout), ...figureDoubts(mapping)]);
  return [...sideNotes, ...listingNotes, ...placed];
}
