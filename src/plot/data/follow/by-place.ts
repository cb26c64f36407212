// Following a lead whose level or place is no dimension that the layer has too: a station, a cell of another grid,
// or a single number in a file that was cut from a larger.

import { minIndex } from "d3-array";
import { type Coordinate, type Field, inDegrees, type Positions, type Role } from "../../../model/field.ts";
import { countsOf, product, whole } from "../../../model/selection.ts";
import { RADIANS, separation, unitVector } from "../../../sphere/vector.ts";
import { formatNumber } from "../../scales/format.ts";
import type { LoadContext } from "../cache/context.ts";
import { type Held, heldAtValue, type Leader } from "../subject/held-like.ts";
import { coordinateSlice, coordinateTexts } from "../subject/index-texts.ts";
import { centresOf } from "../subject/mesh-geometry.ts";
import { plottedDims, selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";

/** More positions than this are not searched. */
const MAX_POSITIONS = 2 ** 22;
/** In degrees: what single precision leaves of a longitude. */
const SAME_PLACE = 1e-4;
const EARTH_RADIUS_KM = 6371;
const PLACING_ROLES: Role[] = ["longitude", "latitude"];

const placesOf = (field: Field): Positions | undefined =>
  field.topology ? centresOf(field, field.topology) : field.geometry.positions;

/** In words for the legend, since such a layer stays where it is while the picture's level moves. */
export async function fixedLevelOf({ cached }: LoadContext, { auxiliary }: Field): Promise<Subject["level"]> {
  const level = auxiliary.find(({ role, dims }) => role === "vertical" && !dims.length);
  return level && { name: level.name.trim(), text: (await coordinateTexts(cached, level, []))[0] };
}

/** The lead's coordinate of a role and its value, where it has just one in the whole picture. */
async function fixedInLead(
  { context, subject: { field, plan, needs } }: Leader,
  role: Role,
): Promise<{ coordinate: Coordinate; value: number } | undefined> {
  const { geometry, auxiliary, dims } = field;
  // The one longitude and latitude of a radar are those of its site, and not of what it sees.
  if (role !== "vertical" && needs.space !== "plane") return undefined;
  const placing = geometry.geographic ? placesOf(field)?.[PLACING_ROLES.indexOf(role)] : undefined;
  const scalar = auxiliary.find((other) => other.role === role && !other.dims.length);
  const own = dims.find(({ coordinate }) => coordinate?.role === role)?.coordinate;
  const coordinate = placing ?? own ?? scalar;
  if (!coordinate || plottedDims(plan).some((dim) => coordinate.dims.includes(dim))) return undefined;
  const measured = role === "vertical" ? coordinate : { ...inDegrees(coordinate), role };
  const [value] = await context.cached("numbers", coordinateSlice(measured, selectionOf(plan)));
  return Number.isFinite(value) ? { coordinate: measured, value } : undefined;
}

/** Where a level, a longitude or a latitude has the lead's one value; undefined where either is lacking, or their units differ in kind. */
export async function heldAtLeadValue(
  context: LoadContext,
  field: Field,
  dim: number,
  leader: Leader,
): Promise<Held | undefined> {
  const role = field.dims[dim].coordinate?.role;
  const fixed = role && [...PLACING_ROLES, "vertical"].includes(role) && (await fixedInLead(leader, role));
  return fixed ? heldAtValue({ context, field, dim }, fixed.coordinate, fixed.value) : undefined;
}

/** Stations, meshes, and grids whose longitudes and latitudes are not their axes. */
export const hasScatteredPlaces = ({ geometry: { geographic, positions, dims }, topology }: Field): boolean =>
  geographic &&
  dims.length > 0 &&
  Boolean(topology ?? positions?.every((position) => position.dims.join() === positions[0].dims.join()));

/** The index along each dimension of such a dataset's positions that is nearest to the lead's one place. */
export async function heldAtLeadPlace(
  { cached }: LoadContext,
  field: Field,
  leader: Leader,
): Promise<{ dims: number[]; offset: number; doubt?: string } | undefined> {
  const { geometry, shape } = field;
  const { surface, frame } = geometry;
  const positions = placesOf(field);
  const leadGeometry = leader.subject.field.geometry;
  if (!positions || (surface === "sky") !== (leadGeometry.surface === "sky") || frame !== leadGeometry.frame)
    return undefined;
  const [longitude, latitude] = await Promise.all(PLACING_ROLES.map((role) => fixedInLead(leader, role)));
  const slices = positions.map((position) => coordinateSlice(inDegrees(position), shape.map(whole)));
  if (!longitude || !latitude || product(countsOf(slices[0].selection)) > MAX_POSITIONS) return undefined;
  const place = unitVector(longitude.value, latitude.value);
  const [longitudes, latitudes] = await Promise.all(slices.map((slice) => cached("numbers", slice)));
  const gapAt = (offset: number): number => separation(place, unitVector(longitudes[offset], latitudes[offset]));
  const offset = minIndex(longitudes, (_, at) => gapAt(at));
  if (offset < 0) return undefined;
  const gap = gapAt(offset);
  const distance =
    surface === "sky" ? `${formatNumber(gap, 3)}°` : `${formatNumber(gap * RADIANS * EARTH_RADIUS_KM, 3)} km`;
  const doubt = gap > SAME_PLACE ? `its nearest to the picture's place, ${distance} away` : undefined;
  return { dims: positions[0].dims, offset, doubt };
}
