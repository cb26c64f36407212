// Attributes by which data and its grid know each other.

import { type Attributed, numberOf, textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import type { Dataset, Source } from "../../model/source.ts";
import type { Grid } from "./grid.ts";
import type { Site } from "./site.ts";

/** ICON's, MPAS's, FESOM's and WRF's. */
const OF_MODELS = [
  "uuidOfHGrid",
  "number_of_grid_used",
  "mesh_id",
  "FESOM_mesh_representative_checksum",
  "CEN_LAT",
  "CEN_LON",
  "DX",
];
/** Every granule of an instrument has the same shape, and another place. */
const OF_GRANULES = ["time_coverage_start", "start_time", "StartTime", "absolute_orbit_number", "OrbitNumber"];
/** As NOAA and NASA put a granule's start in the names of its files. */
const GRANULE_IN_NAME = /d\d{8}_t\d{6}|A\d{7}\.\d{4}/;
const SWATH_DIMENSION = /^$|rows|lines|scan|track|phony/i;
/** WRF and its preprocessor round the same centre differently. */
const TOLERANCE = 1e-3;

const rootOf = (source: Source): Attributed => unlessFaulty(() => source.describe(ROOT)) ?? { attributes: [] };

/** ICON writes zeros for a grid that has no number or UUID. */
function identifier(node: Attributed, name: string): string | number | undefined {
  const value = textOf(node, name) ?? numberOf(node, name);
  return /^[0-]*$/.test(String(value ?? "")) ? undefined : value;
}

function areSame(a: string | number, b: string | number): boolean {
  if (typeof a === "number" && typeof b === "number") return Math.abs(a - b) <= TOLERANCE;
  return String(a).toLowerCase() === String(b).toLowerCase();
}

/** A warning for the first identifier that differs; else a reason for the first that agrees. */
export function identifierNote(grid: Grid, dataset: Dataset, site: Site): Note | undefined {
  const isSwath = !site.mesh && site.dims.some(({ name = "" }) => SWATH_DIMENSION.test(name));
  const [dataRoot, gridRoot] = [rootOf(grid.data), rootOf(grid.source)];
  const shared = [...OF_MODELS, ...(isSwath ? OF_GRANULES : [])].flatMap((name) => {
    const [ours, theirs] = [identifier(dataset, name) ?? identifier(dataRoot, name), identifier(gridRoot, name)];
    return ours === undefined || theirs === undefined ? [] : [{ name, ours, theirs }];
  });
  const [ours, theirs] = [grid.dataName, grid.name].map((name) => GRANULE_IN_NAME.exec(name)?.[0]);
  if (ours && theirs) shared.push({ name: "granule", ours, theirs });
  const other = shared.find(({ ours, theirs }) => !areSame(ours, theirs));
  if (!other) return shared[0] && reason(`grid: ${grid.name} has the data's ${shared[0].name}`);
  return warning(
    `grid: ${grid.name} may be another grid than the data's: its ${other.name} is ${other.theirs}, but the data's is ${other.ours}`,
  );
}
