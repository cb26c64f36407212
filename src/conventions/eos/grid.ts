// Where the cells of an HDF-EOS grid lie.

import { DataError } from "../../model/errors.ts";
import { type Coordinate, spanCoordinate } from "../../model/field.ts";
import { ignores } from "../../model/ignoring.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { catchingFault, needsPositions, type Placement, type PlacingRule } from "../core/placing.ts";
import { isGeographic, positionsOf } from "../core/positions.ts";
import { completed } from "../crs/completed.ts";
import { projectionFor } from "../crs/projection.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { crsOfGrid, projectionName, unpackedAngles } from "./gctp.ts";
import { type OdlNode, odlNumbers, odlText } from "./odl.ts";
import { declaredSize, type Member, memberOf } from "./structures.ts";

const AXES = ["XDim", "YDim"];
const CORNERS = ["UpperLeftPointMtrs", "LowerRightMtrs"];
/** Left, top, right and bottom. */
type Corners = number[];
const WHOLE_EARTH: Corners = [-180, 90, 180, -90];
const MAX_STORED_AXIS = 2 ** 20;
/** In cells. */
const EDGE_SLACK = 0.05;

interface Axis {
  first: number;
  step: number;
  size: number;
}

/** The dimensions along x and y. Undefined for a field that does not spread over the grid. */
function gridDims({ shape }: Draft, { structure, dims }: Member): [x: number, y: number] | undefined {
  const [columns, rows] = AXES.map((axis) => declaredSize(structure, axis));
  if (!dims)
    return String(shape.slice(-2)) === String([rows, columns]) ? [shape.length - 1, shape.length - 2] : undefined;
  const [x, y] = AXES.map((axis) => dims.indexOf(axis));
  if (x < 0 || y < 0) return undefined;
  if (dims.length !== shape.length)
    throw new DataError(`DimList has ${dims.length} dimensions, and the array ${shape.length}`);
  return [x, y];
}

function cornersOf(grid: OdlNode): Corners {
  const corners = CORNERS.flatMap((name) => odlNumbers(grid, name));
  const isSound = corners.length === 4 && corners.every(Number.isFinite);
  if (isSound && corners[0] !== corners[2] && corners[1] !== corners[3]) return corners;
  throw new DataError(`${CORNERS.join(" and ")} frame no area`);
}

function cornersInDegrees(grid: OdlNode): { angles: Corners; notes: Note[] } {
  if (CORNERS.every((name) => odlText(grid, name) === "DEFAULT")) return { angles: WHOLE_EARTH, notes: [] };
  const { angles, notes } = unpackedAngles(cornersOf(grid), "the corners");
  const [left, top, right, bottom] = angles;
  if (Math.max(Math.abs(top), Math.abs(bottom)) > 90.001 || Math.max(Math.abs(left), Math.abs(right)) > 540)
    throw new DataError(`the corners, ${angles.join(", ")}, are no longitudes and latitudes`);
  // A grid across the date line ends at a lower longitude. One from 180 to -180 runs westwards.
  return { angles: [left, top, right < left && left - right < 360 ? right + 360 : right, bottom], notes };
}

function axesBetween({ structure }: Member, [left, top, right, bottom]: Corners): { axes: Axis[]; notes: Note[] } {
  const [origin = "UL", registration = "CENTER"] = ["GridOrigin", "PixelRegistration"].map((key) =>
    odlText(structure.node, key)?.replace(/^(HE5_)?HDFE_(GD_)?/, ""),
  );
  if (!/^[UL][LR]$/.test(origin)) throw new DataError(`GridOrigin ${origin} is not known`);
  if (!/^(CENTER|CORNER)$/.test(registration)) throw new DataError(`PixelRegistration ${registration} is not known`);
  // Corners that are stated from the south or the east say already what such an origin does.
  const flips = [origin[1] === "R" && left < right, origin[0] === "L" && top > bottom];
  const ends = [
    [left, right],
    [top, bottom],
  ];
  const axes = AXES.map((name, axis) => {
    const size = declaredSize(structure, name) ?? 0;
    if (!(size >= 1)) throw new DataError(`it states no ${name}`);
    const [from, to] = flips[axis] ? ends[axis].toReversed() : ends[axis];
    const step = (to - from) / size;
    return { first: from + (registration === "CENTER" ? step / 2 : 0), step, size };
  });
  const notes = registration === "CORNER" ? [reason("positions: at the cells' corners, by PixelRegistration")] : [];
  if (flips.includes(true))
    notes.push(
      warning(
        `the first cell is taken to lie in the corner ${origin} that GridOrigin names; some software starts at the upper left all the same`,
      ),
    );
  return { axes, notes };
}

function checkSizes({ shape }: Draft, dims: number[], axes: Axis[]): void {
  if (dims.some((dim, axis) => shape[dim] !== axes[axis].size))
    throw new DataError(`XDim is ${axes[0].size} and YDim ${axes[1].size}, but the array is ${formatShape(shape)}`);
}

const spanOf = (name: string, dim: number, { first, step, size }: Axis, units: string): Coordinate =>
  spanCoordinate(name, dim, size, [first, first + step * (size - 1)], units);

function geographic(field: Draft, member: Member, dims: number[]): Finding[] {
  const corners = cornersInDegrees(member.structure.node);
  const { axes, notes } = axesBetween(member, corners.angles);
  checkSizes(field, dims, axes);
  const coordinates = (["longitude", "latitude"] as const).map((role, axis) => ({
    dim: dims[axis],
    coordinate: { ...spanOf(role, dims[axis], axes[axis], axis ? "degrees_north" : "degrees_east"), role },
  }));
  const by = reason(`positions: between the corners of the geographic grid ${member.structure.name} in StructMetadata`);
  return [...coordinates, by, ...corners.notes, ...notes];
}

/** VIIRS' grids list where each cell begins, which would shift the picture by half a cell. */
async function listEdges({ source }: Neighbours, stored: (Coordinate | undefined)[], axes: Axis[]): Promise<boolean> {
  const verdicts = await mapInTurn(axes, async ({ first, step, size }, axis) => {
    const dataset = stored[axis]?.dims.length === 1 ? findDataset(source, stored[axis].path) : undefined;
    const values = dataset && (await storedNumbers(source, dataset, MAX_STORED_AXIS));
    return (
      values?.length === size && values.every((value, i) => Math.abs((value - first) / step - i + 0.5) < EDGE_SLACK)
    );
  });
  return verdicts.every(Boolean);
}

const edgesNote = (stored: (Coordinate | undefined)[]): Note =>
  reason(
    `positions: not ${stored.map((one) => one?.path).join(" and ")}, which are the cells' edges by StructMetadata`,
  );

/** Nothing where the stored longitudes and latitudes stand, as they do whatever is wrong with the grid. */
async function insteadOfEdges(field: Draft, neighbours: Neighbours, member: Member): Promise<Placement> {
  const stored = positionsOf(field) ?? [];
  const { findings } = await catchingFault(async () => {
    const dims = gridDims(field, member);
    const { axes } = axesBetween(member, cornersInDegrees(member.structure.node).angles);
    if (!dims || !(await listEdges(neighbours, stored, axes))) return {};
    const dropped = stored.map((replace) => ({ replace, by: undefined }));
    return { findings: [...dropped, ...geographic(field, member, dims), edgesNote(stored)] };
  });
  return { findings };
}

/** A dimension's own metres stay true of a part of the grid, which StructMetadata does not. */
async function storedAxis(
  field: Draft,
  { source }: Neighbours,
  dim: number,
  axis: Axis,
): Promise<number[] | undefined> {
  const { coordinate } = field.dims[dim];
  const dataset = coordinate && findDataset(source, coordinate.path);
  const values = dataset && (await storedNumbers(source, dataset, MAX_STORED_AXIS));
  const cells = values?.map((value) => (value - axis.first) / axis.step) ?? [];
  const areCells = cells.every((cell, i) => cell > -1 && cell < axis.size && !(Math.abs(cell - cells[i - 1]) < 0.9));
  return areCells && cells.length === field.shape[dim] ? values : undefined;
}

async function projected(
  field: Draft,
  neighbours: Neighbours,
  member: Member,
  dims: [number, number],
): Promise<Placement> {
  const { node, name } = member.structure;
  const crs = completed(crsOfGrid(node));
  const { locate, project } = projectionFor(crs);
  // The first EASE-Grid's cylinder has its corners in packed degrees.
  const packed = projectionName(node) === "BCEA" ? cornersInDegrees(node) : undefined;
  const corners = packed && project ? inMetres(packed.angles, crs.terms.longitude, project) : cornersOf(node);
  const { axes, notes } = axesBetween(member, corners);
  const [xs, ys] = await Promise.all(dims.map((dim, axis) => storedAxis(field, neighbours, dim, axes[axis])));
  const by = reason(`positions: by ${crs.title} of the grid ${name} in StructMetadata`);
  const known = [by, ...crs.notes, ...(packed?.notes ?? [])];
  const stored = dims.map((dim) => field.dims[dim].coordinate);
  if (await listEdges(neighbours, stored, axes)) known.push(edgesNote(stored));
  else if (xs && ys) return { locator: { dims, notes: known, locate: (column, row) => locate(xs[column], ys[row]) } };
  checkSizes(field, dims, axes);
  const [x, y] = axes;
  return {
    findings: (["x", "y"] as const).map((role, axis) => ({
      dim: dims[axis],
      coordinate: { ...spanOf(role, dims[axis], axes[axis], "m"), role },
    })),
    locator: {
      dims,
      notes: [...known, ...notes],
      locate: (column, row) => locate(x.first + column * x.step, y.first + row * y.step),
    },
  };
}

/** On a cylinder. x is scaled from one degree, since both ends of a full turn project to one side. */
function inMetres(
  corners: Corners,
  meridian: number,
  project: (longitude: number, latitude: number) => number[],
): Corners {
  const [origin, degreeOn] = [0, 1].map((east) => project(meridian + east, 0)[0]);
  return corners.map((angle, i) =>
    i % 2 ? project(meridian, angle)[1] : origin + (angle - meridian) * (degreeOn - origin),
  );
}

/** Longitudes and latitudes that the file stores come first. */
export const placeEosGrid: PlacingRule = async (field, neighbours) => {
  const member = await memberOf(neighbours.source, neighbours.dataset);
  if (member?.structure.kind !== "Grid" || !needsPositions(field, neighbours)) return {};
  const isDegrees = projectionName(member.structure.node) === "GEO";
  if (isGeographic(field) && isDegrees) return insteadOfEdges(field, neighbours, member);
  if (isGeographic(field) && !ignores(neighbours.source, "positions")) return {};
  try {
    const dims = gridDims(field, member);
    if (!dims) return {};
    return isDegrees ? { findings: geographic(field, member, dims) } : await projected(field, neighbours, member, dims);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return { fault: `the grid ${member.structure.name} in StructMetadata gives no place: ${error.message}` };
  }
};
