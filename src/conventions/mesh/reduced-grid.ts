// Reduced Gaussian grids: rows of latitude, each with its own number of points.

import { bisectRight, sum } from "d3-array";
import { attribute, numberOf, numbersIn, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { coordinatesOf, type Positions } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import type { Dataset } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { wrapDegrees } from "../../sphere/vector.ts";
import type { Draft } from "../core/findings.ts";
import type { Locate, Locator } from "../core/locator.ts";
import { isGeographic, positionsOf } from "../core/positions.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { pointsOutside, readList } from "./index-table.ts";
import type { MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { type PointArrays, pointsOf } from "./points.ts";
import { meshOfRuns, type Run } from "./row-cells.ts";

const MAX_ROWS = 2 ** 16;

/** A layout, with the field's dimension that runs through its points. */
export interface ReducedGrid {
  layout: MeshLayout;
  dim: number;
  locator?: Locator;
}

function layoutOf(
  field: Draft,
  dim: number,
  convention: string,
  datasets: string[],
  read: () => Promise<StatedMesh>,
): MeshLayout {
  const { name, size } = field.dims[dim];
  return {
    convention,
    statedBy: datasets[0],
    geographic: true,
    datasets,
    places: [{ location: "face", dims: [{ name, size }], noun: "cell", read }],
    notes: [reason("mesh: each cell reaches halfway to the next point and to the next row")],
  };
}

/** The rows of a whole grid, each of which starts at Greenwich. */
class Rows {
  /** Each row's first point, and then the number of all. */
  readonly starts = [0];

  constructor(
    readonly latitudes: number[],
    private readonly counts: number[],
  ) {
    for (const [row, count] of counts.entries()) this.starts.push(this.starts[row] + count);
  }

  static async from({ source }: MeshGroup, latitudes: Dataset, counts: Dataset, accumulated = false): Promise<Rows> {
    const [degrees = [], stated = []] = [
      await storedNumbers(source, latitudes, MAX_ROWS),
      await storedNumbers(source, counts, MAX_ROWS),
    ];
    const each = accumulated ? stated.map((total, row) => total - (stated[row - 1] ?? 0)) : stated;
    if (
      degrees.length < 2 ||
      degrees.length !== each.length ||
      !each.every((count) => Number.isInteger(count) && count >= 0)
    )
      throw new DataError(`${counts.path} does not have a number of points for each row of ${latitudes.path}`);
    return new Rows(degrees, each);
  }

  get size(): number {
    return this.starts[this.counts.length];
  }

  northFirst(): Rows {
    return this.latitudes[0] < this.latitudes[1]
      ? new Rows(this.latitudes.toReversed(), this.counts.toReversed())
      : this;
  }

  runAt(point: number): Run {
    const row = bisectRight(this.starts, point) - 1;
    const width = 360 / this.counts[row];
    return { row, longitude: (point - this.starts[row]) * width, width, count: 1 };
  }

  locate(point: number): [number, number] {
    const { row, longitude } = this.runAt(point);
    return [longitude, this.latitudes[row]];
  }

  /** Of the listed points, or of all. */
  runs(points?: Int32Array): Run[] {
    if (!points)
      return this.counts.flatMap((count, row) => (count ? [{ row, longitude: 0, width: 360 / count, count }] : []));
    const runs: Run[] = [];
    for (let i = 0; i < points.length; i++) {
      const last = runs[runs.length - 1];
      if (points[i] === points[i - 1] + 1 && points[i] < this.starts[last.row + 1]) last.count++;
      else runs.push(this.runAt(points[i]));
    }
    return runs;
  }
}

function overRows(
  field: Draft,
  dim: number,
  convention: string,
  datasets: Dataset[],
  rows: Rows,
  listed?: () => Promise<Int32Array>,
): ReducedGrid {
  const read = async (): Promise<StatedMesh> => meshOfRuns(field.path, rows.latitudes, rows.runs(await listed?.()));
  const locate: Locate = (point) => rows.locate(point);
  const readAll = async (): Promise<Locate> => {
    const points = await listed?.();
    return points ? (entry) => rows.locate(points[entry]) : locate;
  };
  const paths = datasets.map(({ path }) => path);
  return {
    layout: layoutOf(field, dim, convention, paths, read),
    dim,
    locator: isGeographic(field) ? undefined : { dims: [dim, dim], locate, readAll },
  };
}

function dimOfSize(field: Draft, rows: Rows, counts: Dataset): number {
  const dim = field.shape.lastIndexOf(rows.size);
  if (dim < 0)
    throw new DataError(`${field.path} does not run along the ${rows.size} points that ${counts.path} counts`);
  return dim;
}

async function ofCdo(group: MeshGroup, field: Draft, dataset: Dataset): Promise<ReducedGrid> {
  const [counts, latitudes] = ["reduced_points", "latitudes"].map((name) =>
    group.required(dataset, `CDI_grid_${name}`),
  );
  const rows = await Rows.from(group, latitudes, counts);
  return overRows(field, dimOfSize(field, rows, counts), "CDO's reduced grid", [counts, latitudes], rows);
}

async function ofMapping(group: MeshGroup, field: Draft, dataset: Dataset, mapping: Dataset): Promise<ReducedGrid> {
  const accumulated =
    !textOf(mapping, "points_per_latitude") && Boolean(textOf(mapping, "accumulated_points_per_latitude"));
  const counts = group.required(mapping, `${accumulated ? "accumulated_" : ""}points_per_latitude`);
  const latitudes = group.resolve(mapping, counts.dims[0]?.name ?? "") ?? group.required(mapping, "latitude_dimension");
  const rows = (await Rows.from(group, latitudes, counts, accumulated)).northFirst();
  const convention = "CF's reduced Gaussian grid";
  for (const { path, dims } of coordinatesOf(field)) {
    const index = dims.length === 1 ? group.resolve(dataset, path) : undefined;
    if (!index || textOf(index, "standard_name") !== "reduced_gaussian_index") continue;
    const listed = async (): Promise<Int32Array> => {
      const points = await readList(group.source, index);
      const outside = points.findIndex((point) => point < 0 || point >= rows.size);
      if (outside >= 0)
        throw pointsOutside(`${path}[${outside}]`, points[outside], 0, { count: rows.size, noun: "point", least: 1 });
      return points;
    };
    const grid = overRows(field, dims[0], convention, [index, mapping, counts, latitudes], rows, listed);
    grid.layout.places[0].survivesCuts = true;
    return grid;
  }
  return overRows(field, dimOfSize(field, rows, counts), convention, [mapping, counts, latitudes], rows);
}

/** A part of the globe has fewer points in a row than `GRIB_pl` may say, so their own spacing counts first. */
function runsAmong({ x, y }: PointArrays, counts: number[]): [latitudes: number[], Run[]] {
  const [latitudes, runs]: [number[], Run[]] = [[], []];
  for (let point = 0; point < x.length; point++) {
    if (y[point] === y[point - 1]) runs[runs.length - 1].count++;
    else runs.push({ row: latitudes.push(y[point]) - 1, longitude: x[point], width: 0, count: 1 });
  }
  let first = 0;
  for (const run of runs) {
    const span = wrapDegrees(x[first + run.count - 1] - x[first]);
    run.width = run.count > 1 ? span / (run.count - 1) : 360 / (counts[run.row] ?? Math.max(...counts));
    // Rounded positions must not leave a crack in a whole circle.
    if (Math.abs(360 / run.width - run.count) < 0.01) run.width = 360 / run.count;
    first += run.count;
  }
  return [latitudes, runs];
}

/** xarray keeps the attributes of a field that it has cut, so they must still count its points. */
async function ofGrib(
  group: MeshGroup,
  field: Draft,
  dataset: Dataset,
  positions: Positions,
): Promise<ReducedGrid | undefined> {
  const counts = numbersIn(attribute(dataset, "GRIB_pl")).map(Number).filter(Boolean);
  const [dim, other] = positions[0].dims;
  const totals = [sum(counts), numberOf(dataset, "GRIB_numberOfPoints")];
  if (other !== undefined || counts.length < 2 || !totals.includes(field.shape[dim])) return undefined;
  const points = await pointsOf(group, positions);
  const paths = positions.map(({ path }) => path).toReversed();
  async function read(): Promise<StatedMesh> {
    const [latitudes, runs] = runsAmong(await points.read(), counts);
    if (!runs.every(({ row, longitude, width }) => Number.isFinite(latitudes[row] + longitude + width)))
      throw new DataError(`${paths.join(" and ")} lack some positions`);
    if (runs.length > counts.length)
      throw new DataError(`${paths[0]} has more rows than the ${counts.length} of GRIB_pl`);
    return meshOfRuns(field.path, latitudes, runs);
  }
  return { layout: layoutOf(field, dim, "GRIB's reduced grid", paths, read), dim };
}

export async function reducedGridOf(
  group: MeshGroup,
  field: Draft,
  dataset: Dataset,
): Promise<ReducedGrid | undefined> {
  const mapping = group
    .listed(dataset, "grid_mapping")
    .find((one) => textOf(one, "grid_mapping_name") === "reduced_gaussian");
  if (mapping) return ofMapping(group, field, dataset, mapping);
  if (textOf(dataset, "CDI_grid_reduced_points")) return ofCdo(group, field, dataset);
  const positions = isGeographic(field) ? positionsOf(field) : undefined;
  const isReduced = /^reduced_(gg|ll)$/.test(textOf(dataset, "GRIB_gridType") ?? "");
  return isReduced && positions ? ofGrib(group, field, dataset, positions) : undefined;
}
