// The x and y that a grid mapping applies to.
import { type Attributed, attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import { findDataset } from "../../model/source.ts";
import type { FloatArray } from "../../model/values.ts";
import type { Neighbours } from "../core/neighbours.ts";
import type { MappingLink } from "./mapping-link.ts";
import { type Cell, sampled } from "./sample-cells.ts";

export interface GridAxes {
  /** The dimensions that `at` takes its indices along. They are one and the same for a list of points. */
  dims: [number, number];
  /** Absent where GDAL's GeoTransform stands for them. */
  coordinates?: [x: Coordinate, y: Coordinate];
  /** In the axes' own units. */
  at(column: number, row: number): [x: number, y: number];
  /** Only their order says which is which. */
  guessed?: boolean;
  notes: Note[];
}

const STANDARD_NAMES = [/^(projection_x_|grid_longitude)/, /^(projection_y_|grid_latitude)/];
const NAMES = [
  /^(x|x[c\d_].*|.*_x|easting|westing|r(ot)?_?lon.*|grid_lon.*)$/i,
  /^(y|y[c\d_].*|.*_y|northing|southing|r(ot)?_?lat.*|grid_lat.*)$/i,
];
const ROTATED_NAME = /^(s?r(ot(ated)?)?|grid)_?(lon|lat)/i;

const nodeOf = ({ source }: Neighbours, { path }: Coordinate): Attributed =>
  findDataset(source, path) ?? { attributes: [] };

const textAt = (neighbours: Neighbours, coordinate: Coordinate, name: string): string =>
  textOf(nodeOf(neighbours, coordinate), name) ?? "";

/** CF keeps degrees_east and degrees_north for true positions, but some files give them to a rotated grid's axes. */
export function isTruePosition(neighbours: Neighbours, coordinate: Coordinate): boolean {
  const { role, name, title, units = "" } = coordinate;
  if (role !== "longitude" && role !== "latitude") return false;
  if (ROTATED_NAME.test(name) || /rotated/i.test(title)) return false;
  return (
    textAt(neighbours, coordinate, "standard_name") === role || /^deg(ree)?s?[\s_.-]*(e|east|n|north)$/i.test(units)
  );
}

type Pair = [x: Coordinate, y: Coordinate];

function pairAmong(candidates: Coordinate[], is: (coordinate: Coordinate, axis: number) => boolean): Pair | undefined {
  const [x, y] = [0, 1].map((axis) => candidates.find((coordinate) => is(coordinate, axis)));
  if (!x || !y || x === y) return undefined;
  if (new Set([...x.dims, ...y.dims]).size <= 2) return [x, y];
  throw new DataError(`${x.path} and ${y.path} vary along more than two dimensions`);
}

const mayBeAxis = ({ dims, role, edges }: Coordinate): boolean =>
  dims.length > 0 && role !== "time" && role !== "vertical" && !edges;

/** From the strongest evidence to the weakest. */
function statedPair(field: Field, neighbours: Neighbours, link: MappingLink): Pair | undefined {
  const { source, group } = neighbours;
  const own = field.dims.flatMap(({ coordinate }) => (coordinate?.dims.length === 1 ? [coordinate] : []));
  const asCoordinates = (paths: string[]): Coordinate[] =>
    paths.flatMap(
      (path) => own.find((other) => other.path === path) ?? neighbours.shared(findDataset(source, path)) ?? [],
    );
  const candidates = (link.coordinates.length ? asCoordinates(link.coordinates) : [...own, ...field.auxiliary]).filter(
    mayBeAxis,
  );
  const byStandardName = (coordinate: Coordinate, axis: number): boolean =>
    STANDARD_NAMES[axis].test(textAt(neighbours, coordinate, "standard_name"));
  const isLine = ({ dims }: Coordinate): boolean => dims.length === 1;
  return (
    pairAmong(candidates, byStandardName) ??
    pairAmong(candidates, ({ role }, axis) => role === ["x", "y"][axis]) ??
    pairAmong(candidates, ({ name }, axis) => NAMES[axis].test(name)) ??
    pairAmong(candidates.filter(isLine), ({ role }, axis) => role === ["longitude", "latitude"][axis]) ??
    pairAmong(asCoordinates(neighbours.members(group)).filter(mayBeAxis), byStandardName)
  );
}

/** The last two coordinates, as y and x unless one of them says otherwise. */
function pairByOrder(field: Field): Pair | undefined {
  const [first, last] = field.dims.slice(-2).map(({ coordinate }) => coordinate);
  if (!first || !last || ![first, last].every((axis) => mayBeAxis(axis) && axis.dims.length === 1)) return undefined;
  // One longitude or latitude without the other makes a section.
  if ([first, last].some(({ role }) => role === "longitude" || role === "latitude")) return undefined;
  return first.role === "x" || last.role === "y" ? [first, last] : [last, first];
}

/** A 2-D coordinate may be large, so it is read whole only once more than its samples are asked for. */
function valuesOf(neighbours: Neighbours, coordinate: Coordinate, dims: number[]): (...cell: Cell) => number {
  const sampleAt = coordinate.dims.length > 1 ? sampled(neighbours, coordinate, dims) : undefined;
  const [outer, inner] = coordinate.dims.map((dim) => dims.indexOf(dim));
  let values: FloatArray | undefined;
  return (...cell) => {
    const sample = values ? undefined : sampleAt?.(...cell);
    if (sample !== undefined) return sample;
    values ??= neighbours.open(coordinate).numbers();
    return values[sampleAt ? cell[outer] * coordinate.shape[1] + cell[inner] : cell[outer]];
  };
}

export function storedAxes(neighbours: Neighbours, [x, y]: Pair): GridAxes {
  const spanned = [...new Set([...x.dims, ...y.dims])].sort((a, b) => b - a);
  const crossed = x.dims.length === 1 && y.dims.length === 1;
  const dims: [number, number] = crossed ? [x.dims[0], y.dims[0]] : [spanned[0], spanned[1]];
  const [xAt, yAt] = [x, y].map((coordinate) => valuesOf(neighbours, coordinate, dims));
  return { dims, coordinates: [x, y], notes: [], at: (column, row) => [xAt(column, row), yAt(column, row)] };
}

/** GDAL writes a turned grid's x and y as if it were not turned. */
function skewed(axes: GridAxes, [left, width, rowSkew, top, columnSkew, height]: number[]): GridAxes {
  return {
    ...axes,
    notes: [...axes.notes, reason("grid mapping: x and y are turned by GeoTransform")],
    at(column, row) {
      const [x, y] = axes.at(column, row);
      return [x + (rowSkew * (y - top)) / height, y + (columnSkew * (x - left)) / width];
    },
  };
}

/** Meteosat Third Generation counts its scan angle westwards, but for early files that pack it with a positive scale. */
function countsWestwards(neighbours: Neighbours, link: MappingLink, x: Coordinate): boolean {
  const isMtg = link.path.endsWith("/mtg_geos_projection") || /^azimuth angle encoded as column/i.test(x.title);
  return isMtg && /^rad/i.test(x.units ?? "") && (numberOf(nodeOf(neighbours, x), "scale_factor") ?? -1) < 0;
}

function mirrored(axes: GridAxes): GridAxes {
  return {
    ...axes,
    notes: [...axes.notes, reason("grid mapping: x counts westwards, as in all of Meteosat Third Generation's grids")],
    at(column, row) {
      const [x, y] = axes.at(column, row);
      return [-x, y];
    },
  };
}

/** Without units, two axes that count up from 0 or 1 only number the cells. */
function numbersCells({ coordinates, at }: GridAxes): boolean {
  if (coordinates?.some(({ units, shape }) => units || shape.length > 1 || shape[0] < 2)) return false;
  const [first, second] = [at(0, 0), at(1, 1)];
  return first.every((value, axis) => (value === 0 || value === 1) && second[axis] === value + 1);
}

function transformedAxes({ source, shape }: Neighbours, transform: number[]): GridAxes {
  const [left, width, rowSkew, top, columnSkew, height] = transform;
  // Since 1.9, GDAL stores a picture's last row first.
  const bottomUp = /^GDAL (1\.(9|1\d)|[2-9]|\d\d)/.test(textOf(source.describe(ROOT), "GDAL") ?? "");
  const rows = shape[shape.length - 2];
  return {
    dims: [shape.length - 1, shape.length - 2],
    notes: [reason(`grid mapping: x and y by GeoTransform, from its ${bottomUp ? "last" : "first"} row`)],
    at(column, row) {
      const [across, down] = [column + 0.5, bottomUp ? rows - row - 0.5 : row + 0.5];
      return [left + across * width + down * rowSkew, top + across * columnSkew + down * height];
    },
  };
}

/** Coordinates win over GeoTransform, which a slice leaves stale. Undefined for a dataset that lies on no grid. */
export function gridAxesOf(field: Field, neighbours: Neighbours, link: MappingLink): GridAxes | undefined {
  const numbers = numbersIn(attribute(link, "GeoTransform")).map(Number);
  const transform = numbers.length === 6 ? numbers : undefined;
  const stated = statedPair(field, neighbours, link);
  const pair = stated ?? (link.coordinates.length ? undefined : pairByOrder(field));
  const stored = pair && storedAxes(neighbours, pair);
  if (stored && !numbersCells(stored)) {
    const [x, y] = pair;
    const guess = warning(`grid mapping: ${x.path} and ${y.path} are taken as x and y, by their order`, "guesses");
    const axes = stated ? stored : { ...stored, guessed: true, notes: [guess] };
    if (countsWestwards(neighbours, link, x)) return mirrored(axes);
    const turned = transform && (transform[2] || transform[4]) && pair.every(({ dims }) => dims.length === 1);
    return turned ? skewed(axes, transform) : axes;
  }
  const last = field.dims.slice(-2);
  if (!pair && (last.length < 2 || last.some(({ coordinate }) => coordinate))) return undefined;
  const isPicture = !stored || stored.dims.every((dim, axis) => dim === field.dims.length - 1 - axis);
  if (transform && isPicture) return transformedAxes(neighbours, transform);
  if (link.implied) return undefined;
  if (pair) throw new DataError(`${pair[0].path} and ${pair[1].path} have no units, and only number the cells`);
  throw new DataError(`${field.path} has no x and y coordinates`);
}
