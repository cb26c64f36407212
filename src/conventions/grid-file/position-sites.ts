// The sites of a grid file that has positions, and no cells of their own.

import { textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { type Coordinate, degreesPer, type Positions, type Role } from "../../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { baseName, childPath, parentPath } from "../../model/path.ts";
import { single, subrange } from "../../model/selection.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { Neighbours } from "../core/neighbours.ts";
import { inRadians } from "../guesses/angle-range.ts";
import { stemOf } from "../variable/position-names.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { isPosition, statedRole } from "../variable/roles.ts";
import { roleOfDataset } from "./dimensions.ts";
import { type GridSource, inRows, leadingDims, plainShaping, positionOf, type Shaping } from "./position.ts";
import type { Site } from "./site.ts";
import { pointByName } from "./staggering.ts";

type Pair = [x: Dataset, y: Dataset];

const LONGITUDE_LATITUDE: Role[] = ["longitude", "latitude"];
const X_Y: Role[] = ["x", "y"];
const OF_CORNERS = /corner|b(ou)?nds|vertices/i;
/** ROMS's, for a grid in a plane. */
const PLANE_NAME = /^([xy])(_(rho|psi|u|v))?$/i;
/** NEMO and WRF repeat their centres under these names. */
const REPEATS: [repeat: RegExp, original: RegExp][] = [
  [/^nav_lon$/, /^glamt$/],
  [/^CLONG$/, /^XLONG(_M)?$/],
];

function horizontalRole(dataset: Dataset): Role | undefined {
  const role = roleOfDataset(dataset);
  if (role) return role;
  return textOf(dataset, "units") ? (PLANE_NAME.exec(dataset.name)?.[1].toLowerCase() as Role | undefined) : undefined;
}

const stemOfEither = (dataset: Dataset): string =>
  isPosition({ role: horizontalRole(dataset) }) ? stemOf(dataset.name) : dataset.name.replace(/[xy]/i, "");

const dimsKey = (dataset: Dataset): string => JSON.stringify(plainShaping(dataset).dims);
const isList = (dataset: Dataset): boolean => plainShaping(dataset).dims.length === 1;
const isUnnamed = (dataset: Dataset): boolean => !plainShaping(dataset).dims[0].name;
const overSameCells = ([x, y]: Pair): boolean => dimsKey(x) === dimsKey(y);
/** Two unnamed lists of one length may be points, or the axes of a square grid. */
const mayBeAxes = (pair: Pair): boolean => pair.every(isList) && (!overSameCells(pair) || pair.every(isUnnamed));

/** Each x with the y of a like name, or else with every y that can go with it. */
function pairsOf(datasets: Dataset[], roles: Role[]): Pair[] {
  const [xs, ys] = roles.map((role) => datasets.filter((dataset) => horizontalRole(dataset) === role));
  return xs.flatMap((x) => {
    const beside = ys.filter((y) => parentPath(y.path) === parentPath(x.path));
    const pairs = beside.map((y): Pair => [x, y]);
    const alike = pairs.filter((pair) => overSameCells(pair) && stemOfEither(pair[1]) === stemOfEither(x));
    if (alike.length) return alike;
    return pairs.some(overSameCells) ? pairs.filter(overSameCells) : pairs.filter(mayBeAxes);
  });
}

async function unitsOf(grid: GridSource, pair: Pair): Promise<{ units?: string; notes: Note[] }> {
  const paths = pair.map(({ path }) => path).join(" and ");
  const quantities = await mapInTurn(pair, async ({ path }) => (await grid.open(grid.source, { path })).quantity);
  const notes = quantities.flatMap((quantity) => quantity.notes?.filter((note) => note.warning) ?? []);
  const isStated = pair.every((dataset, axis) => statedRole(dataset, quantities[axis].units));
  if (!isPosition({ role: horizontalRole(pair[0]) }) || quantities.some(({ units }) => units))
    return { notes: isStated ? notes : [...notes, reason(`positions: ${paths}, by their names`)] };
  const neighbours = new Neighbours(grid.source, pair[0], [], (address) => grid.open(grid.source, address));
  const positions = quantities.map((quantity): Coordinate => ({ ...quantity, dims: [] })) as Positions;
  const radians = await inRadians(neighbours, positions);
  const text = `positions: ${paths}, by their ${isStated ? "attributes" : "names"}; in ${radians ? "radians" : "degrees"}, by their range`;
  return {
    units: radians ? "radians" : "degrees",
    notes: [...notes, radians === "likely" ? warning(text) : reason(text)],
  };
}

/** Nests move with their storm, and then no one set of positions serves every time. */
async function movementNotes(grid: GridSource, pair: Pair): Promise<Note[]> {
  const shape = pair[0].shape ?? [];
  const leading = leadingDims(pair[0]);
  if (shape.slice(0, leading).every((size) => size === 1)) return [];
  const corners = await mapInTurn([0, 1], (end) =>
    mapInTurn(pair, async ({ path }) => {
      const corner = shape.map((size, dim) => single(dim < leading ? end * (size - 1) : 0));
      return (await (await grid.open(grid.source, { path })).numbers(corner))[0];
    }),
  );
  const moves = String(corners[0]) !== String(corners[1]);
  return moves ? [warning(`grid: ${pair[0].path} changes with time, and only its first time is used`)] : [];
}

/** MOM's supergrid has a point for each corner, side and centre of a cell. */
function supergridShapings(stored: Dataset): [string, Shaping][] {
  const { dims } = plainShaping(stored);
  if (String(dims.map(({ name }) => name)) !== "nyp,nxp" || dims.some(({ size }) => size % 2 === 0)) return [];
  const starts = { centre: [1, 1], u: [1, 0], v: [0, 1], corner: [0, 0] };
  return Object.entries(starts).map(([point, start]) => {
    const ranges = dims.map(({ size }, dim) => ({ start: start[dim], count: (size + 1) / 2 - start[dim], step: 2 }));
    const read: Shaping["read"] = (all, selection) =>
      plainShaping(stored).read(
        all,
        selection.map((range, dim) => subrange(ranges[dim], range)),
      );
    return [point, { dims: ranges.map(({ count }) => ({ size: count })), read, suffix: `_${point}` }];
  });
}

/** SCRIP lists the cells of a grid of rank 2, and gives its sides with the faster first. */
async function scripShapings({ source }: GridSource, stored: Dataset): Promise<[string, Shaping][]> {
  const sides = findDataset(source, childPath(parentPath(stored.path), stored.name.replace(/center_lon$/, "dims")));
  const [columns, rows] = (sides?.shape?.[0] === 2 && (await storedNumbers(source, sides, 2))) || [];
  return String(stored.shape) === String(columns * rows)
    ? [["centre", { ...inRows(rows, columns), suffix: "_2d" }]]
    : [];
}

/** The sites that one x and one y give: mostly one. */
async function sitesOfPair(grid: GridSource, pair: Pair, roles: Role[]): Promise<Site[]> {
  const { units, notes } = await unitsOf(grid, pair);
  const factorOf = (stored: Dataset): number =>
    (roles === LONGITUDE_LATITUDE && degreesPer(units ?? textOf(stored, "units", "unit"))) || 1;
  const common = {
    label: pair.map(({ path }) => path.trim()).join(" and "),
    geographic: roles[0] === "longitude",
    point: pointByName(stemOfEither(pair[0])),
    notes: [...notes, ...(await movementNotes(grid, pair))],
  };
  const positions = (alongOf: (axis: number) => number[], shaping?: Shaping): Site["positions"] => {
    const [x, y] = pair.map((stored, axis) =>
      positionOf(grid, stored, { role: roles[axis], along: alongOf(axis), factor: factorOf(stored) }, shaping),
    );
    return [x, y];
  };
  const ofCells = (shaping: Shaping): Site => ({
    ...common,
    kind: "cells",
    dims: shaping.dims,
    positions: positions(() => [...shaping.dims.keys()], shaping),
  });
  const sides = pair.toReversed().map((stored) => plainShaping(stored).dims[0]);
  const reshaped = [...supergridShapings(pair[0]), ...(await scripShapings(grid, pair[0]))];
  return [
    ...(overSameCells(pair) ? [ofCells(plainShaping(pair[0]))] : []),
    ...reshaped.map(([point, shaping]) => ({
      ...ofCells(shaping),
      point,
      ...(reshaped.length > 1 && { label: `the ${point} points of ${common.label}` }),
    })),
    ...(mayBeAxes(pair)
      ? [{ ...common, kind: "axes" as const, dims: sides, positions: positions((axis) => [1 - axis]) }]
      : []),
  ];
}

export function positionSites(grid: GridSource, datasets: Dataset[]): Promise<Site[]> {
  const bounds = new Set(datasets.map((dataset) => baseName(textOf(dataset, "bounds") ?? "")));
  const isRepeat = ({ name }: Dataset): boolean =>
    REPEATS.some(([repeat, original]) => repeat.test(name) && datasets.some((other) => original.test(other.name)));
  const usable = datasets.filter(
    (dataset) =>
      isNumeric(dataset.type) &&
      dataset.shape?.length &&
      !bounds.has(dataset.name) &&
      !OF_CORNERS.test(dataset.name) &&
      !isRepeat(dataset),
  );
  return flatMapInTurn([LONGITUDE_LATITUDE, X_Y], (roles) =>
    flatMapInTurn(pairsOf(usable, roles), (pair) => sitesOfPair(grid, pair, roles)),
  );
}
