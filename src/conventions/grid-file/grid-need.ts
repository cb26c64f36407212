// After all other conventions: whether a field still lacks a grid that another file is likely to hold.

import { attribute, textOf } from "../../model/attributes.ts";
import { coordinatesOf } from "../../model/field.ts";
import { reason, warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import { describeDataset, findDataset } from "../../model/source.ts";
import { isBareIndex } from "../cf/cf.ts";
import type { Convention } from "../core/convention.ts";
import type { Draft, Finding } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isGeographic, positionsOf } from "../core/positions.ts";
import { statedLocation } from "../mesh/ugrid.ts";
import { groupText } from "../variable/remembered.ts";
import { isPosition, roleByName } from "../variable/roles.ts";
import { countsCells, type DataDimension, dataDimensions, extentsText } from "./dimensions.ts";
import { type Grid, gridOf } from "./grid.ts";
import { coordinateNames } from "./match.ts";
import { fitsAnyDataset, misfitOf } from "./matching.ts";

/** As ROMS, WRF, POP, CICE, MOM, FV3, NEMO and some swaths name the rows and columns of their grids. */
const OF_MODEL_GRIDS =
  /^((eta|xi)_(rho|psi|u|v)|(south_north|west_east)(_stag)?|nl(at|on)|n[ij]|[xy][hq]|grid_[xy]t?|[xy]_grid_\w+|number_of_(lines|pixels))$/i;
const PLAIN_AXIS = /^(n?[xy]|[ij]|rows|columns)$/i;
/** Where ICON, ROMS, MOM and JPSS name the file. */
const NAMING_A_GRID = ["grid_file_uri", "uuidOfHGrid", "grd_file", "associated_files", "N_GEO_Ref"];
/** Fewer values than this may be a list of anything. */
const MIN_CELLS = 4;

const hasPlace = (field: Draft): boolean =>
  Boolean(field.topology ?? field.sweeps ?? field.unfolded ?? field.image ?? field.frame ?? positionsOf(field)) ||
  Boolean(field.healpix?.stated);

const isCoordinate = (field: Draft): boolean =>
  field.role === "time" || isPosition(field) || (field.dims.length === 1 && field.dims[0].name === field.name);

async function bareDimensions(field: Draft, neighbours: Neighbours): Promise<DataDimension[]> {
  const bare: DataDimension[] = [];
  for (const [dim, dimension] of dataDimensions(neighbours.source, neighbours.dataset).entries()) {
    const { coordinate, labels } = field.dims[dim];
    if (!dimension.horizontal || labels || dimension.size < 2) continue;
    if (!coordinate || (!coordinate.role && (await isBareIndex(neighbours, coordinate)))) bare.push(dimension);
  }
  return bare;
}

function speaksOfGrid(neighbours: Neighbours): boolean {
  const { dataset } = neighbours;
  const isLostPosition = (name: string): boolean => isPosition({ role: roleByName(name) }) && !neighbours.find(name);
  return (
    Boolean(textOf(dataset, "mesh") ?? statedLocation(dataset) ?? attribute(dataset, "number_of_grid_in_reference")) ||
    textOf(dataset, "CDI_grid_type", "grid_type") === "unstructured" ||
    coordinateNames(dataset).some(isLostPosition)
  );
}

/** MOM's axes are in degrees, but true only where its grid is not curved. */
function hasOnlyNominalAxes(field: Draft, { source }: Neighbours): boolean {
  const positions = coordinatesOf(field).filter(isPosition);
  const nameOf = (path: string): string => textOf(findDataset(source, path) ?? { attributes: [] }, "long_name") ?? "";
  return positions.length === 2 && positions.every(({ path }) => /\bnominal\b/i.test(nameOf(path)));
}

async function needOf(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  if (hasPlace(field)) return hasOnlyNominalAxes(field, neighbours) ? [{ facts: { lacksGrid: {} } }] : [];
  const bare = await bareDimensions(field, neighbours);
  const named = (pattern: RegExp): number => bare.filter(({ name = "" }) => pattern.test(name)).length;
  const cells = bare.filter((dimension) => countsCells(dimension) && dimension.size >= MIN_CELLS);
  const namesFile = (): boolean => NAMING_A_GRID.some((name) => groupText(neighbours.source, ROOT, name));
  // A number of cells that suits HEALPix, or a grid mapping at fault, outweighs the names of dimensions.
  const hasOtherAccount = Boolean(field.healpix ?? field.unplaced);
  const isLikely =
    (!hasOtherAccount && (cells.length > 0 || named(OF_MODEL_GRIDS) > 1)) ||
    (bare.length > 0 && speaksOfGrid(neighbours)) ||
    (bare.length > 1 && namesFile());
  if (!isLikely) return cells.length > 0 || named(PLAIN_AXIS) > 1 ? [{ facts: { lacksGrid: {} } }] : [];
  const over = extentsText(cells.length ? cells : bare.slice(-2));
  const text = `${field.path} lies over bare cell indices (${over}), and needs a grid file to be placed`;
  return [{ facts: { lacksGrid: { text } } }, { ...warning(text), option: "--grid-file FILE" }];
}

/** A file may hold series and tables beside its fields, so only a field that needs the grid refuses it. */
async function offGrid(field: Draft, neighbours: Neighbours, grid: Grid): Promise<Finding[]> {
  const { source, dataset } = neighbours;
  if (!grid.data.entry(dataset.path)) return [];
  const misfit = await misfitOf(grid, describeDataset(source, dataset.path));
  const isNeeded = (await needOf(field, neighbours)).length > 0;
  if (isNeeded || !(await fitsAnyDataset(source, grid))) throw misfit;
  const spread = dataDimensions(source, dataset).filter(({ horizontal }) => horizontal);
  const mayBeMeant = isGeographic(field) || field.topology !== undefined || spread.length > 1;
  return [(mayBeMeant ? warning : reason)(`grid: not used, since ${misfit.message}`)];
}

export const gridNeed: Convention = {
  async describe(field, neighbours) {
    if (field.gridFile || !field.numeric || !field.shape.length || isCoordinate(field)) return [];
    const grid = gridOf(neighbours.source);
    return grid ? offGrid(field, neighbours, grid) : needOf(field, neighbours);
  },
};
