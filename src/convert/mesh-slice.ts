// A field on a mesh takes that along. Where a cut would make the mesh untrue, the values keep only their positions.

import { DEGREES_PER_RADIAN } from "../conventions/mesh/points.ts";
import { isTopology } from "../conventions/mesh/ugrid.ts";
import { attribute, textOf } from "../model/attributes.ts";
import { type Coordinate, coordinatesOf, type Field } from "../model/field.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { warning } from "../model/note.ts";
import { baseName, parentPath } from "../model/path.ts";
import { findDataset } from "../model/source.ts";
import { isStored } from "./coordinates.ts";
import { isCutAlong, type Piece, removePointers, setText } from "./piece.ts";
import type { Pieces } from "./pieces.ts";

const STATING_MESH = /^(mesh|location|location_index_set|CDI_grid_\w+|GRIB_(pl|gridType))$/i;

const bringAll = (pieces: Pieces, piece: Piece, paths: string[]): Promise<Piece[]> =>
  mapInTurn(paths, async (path) => Object.assign(await pieces.companion(piece, path), { placing: true }));

/** Positions that only their mesh's convention knew to be in radians say so themselves. */
function stateRadians(pieces: Pieces, { auxiliary }: Field): void {
  const inRadians = auxiliary.filter(({ recipe }) => recipe?.by === "scaled" && recipe.factor === DEGREES_PER_RADIAN);
  for (const { origin, out } of pieces.all)
    if (inRadians.some(({ path }) => path === origin) && !attribute(out, "units")) setText(out, "units", "radians");
}

function leaveMesh(pieces: Pieces, piece: Piece, field: Field, why: string | undefined): void {
  const { topology, geometry } = field;
  const isReduced = topology?.datasets?.some(
    (path) =>
      textOf(findDataset(pieces.source, path) ?? { attributes: [] }, "grid_mapping_name") === "reduced_gaussian",
  );
  removePointers(piece, STATING_MESH);
  if (isReduced || coordinatesOf(field).some(({ recipe }) => recipe?.by === "located"))
    removePointers(piece, /^grid_mapping$/);
  stateRadians(pieces, field);
  const left = geometry.positions ? "only positions are written" : "the values are written without a place";
  if (why) pieces.plan.warn(warning(`${piece.origin}: the mesh ${topology?.statedBy} ${why}, so ${left}`));
}

/** To be called once the field's coordinates have come, and before its attributes are followed. */
export async function bringMesh(pieces: Pieces, piece: Piece, field: Field): Promise<void> {
  const { topology } = field;
  const { stored } = piece;
  if (!topology?.datasets || !stored || topology.datasets.includes(piece.origin)) return;
  const cut = topology.dims.filter((dim) => isCutAlong(piece, dim));
  const isDropped = cut.some((dim) => piece.picks[dim].dropped);
  const statement = findDataset(pieces.source, topology.statedBy);
  const isUgrid = statement !== undefined && isTopology(statement);
  // Only the names of dimensions tie a cut to the mesh's other arrays.
  const isTied = cut.every((dim) => stored.dims[dim]?.name);
  if (cut.length && (isDropped || !topology.survivesCuts || !isTied)) {
    // A UGRID field that would be left with no place at all is refused where its attributes are followed.
    if (isUgrid && attribute(stored, "mesh") && !field.geometry.positions && isDropped) return;
    return leaveMesh(
      pieces,
      piece,
      field,
      isDropped && field.geometry.positions ? undefined : "does not fit the slice",
    );
  }
  if (isUgrid && !attribute(stored, "location_index_set")) {
    const isBeside = parentPath(statement.path) === parentPath(stored.path);
    if (!attribute(stored, "mesh")) setText(piece.out, "mesh", isBeside ? baseName(statement.path) : statement.path);
    if (cut.length || !attribute(stored, "location")) setText(piece.out, "location", topology.location);
  }
  await bringAll(pieces, piece, topology.datasets);
  piece.onMesh = true;
}

/** Brings the grid that a gathered field is spread over. Returns the coordinates that no dimension ties to it. */
export async function bringGrid(pieces: Pieces, piece: Piece, { regrouped: grid }: Field): Promise<Piece[]> {
  if (grid?.recipe?.by !== "ungathered") return [];
  const pathsOf = (coordinates: Coordinate[]): string[] => coordinates.filter(isStored).map(({ path }) => path);
  await bringAll(pieces, piece, [...pathsOf(coordinatesOf(grid)), ...(grid.topology?.datasets ?? [])]);
  return bringAll(pieces, piece, pathsOf(grid.auxiliary));
}
