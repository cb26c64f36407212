// Ties a piece to the coordinates that conventions give it, in CF's terms, which every target can hold.

import { openNumbers } from "../compute/open.ts";
import { openVariable } from "../conventions/open.ts";
import { frameByName, isPosition } from "../conventions/variable/roles.ts";
import { pickedShape, pickRange } from "../model/address.ts";
import { attribute, textAttribute } from "../model/attributes.ts";
import { float } from "../model/data-type.ts";
import type { Coordinate, Field, FrameName, Quantity } from "../model/field.ts";
import { mapInTurn } from "../model/in-turn.ts";
import { baseName, childPath, parentPath } from "../model/path.ts";
import { pickedReader } from "../model/read-picks.ts";
import { keepsStoredValues } from "../model/recipe.ts";
import type { Selection } from "../model/selection.ts";
import { whole } from "../model/selection.ts";
import type { Attribute, Source } from "../model/source.ts";
import type { Values } from "../model/values.ts";
import { calendarOf } from "../time/encoding.ts";
import type { Piece } from "./piece.ts";
import { hasPointerTo, isAnonymous, keptAxes, pointTo, setText } from "./piece.ts";
import type { Pieces } from "./pieces.ts";
import { listAsCoordinate } from "./pointers.ts";
import { hasOtherDimensions } from "./satellite-slice.ts";

const SKY_NAMES: Partial<Record<FrameName, string[]>> = {
  equatorial: ["ra", "dec"],
  galactic: ["glon", "glat"],
  ecliptic: ["elon", "elat"],
};

/** A dataset holds its values, though perhaps in other units. */
export const isStored = ({ recipe }: Coordinate): boolean => keepsStoredValues(recipe);
/** Equal for times in one calendar, be it named or defined by its months. */
export const calendarKey = ({ time }: Quantity): string | undefined => time && JSON.stringify(calendarOf(time));

/** The values of a coordinate, with the middle of each cell where it holds their edges. */
export async function centresOf(
  source: Source,
  coordinate: Coordinate,
): Promise<(selection: Selection) => Promise<Float64Array>> {
  const values = await openNumbers({ source }, coordinate, false);
  if (!coordinate.edges) return async (selection) => Float64Array.from(await values.numbers(selection));
  return async ([range]) => {
    const [lower, upper] = await mapInTurn([0, 1], (side) => values.numbers([{ ...range, start: range.start + side }]));
    return Float64Array.from(lower, (edge, i) => (edge + upper[i]) / 2);
  };
}

/** Positions on the sky are known by their names. */
export function nameOf(field: Field, coordinate: Coordinate): string {
  const name = coordinate.name.trim();
  const frame = isPosition(coordinate) ? (field.frame ?? coordinate.frame) : undefined;
  if (!frame || frameByName(name) === frame) return coordinate.edges ? `${name}_centre` : name;
  return SKY_NAMES[frame]?.[Number(coordinate.role === "latitude")] ?? name;
}

function attributesOf(field: Field, coordinate: Coordinate): Attribute[] {
  const { title, name, units, role, time, down } = coordinate;
  const onEarth = isPosition(coordinate) && !field.frame;
  const texts = {
    long_name: title === name ? undefined : title,
    standard_name: onEarth ? role : undefined,
    units: onEarth && /^deg/.test(units ?? "") ? `degrees_${role === "longitude" ? "east" : "north"}` : units,
    calendar: time?.kind === "cf" && typeof time.calendar === "string" ? time.calendar : undefined,
    axis: (role === "x" || role === "y") && !/^deg/.test(units ?? "") ? role.toUpperCase() : undefined,
    positive: role === "vertical" ? (down ? "down" : "up") : undefined,
  };
  return Object.entries(texts).flatMap(([key, text]) => (text ? [textAttribute(key, text)] : []));
}

async function addBounds(pieces: Pieces, centres: Piece, edges: Coordinate): Promise<void> {
  const values = await openNumbers({ source: pieces.source }, edges, false);
  const picks = [centres.picks[0], pickRange(whole(2))];
  const read = async ([cells, sides]: Selection): Promise<Values> => {
    const columns = await mapInTurn([0, 1], (side) => values.numbers([{ ...cells, start: cells.start + side }]));
    return Float64Array.from(
      { length: cells.count * sides.count },
      (_, i) => columns[sides.start + (i % sides.count)][Math.floor(i / sides.count)],
    );
  };
  const shape = pickedShape(picks);
  const make = () => ({
    shape,
    type: float(8),
    dims: shape.map(() => ({})),
    attributes: [],
    read: pickedReader(read, picks),
  });
  const bounds = pieces.computed(centres, `${edges.name.trim()}_bounds`, [0], edges.path, make);
  if (bounds.axes.length === 1) {
    bounds.axes.push({ home: parentPath(bounds.out.path), size: 2, users: [bounds] });
    Object.assign(bounds, { sizes: [...bounds.sizes, 2], picks });
  }
  pointTo(centres, "bounds", bounds);
}

async function computedPiece(pieces: Pieces, owner: Piece, field: Field, coordinate: Coordinate): Promise<Piece> {
  const { dims, path, index, recipe } = coordinate;
  const picks = dims.map((dim) => owner.picks[dim]);
  const shape = pickedShape(picks);
  const centres = await centresOf(pieces.source, coordinate);
  const piece = pieces.computed(owner, nameOf(field, coordinate), dims, [path, index, recipe], () => ({
    shape,
    type: float(8),
    dims: shape.map(() => ({})),
    attributes: attributesOf(field, coordinate),
    compressed: shape.length > 1 && owner.out.compressed,
    read: pickedReader(centres, picks),
  }));
  if (coordinate.edges) await addBounds(pieces, piece, coordinate);
  return piece;
}

/** The range of a part need not show that it is in radians. */
function stateRadians({ plan }: Pieces, { out }: Piece, coordinate: Coordinate): void {
  const isUnsaid = !plan.intact && isPosition(coordinate) && !attribute(out, "units", "unit");
  if (isUnsaid && coordinate.units === "radians") setText(out, "units", coordinate.units);
}

/** A stored coordinate that owes its role to where it lay says so itself. */
async function stateRole(pieces: Pieces, piece: Piece, field: Field, coordinate: Coordinate): Promise<void> {
  if (pieces.plan.intact || !isPosition(coordinate)) return;
  const name = nameOf(field, { ...coordinate, name: baseName(piece.origin) });
  if (name !== baseName(piece.origin) && !piece.asked) piece.out.path = childPath(parentPath(piece.out.path), name);
  stateRadians(pieces, piece, coordinate);
  const { role } = (await openVariable(pieces.source, { path: piece.origin })).quantity;
  if (role !== coordinate.role && !attribute(piece.out, "standard_name"))
    setText(piece.out, "standard_name", String(coordinate.role));
}

/** Makes `coordinate` the one of a dimension, if that has none. A named dimension or a stored coordinate yields only to computed values. */
function attach(owner: Piece, dim: number, coordinate: Piece): boolean {
  const [axis, theirs] = [owner.axes[dim], coordinate.axes[0]];
  if (axis.coordinate && (coordinate.stored || !axis.coordinate.stored)) return axis.coordinate === coordinate;
  if (!axis.coordinate && isAnonymous(axis) && axis === theirs) axis.coordinate = coordinate;
  else if (!coordinate.stored) {
    const fresh = { home: axis.home, size: axis.size, coordinate, users: [coordinate] };
    coordinate.axes[0] = theirs.coordinate === coordinate ? theirs : fresh;
    owner.axes[dim] = coordinate.axes[0];
    owner.axes[dim].users.push(owner);
  }
  return owner.axes[dim].coordinate === coordinate;
}

/** CF's lists are parted by spaces, so they cannot lead into a group such as "Geolocation Fields". */
function groupToListFrom({ plan }: Pieces, owner: Piece, path: string): string | undefined {
  const [ours, theirs] = [owner.origin, path].map(parentPath);
  return !plan.flat && !plan.intact && ours !== theirs && /\s/.test(theirs) ? ours : undefined;
}

/**
 * Brings a coordinate of `owner`, and returns it unless it is a dimension's own by then.
 * `stays` says that the rule which computes it, or the group that names it, holds in the output too.
 */
export async function bringCoordinate(
  pieces: Pieces,
  owner: Piece,
  field: Field,
  coordinate: Coordinate,
  stays: boolean,
): Promise<Piece | undefined> {
  const { path, dims, edges, index } = coordinate;
  const ofDimension = dims.length === 1 && field.dims[dims[0]].coordinate === coordinate;
  const plain =
    isStored(coordinate) && !edges && index === undefined && !hasOtherDimensions(pieces.source, field, coordinate);
  if (edges && isStored(coordinate) && Math.abs(owner.picks[dims[0]].step) === 1)
    await pieces.companion(owner, path, dims);
  if (!plain && stays) return undefined;
  const ofAxis = plain && ofDimension ? pieces.groupFor(owner.origin, path) : undefined;
  const group = ofAxis ?? (plain ? groupToListFrom(pieces, owner, path) : undefined);
  const stayingApart = group !== undefined && pieces.plan.intact;
  const attached = ofDimension ? owner.axes[dims[0]].coordinate : undefined;
  if (attached?.origin === path) {
    stateRadians(pieces, attached, coordinate);
    return undefined;
  }
  const piece = plain
    ? await pieces.companion(owner, path, dims, stayingApart ? undefined : group)
    : await computedPiece(pieces, owner, field, coordinate);
  piece.placing = true;
  if (plain) await stateRole(pieces, piece, field, coordinate);
  return ofDimension && !stayingApart && attach(owner, dims[0], piece) ? undefined : piece;
}

const isAxisOf = (owner: Piece, coordinate: Piece): boolean =>
  keptAxes(owner).some((axis) => axis.coordinate === coordinate);

/** Lists the coordinates that nothing else in the output would tie to their owner. */
export function listCoordinates(owner: Piece, coordinates: Piece[]): void {
  for (const coordinate of coordinates)
    if (coordinate !== owner && !hasPointerTo(owner, coordinate) && !isAxisOf(owner, coordinate))
      listAsCoordinate(owner, coordinate);
}
