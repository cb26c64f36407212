// The x and y that a grid mapping applies to.

import { attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import type { Coordinate, Positions } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import type { Unsettled } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { nodeOf, pairByOrder, statedPair } from "./axis-pair.ts";
import type { MappingLink } from "./mapping-link.ts";
import { type Cell, sampled } from "./sample-cells.ts";

/** In the axes' own units. */
export type PointAt = (column: number, row: number) => [x: number, y: number];

/** A 2-D coordinate may be large, so a description reads it only at the sample cells. */
type Coverage = "samples" | "all";

export interface GridAxes {
  /** The dimensions that a `PointAt` takes its indices along. They are one and the same for a list of points. */
  dims: [number, number];
  /** Absent where GDAL's GeoTransform stands for them. */
  coordinates?: [x: Coordinate, y: Coordinate];
  read(coverage: Coverage): Promise<PointAt>;
  /** Only their order says which is which. */
  guessed?: boolean;
  notes: Note[];
}

async function valuesOf(
  neighbours: Neighbours,
  coordinate: Coordinate,
  dims: number[],
  coverage: Coverage,
): Promise<(...cell: Cell) => number> {
  const isLine = coordinate.dims.length === 1;
  if (isLine || coverage === "all") {
    const variable = await neighbours.open(coordinate);
    const values = await variable.numbers();
    const [outer, inner] = coordinate.dims.map((dim) => dims.indexOf(dim));
    return (...cell) => values[isLine ? cell[outer] : cell[outer] * coordinate.shape[1] + cell[inner]];
  }
  const sampleAt = await sampled(neighbours, coordinate, dims);
  return (...cell) => {
    const sample = sampleAt(...cell);
    if (sample === undefined) throw new Error(`${coordinate.path} was not read at ${cell}`);
    return sample;
  };
}

export function storedAxes(neighbours: Neighbours, [x, y]: Positions): GridAxes {
  const spanned = [...new Set([...x.dims, ...y.dims])].sort((a, b) => b - a);
  const crossed = x.dims.length === 1 && y.dims.length === 1;
  const dims: [number, number] = crossed ? [x.dims[0], y.dims[0]] : [spanned[0], spanned[1]];
  return {
    dims,
    coordinates: [x, y],
    notes: [],
    async read(coverage) {
      const xAt = await valuesOf(neighbours, x, dims, coverage);
      const yAt = await valuesOf(neighbours, y, dims, coverage);
      return (column, row) => [xAt(column, row), yAt(column, row)];
    },
  };
}

function moved(axes: GridAxes, why: string, move: (x: number, y: number) => [number, number]): GridAxes {
  return {
    ...axes,
    notes: [...axes.notes, reason(`grid mapping: ${why}`)],
    async read(coverage) {
      const at = await axes.read(coverage);
      return (column, row) => move(...at(column, row));
    },
  };
}

/** GDAL writes a turned grid's x and y as if it were not turned. */
const skewed = (axes: GridAxes, [left, width, rowSkew, top, columnSkew, height]: number[]): GridAxes =>
  moved(axes, "x and y are turned by GeoTransform", (x, y) => [
    x + (rowSkew * (y - top)) / height,
    y + (columnSkew * (x - left)) / width,
  ]);

/** Meteosat Third Generation counts its scan angle westwards, but for early files that pack it with a positive scale. */
function countsWestwards(neighbours: Neighbours, link: MappingLink, x: Coordinate): boolean {
  const isMtg = link.path.endsWith("/mtg_geos_projection") || /^azimuth angle encoded as column/i.test(x.title);
  return isMtg && /^rad/i.test(x.units ?? "") && (numberOf(nodeOf(neighbours, x), "scale_factor") ?? -1) < 0;
}

const mirrored = (axes: GridAxes): GridAxes =>
  moved(axes, "x counts westwards, as in all of Meteosat Third Generation's grids", (x, y) => [-x, y]);

/** Without units, two axes that count up from 0 or 1 only number the cells. */
async function numbersCells({ coordinates, read }: GridAxes): Promise<boolean> {
  if (coordinates?.some(({ units, shape }) => units || shape.length > 1 || shape[0] < 2)) return false;
  const at = await read("all");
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
    read: async () => (column, row) => {
      const [across, down] = [column + 0.5, bottomUp ? rows - row - 0.5 : row + 0.5];
      return [left + across * width + down * rowSkew, top + across * columnSkew + down * height];
    },
  };
}

/** Coordinates win over GeoTransform, which a slice leaves stale. Undefined for a dataset that lies on no grid. */
export async function gridAxesOf(
  field: Unsettled,
  neighbours: Neighbours,
  link: MappingLink,
): Promise<GridAxes | undefined> {
  const numbers = numbersIn(attribute(link, "GeoTransform")).map(Number);
  const transform = numbers.length === 6 ? numbers : undefined;
  const stated = await statedPair(field, neighbours, link);
  const pair = stated ?? (link.coordinates.length ? undefined : pairByOrder(field));
  const stored = pair && storedAxes(neighbours, pair);
  if (stored && !(await numbersCells(stored))) {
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
