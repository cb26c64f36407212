import type { Point } from "../drawing/marks.ts";
import { type GridData, gridDims } from "../load/grid-data.ts";
import type { PlaneSpace, Probe } from "../picture.ts";
import { cellAt, type Grid } from "../sampling/grid.ts";
import type { GridSampler, Interpolation } from "../sampling/sampler.ts";
import { selectionOf } from "../view/plan.ts";
import { placeText, sampleProbe } from "./probe.ts";

export function gridSamplers({ overview, detail, subject }: GridData, asked: Interpolation): GridSampler[] {
  const { image, categories } = subject.field;
  return [overview, ...(detail ? [detail] : [])].map((grid) => {
    const thin = grid.x.indices.length < 2 || grid.y.indices.length < 2;
    const discrete = image?.channelDim !== undefined || (categories && subject.kind === "heatmap");
    return { kind: "grid", grid, interpolation: thin || discrete || grid.y.tables.length > 1 ? "nearest" : asked };
  });
}

interface Hit {
  grid: Grid;
  column: number;
  row: number;
  at: Point;
}

function hit(grid: Grid | undefined, [x, y]: Point): Hit | undefined {
  const column = grid ? cellAt(grid.x.tables[0], x) : -1;
  if (!grid || column < 0) return undefined;
  const table = grid.y.tables[grid.y.tableOf?.[column] ?? 0];
  const row = cellAt(table, y);
  return row < 0 ? undefined : { grid, column, row, at: [grid.x.tables[0].centres[column], table.centres[row]] };
}

/** The sample whose cell holds a point in data coordinates. */
export function gridSampleAt(
  data: GridData,
  point: Point,
): (Pick<Probe, "value" | "exact" | "units"> & { at: Point; index: number[] }) | undefined {
  const found = hit(data.detail, point) ?? hit(data.overview, point);
  if (!found) return undefined;
  const { grid, column, row, at } = found;
  const { subject } = data;
  const [xDim, yDim] = gridDims(subject);
  const index = selectionOf(subject.plan).map(({ start }, dim) =>
    dim === xDim ? grid.x.indices[column] : dim === yDim ? grid.y.indices[row] : start,
  );
  return { ...sampleProbe(subject, index, grid.values, row * grid.x.indices.length + column), at, index };
}

export function probeGrid(data: GridData, subject: number, { x, y }: PlaneSpace, point: Point): Probe | undefined {
  const sample = gridSampleAt(data, [x.toValue(point[0]), y.toValue(point[1])]);
  if (!sample) return undefined;
  const { at, index, ...value } = sample;
  return {
    ...value,
    place: [placeText(data.x, x, at[0]), placeText(data.y, y, at[1])],
    marker: [x.toPixel(at[0]), y.toPixel(at[1])],
    sample: { subject, index },
  };
}
