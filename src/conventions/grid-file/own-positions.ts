// A grid file of the right size may be another grid, which only the data's own positions can show.

import { median } from "d3-array";
import { unlessFaulty } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf, degreesPer } from "../../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../../model/in-turn.ts";
import { type Note, warning } from "../../model/note.ts";
import { findDataset } from "../../model/source.ts";
import { isBareIndex } from "../cf/cf.ts";
import type { Draft } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { type Cell, cellSize, formatDistance, metresBetween, sampleCells, sampled } from "../mapping/sample-cells.ts";
import { isPosition } from "../variable/roles.ts";
import { namedFrom } from "./dimensions.ts";
import type { Grid } from "./grid.ts";
import { coordinateNames, type Match } from "./match.ts";

/** In cells. Staggered points are half a cell apart. */
const REACH = 0.35;
/** In metres, for positions that were rounded. */
const ROUNDING = 10;

type Locate = (...cell: Cell) => [number, number];

/** The data's counterpart of each of the grid's coordinates: one that the dataset has or names, else a namesake. */
async function counterparts(
  field: Draft,
  neighbours: Neighbours,
  { data }: Grid,
  { site }: Match,
  theirs: Coordinate[],
): Promise<Coordinate[]> {
  const dataset = findDataset(data, neighbours.dataset.path);
  if (!dataset) return [];
  const names = [...coordinateNames(dataset), ...(site.positions ?? []).map(({ stored }) => stored.name)];
  const named = await flatMapInTurn(
    names,
    async (name) => (await neighbours.shared(namedFrom(data, dataset, name))) ?? [],
  );
  const own = [...named, ...coordinatesOf(field)].filter(
    ({ path, recipe, edges }) => !recipe && !edges && data.entry(path),
  );
  return flatMapInTurn(theirs, async ({ role, dims, units }) => {
    // Axes beside a position for each cell are only nominal.
    const along = own.filter((one) => dims.every((dim) => one.dims.includes(dim)));
    const found = along.find((one) => one.role === role && (site.geographic || one.units === units));
    return found && !(await isBareIndex(neighbours, found)) ? found : [];
  });
}

async function locatorOf(neighbours: Neighbours, pair: Coordinate[], dims: number[]): Promise<Locate> {
  const [x, y] = await mapInTurn(pair, async (coordinate) => {
    const valueAt = await unlessFaulty(() => sampled(neighbours, coordinate, dims));
    const factor = (isPosition(coordinate) && degreesPer(coordinate.units)) || 1;
    return (...cell: Cell): number => factor * (valueAt?.(...cell) ?? Number.NaN);
  });
  return (...cell) => [x(...cell), y(...cell)];
}

/** Warns if most of a sample of the values, by the data's own positions, lie elsewhere than the grid file has them. */
export async function ownPositionNotes(
  field: Draft,
  neighbours: Neighbours,
  grid: Grid,
  match: Match,
): Promise<Note[]> {
  const { site } = match;
  if (site.mesh || match.dims.length > 2 || field.shape.includes(0)) return [];
  const theirs = await flatMapInTurn(site.positions ?? [], async ({ dataset, along, role }) => {
    const coordinate = await neighbours.exactly(
      dataset,
      along.map((at) => match.dims[at]),
    );
    return coordinate ? { ...coordinate, role } : [];
  });
  const ours = await counterparts(field, neighbours, grid, match, theirs);
  if (ours.length < 2) return [];
  const dims: Cell = [match.dims[match.dims.length - 1], match.dims[0]];
  const [own, locate] = await mapInTurn([ours, theirs], (pair) => locatorOf(neighbours, pair, dims));
  // Models leave 0 or -1 where they computed nothing.
  const isStated = ([x, y]: number[]): boolean => Number.isFinite(x + y) && !(x === y && (x === 0 || x === -1));
  const cells = sampleCells(dims, field.shape).filter((cell) => isStated(own(...cell)) && isStated(locate(...cell)));
  const apart = site.geographic ? metresBetween : (a: number[], b: number[]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
  const miss = median(cells, (cell) => apart(own(...cell), locate(...cell))) ?? 0;
  const step = (cell: Cell): number =>
    apart(locate(...cell), locate(...cells[0])) / Math.hypot(cell[0] - cells[0][0], cell[1] - cells[0][1]);
  const allowed = site.geographic
    ? REACH * cellSize({ dims, locate }, cells) + ROUNDING
    : REACH * (median(cells, step) ?? 0);
  if (miss <= allowed) return [];
  const distance = site.geographic
    ? formatDistance(miss)
    : `${Number(miss.toPrecision(2))} ${ours[0].units ?? "units"}`;
  const paths = ours.map(({ path }) => path).join(" and ");
  return [
    warning(`grid: ${grid.name} may be another grid than the data's: it lies ${distance} from the data's own ${paths}`),
  ];
}
