// Companions whose values count the indices of a dimension: meshes, geometries and ragged arrays. A cut can make them untrue.

import { neighboursOf, openVariable } from "../conventions/open.ts";
import { attribute, textOf } from "../model/attributes.ts";
import { DataError } from "../model/errors.ts";
import { flatMapInTurn, mapInTurn } from "../model/in-turn.ts";
import { warning } from "../model/note.ts";
import type { Dataset } from "../model/source.ts";
import { findDataset } from "../model/source.ts";
import { allocateLike, type Value } from "../model/values.ts";
import { homeOf, identityOf } from "./dimensions.ts";
import type { Piece } from "./piece.ts";
import { isCut, isCutAlong, joinAxes, removePointers } from "./piece.ts";
import type { Pieces } from "./pieces.ts";
import { checkStaggeredGrid } from "./staggered-grid.ts";

function namedIn(pieces: Pieces, owner: Dataset, name: string): Dataset[] {
  const neighbours = neighboursOf(pieces.source, owner);
  return (textOf(owner, name) ?? "").split(/\s+/).flatMap((word) => neighbours.find(word) ?? []);
}

/** The dimension of a piece that one of `others` runs along too. */
function sharedDim(pieces: Pieces, { stored, sizes }: Piece, others: Dataset[]): number {
  const identities = others.flatMap((other) => other.dims.map((_, dim) => identityOf(pieces.source, other, dim)));
  const named = sizes.findIndex((_, dim) => {
    const identity = stored && identityOf(pieces.source, stored, dim);
    return identity !== undefined && identities.includes(identity);
  });
  return named >= 0 ? named : sizes.findLastIndex((size) => others.some(({ shape }) => shape?.includes(size)));
}

/** A mesh outlives a cut of its faces or edges, but not of its nodes. Then the values keep their positions alone. */
async function checkMesh(pieces: Pieces, piece: Piece, mesh: Dataset): Promise<Piece[]> {
  const location = textOf(piece.out, "location") ?? "node";
  const positions = namedIn(pieces, mesh, `${location}_coordinates`);
  const dim = sharedDim(pieces, piece, [...positions, ...namedIn(pieces, mesh, `${location}_node_connectivity`)]);
  if (dim < 0 || !isCutAlong(piece, dim)) return [];
  const byName = piece.stored?.dims[dim]?.name !== undefined;
  if (location !== "node" && !piece.picks[dim].dropped && byName) return [];
  if (!positions.length)
    throw new DataError(
      `${piece.origin} would lose its place on ${mesh.path}; give a range of ${location}s, not one index`,
    );
  removePointers(piece, /^(mesh|location)$/);
  if (!piece.picks[dim].dropped)
    pieces.plan.warn(
      warning(`${piece.origin}: the mesh ${mesh.path} does not fit the slice, so only positions are written`),
    );
  return mapInTurn(positions, ({ path }) => pieces.companion(piece, path, [dim]));
}

/** `face_face_connectivity` and its like count the faces, which are no longer the same. */
function pruneMesh(pieces: Pieces, mesh: Piece): void {
  const { subject, stored } = mesh;
  const location = subject && textOf(subject.out, "location");
  if (!subject || !stored || !location || !/^\w+$/.test(location)) return;
  const dim = sharedDim(pieces, subject, namedIn(pieces, stored, `${location}_node_connectivity`));
  if (dim >= 0 && isCutAlong(subject, dim)) removePointers(mesh, new RegExp(`_${location}_connectivity$`));
}

function checkGeometry(pieces: Pieces, piece: Piece, container: Dataset): void {
  const counts = namedIn(pieces, container, "node_count");
  const dim = sharedDim(pieces, piece, counts);
  if (dim >= 0 && isCutAlong(piece, dim))
    throw new DataError(
      `${piece.origin} cannot be cut along its geometries: ${counts[0].path} counts the nodes of all`,
    );
}

/** Takes away the pointers that a slice makes untrue, or refuses it. Returns the coordinates that stand in for them. */
export async function checkIndexLists(pieces: Pieces, piece: Piece): Promise<Piece[]> {
  const { stored } = piece;
  if (stored && textOf(stored, "cf_role") === "mesh_topology") pruneMesh(pieces, piece);
  if (!stored) return [];
  const onGrid = await checkStaggeredGrid(pieces, piece, stored);
  if (onGrid.length || !isCut(piece)) return onGrid;
  for (const container of namedIn(pieces, stored, "geometry")) checkGeometry(pieces, piece, container);
  if (attribute(stored, "coordinate_interpolation"))
    throw new DataError(`${piece.origin} cannot be cut: its coordinates are interpolated between tie points`);
  if (attribute(stored, "cf_role") || !attribute(piece.out, "mesh")) return [];
  return flatMapInTurn(namedIn(pieces, stored, "mesh"), (mesh) => checkMesh(pieces, piece, mesh));
}

/** A list of gathered points counts along dimensions that it lacks. Those without a coordinate are kept by their indices. */
export function bringGatheredDimensions(pieces: Pieces, list: Piece): void {
  const { stored } = list;
  const pointer = list.pointers.find(({ name }) => name === "compress");
  if (!stored || !pointer) return;
  for (const word of pointer.words.filter(({ piece }) => !piece)) {
    const home = pieces.source.describe(homeOf(pieces.source, stored, word.text));
    const dimension = home.kind === "group" && home.dimensions.find(({ name }) => name === word.text);
    if (!dimension) continue;
    word.piece = pieces.indices(list, home.path, dimension);
    const [axis] = word.piece.axes;
    // Positions over the grid have the dimension too.
    for (const other of pieces.all.flatMap(({ axes }) => axes))
      if (other.given === word.text && other.home === axis.home) joinAxes(other, axis);
  }
}

/** How many samples of each feature the slice keeps. */
async function recount(pieces: Pieces, samples: Piece, dim: number, counts: Dataset): Promise<void> {
  const pick = samples.picks[dim];
  if (pick.dropped) {
    const advice = `the range ${pick.start}:${pick.start + 1} would keep it`;
    pieces.plan.warn(
      warning(`${samples.origin}: one sample is written without saying which feature it is of; ${advice}`),
    );
    return;
  }
  if (pick.step < 0)
    throw new DataError(`${samples.origin} can be cut only by a rising range: ${counts.path} divides it into features`);
  const keptBefore = (index: number): number =>
    Math.min(pick.count, Math.max(0, Math.ceil((index - pick.start) / pick.step)));
  let end = 0;
  const given = await openVariable(pieces.source, { path: counts.path });
  const kept = Array.from(await given.numbers(), (count) => {
    const start = end;
    end += count || 0;
    return keptBefore(end) - keptBefore(start);
  });
  const piece = await pieces.variant(samples, counts.path, pick);
  if (!piece) return;
  const { read } = piece.out;
  piece.out.read = async ([range]) => {
    const model = await read([range]);
    const values = allocateLike(model, range.count) as Value[];
    for (let i = 0; i < range.count; i++) {
      const count = kept[range.start + i * range.step];
      values[i] = typeof model[0] === "bigint" ? BigInt(count) : count;
    }
    return values;
  };
}

/** CF's discrete sampling geometries: what says which feature a sample belongs to, and what names the features. */
export async function bringFeatures(pieces: Pieces, piece: Piece): Promise<void> {
  const { stored } = piece;
  const names = stored?.dims.map(({ name }) => name) ?? [];
  if (!stored || !names.some(Boolean)) return;
  const neighbours = neighboursOf(pieces.source, stored);
  const beside = neighbours.members(neighbours.group).flatMap((path) => findDataset(pieces.source, path) ?? []);
  const lists = beside.filter(({ shape }) => shape?.length === 1);
  // Counts lead from samples to profiles, and indices from those to their stations, whatever order the file has.
  const counts = (other: Dataset): number => Number(Boolean(textOf(other, "sample_dimension")));
  for (const other of lists.toSorted((a, b) => counts(b) - counts(a))) {
    const counted = names.indexOf(textOf(other, "sample_dimension") ?? "");
    const instances = names.includes(other.dims[0].name) ? textOf(other, "instance_dimension") : undefined;
    if (counted >= 0 && counted < piece.sizes.length && isCutAlong(piece, counted))
      await recount(pieces, piece, counted, other);
    else if (counted >= 0 || instances) await pieces.companion(piece, other.path);
    if (counted >= 0 || instances) names.push(instances ?? other.dims[0].name);
  }
  // The World Ocean Database counts its depths apart, and those pair with the samples only while all are kept.
  const apart = isCut(piece) ? [] : namedIn(pieces, stored, "coordinates").flatMap(({ dims }) => dims[0]?.name ?? []);
  for (const other of lists) {
    const counted = textOf(other, "sample_dimension") ?? "";
    if (apart.includes(counted) && !names.includes(counted)) await pieces.companion(piece, other.path);
  }
  for (const other of beside)
    if (/_id$/.test(textOf(other, "cf_role") ?? "") && names.includes(other.dims[0]?.name))
      await pieces.companion(piece, other.path);
}
