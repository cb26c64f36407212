// Which of a grid file's sites a dataset lies on, and along which of its dimensions.

import { textOf, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { compareIndices } from "../../model/selection.ts";
import type { Dataset } from "../../model/source.ts";
import { statedLocation } from "../mesh/ugrid.ts";
import { axisByName, countsCells, type DataDimension, dataDimensions, locationByName } from "./dimensions.ts";
import type { Grid } from "./grid.ts";
import { identifierNote } from "./identifiers.ts";
import type { Site } from "./site.ts";
import { pointOfData } from "./staggering.ts";

export interface Match {
  site: Site;
  /** The dataset's dimension for each of the site's. */
  dims: number[];
  notes: Note[];
  /** The warning that an identifier of the grid is not the data's. */
  foreign?: string;
}

type Fit = Pick<Match, "site" | "dims">;

/** What a dataset says of its place. */
interface Claims {
  dims: DataDimension[];
  mesh?: string;
  location?: string;
  coordinates: string[];
  point?: { point: string; by: string };
}

const KINDS: Site["kind"][] = ["axes", "cells", "mesh"];

export const coordinateNames = (dataset: Dataset): string[] =>
  textsOf(dataset, "coordinates").flatMap((text) => text.split(/[\s,]+/).filter(Boolean));

const meshName = ({ mesh }: Site): string | undefined => mesh && baseName(mesh.layout.statedBy);

function axisOf(site: Site, at: number): number | undefined {
  if (site.kind === "axes") return 1 - at;
  return site.dims.length > 1 ? axisByName(site.dims[at]) : undefined;
}

const sharesName = ({ site, dims }: Fit, ours: DataDimension[], at: number): boolean =>
  site.dims[at].name !== undefined && site.dims[at].name === ours[dims[at]].name;

/** Every way to lay a site's dimensions along a dataset's of the same sizes. */
function fitsOf(site: Site, ours: DataDimension[], taken: number[] = []): Fit[] {
  const at = taken.length;
  if (at === site.dims.length) return [{ site, dims: taken }];
  const [{ name, size }, axis] = [site.dims[at], axisOf(site, at)];
  const mayBe = (dimension: DataDimension): boolean => {
    if (dimension.size !== size) return false;
    if (name !== undefined && name === dimension.name) return true;
    return dimension.horizontal && (axis === undefined || (dimension.axis ?? axis) === axis);
  };
  const free = [...ours.keys()].filter((dim) => !taken.includes(dim) && mayBe(ours[dim]));
  // A mesh counts its values in the order in which they are stored.
  const inOrder = site.mesh ? free.filter((dim) => taken.every((earlier) => earlier < dim)) : free;
  return inOrder.flatMap((dim) => fitsOf(site, ours, [...taken, dim]));
}

/** A size may fit by chance, while the dimension that plainly counts the cells or the columns does not. */
function leavesOutCells(fit: Fit, ours: DataDimension[]): boolean {
  if (fit.dims.every((_, at) => sharesName(fit, ours, at))) return false;
  const left = ours.filter((_, dim) => !fit.dims.includes(dim));
  if (left.some(countsCells) && !fit.dims.some((dim) => countsCells(ours[dim]))) return true;
  return fit.dims.length === 1 && ours[fit.dims[0]].axis !== undefined && left.some(({ axis }) => axis !== undefined);
}

function isAllowed(site: Site, { mesh, location }: Claims, all: Site[]): boolean {
  if (mesh && all.some((other) => meshName(other) === mesh) && meshName(site) !== mesh) return false;
  return !site.mesh || !location || site.mesh.place.location === location;
}

const isNamedBy = ({ positions }: Site, { coordinates }: Claims): boolean =>
  positions?.every(({ stored }) => coordinates.includes(stored.name)) ?? false;

const pointClaimed = ({ site, dims }: Fit, claims: Claims): string | undefined =>
  site.mesh ? locationByName(claims.dims[dims[0]].name) : claims.point?.point;

/** From the strongest evidence to the weakest. Fits that are equal in all of it cannot be told apart. */
function evidenceFor(fit: Fit, claims: Claims): number[] {
  const { site, dims } = fit;
  const count = (holds: (dim: number, at: number) => boolean): number => dims.filter(holds).length;
  const isUsed = (_: unknown, at: number): boolean => sharesName(fit, claims.dims, at);
  return [
    Number(Boolean(site.mesh) && Boolean(claims.location ?? claims.mesh)),
    Number(site.geographic),
    // A grid's 1-D axes are only nominal where it has positions for each cell.
    Number(site.kind !== "axes" && isNamedBy(site, claims)),
    dims.length,
    Number(site.kind !== "axes"),
    count(isUsed),
    KINDS.indexOf(site.kind),
    Number(site.point !== undefined && site.point === pointClaimed(fit, claims)),
    count((dim, at) => claims.dims[dim].axis === (axisOf(site, at) ?? dims.length - 1 - at)),
  ];
}

/** Among equals: a cell's centre, and the last dimensions in their order. */
function custom({ site, dims }: Fit): number[] {
  const isInOrder = dims.every((dim, at) => !at || dim > dims[at - 1]);
  return [Number(site.point === "centre" || site.point === "face"), Number(isInOrder), ...dims.toReversed()];
}

function groundsOf(fit: Fit, claims: Claims, rivals: Fit[]): string {
  const { site, dims } = fit;
  const names = dims.map((dim) => claims.dims[dim].name).join(" and ");
  const attributes = [
    ...(site.mesh && claims.mesh === meshName(site) ? ["mesh"] : []),
    ...(site.mesh && claims.location ? ["location"] : []),
    ...(isNamedBy(site, claims) ? ["coordinates"] : []),
  ];
  if (attributes.length) return `its ${attributes.join(" and ")} attribute${attributes.length > 1 ? "s" : ""}`;
  const isNamed = dims.every((_, at) => sharesName(fit, claims.dims, at));
  const byDims = isNamed ? `the dimension${dims.length > 1 ? "s" : ""} ${names}` : "size";
  const isChosenByPoint =
    rivals.some((rival) => rival.site.point !== site.point) && site.point === pointClaimed(fit, claims);
  if (isChosenByPoint) return `${byDims}, and ${site.mesh ? `the name ${names}` : claims.point?.by}`;
  return isNamed ? byDims : "size alone";
}

function doubtsOf(fit: Fit, claims: Claims, equals: Fit[], { name }: Grid): Note[] {
  const { site, dims } = fit;
  const along = (some: number[]): string =>
    some.map((dim) => claims.dims[dim].name ?? `dimension ${dim}`).join(" and ");
  const others = [...new Set(equals.flatMap((equal) => (equal.site === site ? [] : [equal.site.label])))];
  const turned = equals.find((equal) => equal.site === site);
  const claimed = pointClaimed(fit, claims);
  const isElsewhere = !claims.location && site.point && claimed && claimed !== site.point && !isNamedBy(site, claims);
  const isSure = site.mesh ? !/cell|vert/i.test(along(dims)) : claims.point?.by !== "its name";
  const texts = [
    others.length > 0 && `${site.label} are taken, though ${others.join(", and ")} fit as well`,
    turned && `${site.label} are taken to run along ${along(dims)}, though ${along(turned.dims)} would fit as well`,
    isElsewhere && isSure && `the values seem to belong to ${claimed} points, but only ${site.label} fit`,
    claims.mesh &&
      site.mesh &&
      claims.mesh !== meshName(site) &&
      `the data names the mesh ${claims.mesh}, which ${name} lacks`,
  ];
  return texts.flatMap((text) => (text ? [warning(`grid: ${text}`)] : []));
}

export function bestMatch(grid: Grid, dataset: Dataset, sites: Site[]): Match | undefined {
  if (!isNumeric(dataset.type) && dataset.type.class !== "compound") return undefined;
  const mesh = textOf(dataset, "mesh");
  const claims: Claims = {
    dims: dataDimensions(grid.data, dataset),
    mesh: mesh && baseName(mesh),
    location: statedLocation(dataset),
    coordinates: coordinateNames(dataset).map(baseName),
    point: pointOfData(grid.data, dataset, grid.dataName),
  };
  const ranked = sites
    .filter((site) => isAllowed(site, claims, sites))
    .flatMap((site) => fitsOf(site, claims.dims))
    .filter((fit) => !leavesOutCells(fit, claims.dims))
    .map((fit) => ({ ...fit, evidence: evidenceFor(fit, claims) }))
    .sort((a, b) => compareIndices(b.evidence, a.evidence) || compareIndices(custom(b), custom(a)));
  const [best, ...rivals] = ranked;
  if (!best) return undefined;
  const { site, dims } = best;
  const equals = rivals.filter(({ evidence }) => !compareIndices(evidence, best.evidence));
  const alike = rivals.filter((rival) => rival.site.kind === site.kind && String(rival.dims) === String(dims));
  const identity = identifierNote(grid, dataset, site);
  const notes = [
    reason(`grid: ${site.label} in ${grid.name}, by ${groundsOf(best, claims, alike)}`),
    ...(identity ? [identity] : []),
    ...doubtsOf(best, claims, equals, grid),
    ...site.notes,
    ...(site.mesh
      ? []
      : grid.faults.map((fault) => warning(`grid: the mesh in ${grid.name} is not used, since ${fault}`))),
  ];
  return { site, dims, notes, foreign: identity?.warning ? identity.text : undefined };
}
