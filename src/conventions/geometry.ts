import { type Geometry, hasSite, type Positions } from "../model/field.ts";
import type { Unsettled } from "./core/findings.ts";
import { cellPositionsOf, frameOfField, isGeographic, positionsOf } from "./core/positions.ts";

function surfaceOf(field: Unsettled): Geometry["surface"] {
  const { healpix, unplaced } = field;
  if (healpix?.ofEarth || hasSite(field)) return "earth";
  if (frameOfField(field) || healpix?.stated) return "sky";
  if (field.topology?.geographic ?? isGeographic(field)) return "earth";
  if (field.topology) return "plane";
  // The number of a radar's gates may happen to be that of a HEALPix map's pixels.
  if (healpix && !field.sweeps && !field.unfolded) return "sky";
  return unplaced ? "earth" : "plane";
}

function kindOf(field: Unsettled, positions: Positions | undefined, dims: number[]): Geometry["kind"] {
  if (field.topology) return "mesh";
  if (field.sweeps || field.unfolded) return "sweep";
  if (field.healpix && (field.healpix.stated || !isGeographic(field))) return "healpix";
  if (field.features && positions) return field.features.type === "trajectory" ? "track" : "points";
  if (dims.length === 1) return field.dims[dims[0]].coordinate?.role === "time" ? "track" : "points";
  return positions?.some((position) => position.dims.length > 1) ? "curvilinear" : "rectilinear";
}

export function geometryOf(field: Unsettled): Geometry {
  const [positions, cellPositions] = [positionsOf(field), cellPositionsOf(field)];
  const dims = field.topology?.dims ?? [...new Set(positions?.flatMap((position) => position.dims))];
  return {
    kind: kindOf(field, cellPositions ?? positions, dims),
    surface: surfaceOf(field),
    frame: frameOfField(field),
    positions,
    dims,
    geographic: field.topology?.geographic ?? isGeographic(field),
    cellPositions,
  };
}
