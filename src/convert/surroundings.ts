// What a dataset takes from the file around it comes with it, or is written out.

import { describeField } from "../conventions/field.ts";
import { attribute, numbersIn } from "../model/attributes.ts";
import type { Coordinate, Deltas, Field } from "../model/field.ts";
import { coordinatesOf } from "../model/field.ts";
import { flatMapInTurn } from "../model/in-turn.ts";
import { warning } from "../model/note.ts";
import { parentPath } from "../model/path.ts";
import type { LevelTerm } from "../model/recipe.ts";
import { describeDataset, findDataset } from "../model/source.ts";
import { listOf } from "../model/values.ts";
import { bringCoordinate, isStored, listCoordinates } from "./coordinates.ts";
import { restateHealpix } from "./healpix-slice.ts";
import { bringFeatures, checkIndexLists } from "./index-lists.ts";
import { restateMappings } from "./mapping-slice.ts";
import { bringGrid, bringMesh } from "./mesh-slice.ts";
import { isNxData } from "./nexus-slice.ts";
import type { Piece } from "./piece.ts";
import { isCut, isCutAlong, keptDims, pointTo, removeAttributes } from "./piece.ts";
import type { Pieces } from "./pieces.ts";
import { attachDropped, followPointers, listAsCoordinate } from "./pointers.ts";
import { bringCfRadial, inheritOdim, odimGroupsOf } from "./radar-slice.ts";
import { bringRotation } from "./rotation-slice.ts";
import { isDescribedFromAfar, keepsTiePoints, restateProduct } from "./satellite-slice.ts";
import { unpack } from "./stored-piece.ts";
import { restateWcs } from "./wcs-slice.ts";

/** A ragged array keeps these along its features, and `bringFeatures` what ties them to its samples. */
const isOfFeatures = ({ recipe }: Coordinate): boolean => recipe?.by === "ragged";
const isLocated = ({ recipe }: Coordinate): boolean => recipe?.by === "located";

async function bringDeltas(pieces: Pieces, piece: Piece, deltas: Deltas | undefined): Promise<void> {
  if (!deltas) return;
  const every = [...piece.sizes.keys()];
  for (const [name, path] of Object.entries({ DELTA_MINUS_VAR: deltas.minus, DELTA_PLUS_VAR: deltas.plus })) {
    if (attribute(piece.out, name)) continue;
    const errors = await pieces.companion(piece, path, every);
    if (pieces.plan.flat) pointTo(piece, name, errors);
  }
}

/** HDF5 lets a dimension have several scales. The first is its coordinate. */
async function bringOtherScales(pieces: Pieces, piece: Piece): Promise<void> {
  for (const [dim, scales] of listOf(attribute(piece.out, "DIMENSION_LIST")?.values ?? []).entries())
    for (const path of Array.isArray(scales) ? scales.slice(1).map(String) : [])
      if (findDataset(pieces.source, path)) listAsCoordinate(piece, await pieces.companion(piece, path, [dim]));
}

function restateImage(piece: Piece, { image }: Field): void {
  if (!image || !isCut(piece)) return;
  const losesSide = piece.picks.some(({ dropped }, dim) => dropped && dim !== image.channelDim);
  const losesColour = image.channelDim !== undefined && isCutAlong(piece, image.channelDim);
  const staysFlat = !losesSide && keptDims(piece).length === 2;
  if (losesColour || (losesSide && image.channelDim !== undefined))
    removeAttributes(piece.out, /^(IMAGE_SUBCLASS|INTERLACE_MODE|interpretation)$/);
  if ((losesSide || losesColour) && !staysFlat) removeAttributes(piece.out, /^(CLASS|IMAGE_VERSION|DISPLAY_ORIGIN)$/);
}

/** For a piece that came along with another. */
export async function followCompanion(pieces: Pieces, piece: Piece): Promise<void> {
  const positions = await checkIndexLists(pieces, piece);
  await followPointers(pieces, piece);
  listCoordinates(piece, positions);
  attachDropped(piece);
  // NeXus's oldest style numbers the axes of a signal that has changed.
  const isNumbered = numbersIn(attribute(piece.out, "axis")).length > 0;
  if (isNumbered && piece.subject && isCut(piece.subject)) removeAttributes(piece.out, /^(axis|primary)$/);
  if (!isCut(piece) || !attribute(piece.out, "CRPIX1", "NSIDE", "grid_mapping")) return;
  const field = await describeField(pieces.source, piece.origin);
  restateWcs(pieces, piece, field);
  await restateHealpix(pieces, piece, field);
}

/** The members of a compound place one another, and come together. */
const isApartFrom = (piece: Piece, coordinate: Coordinate): boolean =>
  !isStored(coordinate) || !coordinate.path.startsWith(`${piece.origin}.`);

/** In a whole file that changes its format, only the ties between datasets and their axes need saying anew. */
export async function tieToAxes(pieces: Pieces, piece: Piece, field: Field): Promise<void> {
  for (const coordinate of coordinatesOf(field))
    if (!coordinate.edges && isApartFrom(piece, coordinate))
      await bringCoordinate(pieces, piece, field, coordinate, true);
}

async function bringLabels(pieces: Pieces, piece: Piece, field: Field): Promise<Piece[]> {
  const brought = [
    ...piece.axes.map(({ coordinate }) => coordinate),
    ...piece.pointers.flatMap(({ words }) => words.map((word) => word.piece)),
  ];
  return flatMapInTurn(field.dims, async ({ labels }, dim) =>
    labels && !brought.some((other) => other?.origin === labels) ? [await pieces.companion(piece, labels, [dim])] : [],
  );
}

/** Longitudes and latitudes are written out where the rule that gave them does not hold in the output. */
async function keepLocated(pieces: Pieces, piece: Piece, field: Field, surroundingsStay: boolean): Promise<void> {
  const ruleHolds = [
    restateWcs(pieces, piece, field),
    await restateMappings(pieces, piece, field),
    surroundingsStay,
  ].includes(true);
  for (const located of coordinatesOf(field).filter(isLocated)) {
    const stays = ruleHolds && located.dims.every((dim) => !piece.picks[dim].dropped);
    const written = await bringCoordinate(pieces, piece, field, located, stays);
    // They won over any stored positions, and the first in the list do.
    if (written) listAsCoordinate(piece, written, true);
  }
}

/** Terms follow a cut by their dimensions' names, which those beside a staggered field do not share. */
function warnOfLostLevels({ source, plan }: Pieces, piece: Piece, { trueLevels, dims }: Field): void {
  const { recipe, dims: placed = [], name } = trueLevels?.coordinate ?? {};
  if (recipe?.by !== "levels" || piece.picks[placed[recipe.dim]].dropped) return;
  const isLeftWhole = ({ path, dims: along, rows }: LevelTerm): boolean =>
    !rows &&
    along.some(
      (dim, at) =>
        dim >= 0 &&
        isCutAlong(piece, placed[dim]) &&
        (describeDataset(source, path).dims[at].name ?? dims[placed[dim]].name) !== dims[placed[dim]].name,
    );
  const whole = recipe.terms.find(isLeftWhole);
  if (whole)
    plan.warn(warning(`${piece.origin}: ${whole.path} does not fit the slice, so its levels will give no ${name}`));
}

/** For a piece that was asked for, apart from its file. Returns the groups that must come too. */
export async function followAsked(pieces: Pieces, piece: Piece, field: Field): Promise<string[]> {
  const { source, plan } = pieces;
  const odimGroups = odimGroupsOf(source, describeDataset(source, field.dataset));
  const fromAfar = await isDescribedFromAfar(source, field);
  const groupStays = plan.surrounded && piece.asked === "group" && !fromAfar;
  const angles = (field.sweeps ?? []).map(({ angle }) => angle).filter(isStored);
  const coordinates = [...coordinatesOf(field), ...angles].filter(
    (one) => !isLocated(one) && !isOfFeatures(one) && isApartFrom(piece, one),
  );
  const loose = await flatMapInTurn(
    coordinates,
    async (one) => (await bringCoordinate(pieces, piece, field, one, groupStays || keepsTiePoints(piece, one))) ?? [],
  );
  await bringMesh(pieces, piece, field);
  const ofGrid = await bringGrid(pieces, piece, field);
  const positions = await checkIndexLists(pieces, piece);
  await followPointers(pieces, piece, new Map(coordinates.filter(isStored).map(({ path, dims }) => [path, dims])));
  await keepLocated(pieces, piece, field, groupStays || (plan.surrounded && odimGroups.length > 0));
  const labels = await bringLabels(pieces, piece, field);
  attachDropped(piece);
  if (!groupStays) {
    listCoordinates(piece, [...loose, ...ofGrid, ...labels, ...positions]);
    await unpack(source, piece);
  }
  await bringOtherScales(pieces, piece);
  await bringDeltas(pieces, piece, field.errors);
  await bringFeatures(pieces, piece);
  warnOfLostLevels(pieces, piece, field);
  for (const { path } of coordinatesOf(field).filter(isOfFeatures)) await pieces.companion(piece, path);
  await bringRotation(pieces, piece, field);
  await bringCfRadial(pieces, piece, Boolean(field.sweeps) && !odimGroups.length);
  await restateHealpix(pieces, piece, field);
  restateImage(piece, field);
  restateProduct(piece, field, fromAfar);
  if (isCut(piece) && isNxData(source.describe(parentPath(piece.origin)))) removeAttributes(piece.out, /^axes$/);
  if (plan.surrounded) return odimGroups;
  inheritOdim(source, piece, odimGroups);
  return [];
}
