// CF's healpix grid mapping, and the form that CDO and ICON wrote before it.
import { numberOf, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { addNotes, warning } from "../../model/note.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { adoptLayout, fittingDim, type Layout } from "./healpix-layout.ts";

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

const coordinatesOf = ({ dims, auxiliary }: Field): Coordinate[] =>
  [...dims.flatMap(({ coordinate }) => coordinate ?? []), ...auxiliary].filter(
    ({ dims, recipe }) => dims.length === 1 && !recipe,
  );

/** The coordinate that says that it holds HEALPix indices. */
export function indexCoordinate(field: Field, { source }: Neighbours): Coordinate | undefined {
  return coordinatesOf(field).find(({ path }) => {
    const dataset = findDataset(source, path);
    return dataset && textOf(dataset, "standard_name") === "healpix_index";
  });
}

function countsFrom(first: number, { open }: Neighbours, { path, shape: [size] }: Coordinate): boolean {
  const list = open({ path });
  const count = Math.min(size, SAMPLED_CELLS);
  return [0, Math.floor((size - count) / 2), size - count].every((start) =>
    list.numbers([{ start, count, step: 1 }]).every((cell, i) => cell === first + start + i),
  );
}

function listingOf(field: Field, neighbours: Neighbours, nside: number): Layout["listing"] {
  const stated = indexCoordinate(field, neighbours);
  const cells = stated ?? coordinatesOf(field).find(({ name }) => CELL_NAMES.test(name));
  if (!cells) return undefined;
  const listing = { path: cells.path, dim: cells.dims[0] };
  const complete = cells.shape[0] === 12 * nside ** 2;
  if (stated) return complete && nside > MAX_LISTED_NSIDE && countsFrom(0, neighbours, cells) ? undefined : listing;
  if (complete && [0, 1].some((first) => countsFrom(first, neighbours, cells))) return undefined;
  if (ignores(neighbours.source, "guesses")) return undefined;
  addNotes(field, warning(`${cells.path} is taken to hold HEALPix indices, counted from 0, by its name`, "guesses"));
  return listing;
}

function sideOf(field: Field, mapping: Dataset): [nside: number, by: string] {
  const [level, nside] = [numberOf(mapping, "refinement_level"), numberOf(mapping, "healpix_nside")];
  if (level !== undefined && nside !== undefined && nside !== 2 ** level)
    throw new DataError(`refinement_level is ${level}, but healpix_nside is ${nside}`);
  if (level !== undefined) return [2 ** level, "refinement_level"];
  if (nside !== undefined) return [nside, "healpix_nside"];
  const fitting = fittingDim(field);
  if (!fitting) throw new DataError(`${mapping.path} has no refinement_level`);
  addNotes(field, warning(`${mapping.path} has no refinement_level, so the cells are taken to cover the Earth`));
  return [fitting.nside, "the number of cells"];
}

export function adoptHealpixMapping(field: Field, neighbours: Neighbours, mapping: Dataset): void {
  const [scheme, order] = [textOf(mapping, "indexing_scheme"), textOf(mapping, "healpix_order")];
  if (/uniq$/i.test(scheme ?? ""))
    throw new DataError(`indexing_scheme is ${scheme}: cells of several sizes are not supported; nested and ring are`);
  if (scheme && order && scheme[0].toLowerCase() !== order[0].toLowerCase())
    throw new DataError(`indexing_scheme is ${scheme}, but healpix_order is ${order}`);
  const [nside, by] = sideOf(field, mapping);
  const names: Layout["names"] = [`${by} of ${mapping.path}`, order && !scheme ? "healpix_order" : "indexing_scheme"];
  const listing = listingOf(field, neighbours, nside);
  adoptLayout(field, { nside, ordering: scheme ?? order, names, listing }).ofEarth = true;
  const major = numberOf(mapping, "semi_major_axis");
  if (numberOf(mapping, "inverse_flattening") || (numberOf(mapping, "semi_minor_axis") ?? major) !== major)
    addNotes(
      field,
      warning(`the ellipsoid of ${mapping.path} is taken for a sphere, which moves cells by up to 0.13°`),
    );
}
