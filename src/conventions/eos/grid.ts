// Where the cells of an HDF-EOS grid lie.

import { textOf } from "../../model/attributes.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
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
function gridDims({ shape, dims: own }: Draft, { structure, dims }: Member): [x: number, y: number] | undefined {
  // Tools that turn or stack an array keep the names of its dimensions, and leave DimList as it was.
  const [namedX, namedY] = AXES.map((axis) => own.findIndex(({ name }) => name.startsWith(axis)));
  if (namedX >= 0 && namedY >= 0) return [namedX, namedY];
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

function geographic(field: Draft, member: Member, dims: number[], part?: Axis[]): Finding[] {
  const corners = cornersInDegrees(member.structure.node);
  const { axes: whole, notes } = axesBetween(member, corners.angles);
  const axes = part ?? whole;
  checkSizes(field, dims, axes);
  const coordinates = (["longitude", "latitude"] as const).map((role, axis) => ({
    dim: dims[axis],
    coordinate: { ...spanOf(role, dims[axis], axes[axis], axis ? "degrees_north" : "degrees_east"), role },
  }));
  const by = reason(`positions: between the corners of the geographic grid ${member.structure.name} in StructMetadata`);
  return [...coordinates, by, ...corners.notes, ...notes];
}

/** The cell that begins at each stored value, if one does at all. */
async function cellsBegunBy(
  { source }: Neighbours,
  stored: Coordinate | undefined,
  { first, step, size }: Axis,
): Promise<number[] | undefined> {
  const dataset = stored?.dims.length === 1 && !stored.edges ? findDataset(source, stored.path) : undefined;
  const values = dataset && (await storedNumbers(source, dataset, MAX_STORED_AXIS));
  const cells = values?.map((value) => (value - first) / step + 0.5);
  const isWithin = (cell: number): boolean => stored?.role === "longitude" || (cell > -0.5 && cell < size - 0.5);
  const areEdges = cells?.every((cell) => Math.abs(cell - Math.round(cell)) < EDGE_SLACK && isWithin(cell));
  return areEdges ? cells?.map(Math.round) : undefined;
}

/**
 * VIIRS' grids list where each cell begins, which would shift the picture by half a cell. `part` has the middles of
 * the listed cells. Edges that skip cells may as well be the middles of merged cells, so they only get a warning.
 */
async function listedEdges(
  neighbours: Neighbours,
  stored: (Coordinate | undefined)[],
  axes: Axis[],
): Promise<{ part?: Axis[]; notes: Note[] }> {
  const [columns, rows] = await mapInTurn([0, 1], (axis) => cellsBegunBy(neighbours, stored[axis], axes[axis]));
  if (!columns || !rows) return { notes: [] };
  const paths = stored.map((one) => one?.path).join(" and ");
  const part = [columns, rows].flatMap((cells, axis) => {
    const { first, step } = axes[axis];
    const way = cells[1] < cells[0] ? -1 : 1;
    const isRun = cells.every((cell, i) => cell === cells[0] + way * i);
    return isRun ? [{ first: first + cells[0] * step, step: way * step, size: cells.length }] : [];
  });
  if (part.length === 2)
    return { part, notes: [reason(`positions: not ${paths}, which are the cells' edges by StructMetadata`)] };
  const doubt = `positions: ${paths} lie on the cells' edges by StructMetadata, so the values may be half a cell off`;
  return { notes: [warning(doubt)] };
}

/** The stored longitudes and latitudes stand unless they are edges, whatever is wrong with the grid. */
async function insteadOfEdges(field: Draft, neighbours: Neighbours, member: Member): Promise<Placement> {
  const stored = positionsOf(field) ?? [];
  const dims = stored.map((one) => one.dims[0]);
  const { findings } = await catchingFault(async () => {
    const { axes } = axesBetween(member, cornersInDegrees(member.structure.node).angles);
    const { part, notes } = await listedEdges(neighbours, stored, axes);
    if (!part) return { findings: notes };
    const dropped = stored.map((replace) => ({ replace, by: undefined }));
    return { findings: [...dropped, ...geographic(field, member, dims, part), ...notes] };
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
): Promise<Placement & { edges: { part?: Axis[]; notes: Note[] } }> {
  const { node, name } = member.structure;
  const crs = completed(crsOfGrid(node));
  const { locate, project } = projectionFor(crs);
  // The first EASE-Grid's cylinder has its corners in packed degrees.
  const packed = projectionName(node) === "BCEA" ? cornersInDegrees(node) : undefined;
  const corners = packed && project ? inMetres(packed.angles, crs.terms.longitude, project) : cornersOf(node);
  const { axes, notes } = axesBetween(member, corners);
  const [xs, ys] = await Promise.all(dims.map((dim, axis) => storedAxis(field, neighbours, dim, axes[axis])));
  const by = reason(`positions: by ${crs.title} of the grid ${name} in StructMetadata`);
  const stored = dims.map((dim) => field.dims[dim].coordinate);
  const edges = await listedEdges(neighbours, stored, axes);
  const known = [by, ...crs.notes, ...(packed?.notes ?? []), ...edges.notes];
  if (!edges.part && xs && ys)
    return { edges, locator: { dims, notes: known, locate: (column, row) => locate(xs[column], ys[row]) } };
  const [x, y] = edges.part ?? axes;
  checkSizes(field, dims, [x, y]);
  return {
    edges,
    findings: (["x", "y"] as const).map((role, axis) => ({
      dim: dims[axis],
      coordinate: { ...spanOf(role, dims[axis], axis ? y : x, "m"), role },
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

/** Comes before a grid mapping, which would take axes that list the cells' edges for their middles. */
export const placeEosEdges: PlacingRule = async (field, neighbours) => {
  const member = await memberOf(neighbours.source, neighbours.dataset);
  if (member?.structure.kind !== "Grid" || isGeographic(field) || !textOf(neighbours.dataset, "grid_mapping"))
    return {};
  const placement = await unlessFaulty(async () => {
    const dims = gridDims(field, member);
    if (!dims || projectionName(member.structure.node) === "GEO") return {};
    const found = await projected(field, neighbours, member, dims);
    return found.edges.part ? found : { findings: found.edges.notes };
  });
  return placement ?? {};
};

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
