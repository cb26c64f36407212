// Two projections can give the same x and y to different places, so the numbers alone do not say that grids agree.

import { cross } from "d3-array";
import { type Coordinate, inDegrees } from "../../../model/field.ts";
import { along, type Interval, LINEAR } from "../../../model/transform.ts";
import { plus, separation, unitOf, unitVector, type Vector } from "../../../sphere/vector.ts";
import { extentOf, indexBefore } from "../../sampling/grid.ts";
import { readAtSamples } from "../fields/mesh-nodes.ts";
import { coordinateValues, type Leader } from "../subject/held-like.ts";
import { plottedDims } from "../subject/plan.ts";
import { gridDims, type Subject } from "../subject/subject.ts";

/** Where the grids are compared, as shares of what they have in common. */
const PROBE_SHARES = [0.2, 0.8];
/** As a share of a cell's diagonal. */
const TOLERANCE = 0.25;

function isProjectedGrid({ geometry, field, x, y, plan }: Subject): boolean {
  const { geographic, dims } = field.geometry;
  const plain =
    geometry === "grid" &&
    [x, y].every((axis) => axis?.dims.length === 1 && axis.role !== "longitude" && axis.role !== "latitude");
  return plain && geographic && plottedDims(plan).every((dim) => dims.includes(dim) && field.shape[dim] > 1);
}

const axesOf = ({ context, subject: { x, y } }: Leader): Promise<Float64Array[]> =>
  Promise.all([x, y].map((axis) => coordinateValues(context, axis as Coordinate)));

/** The place on the Earth of a point of a grid's plane, and the size of the cell there in degrees. */
async function placeOnEarth(
  grid: Leader,
  axes: Float64Array[],
  point: number[],
): Promise<{ place: Vector; cell: number }> {
  const { context, subject } = grid;
  const sizes = gridDims(subject).map((dim) => subject.field.shape[dim]);
  const starts = axes.map((values, at) => Math.max(0, Math.min(sizes[at] - 2, indexBefore(values, point[at]))));
  const [s, t] = axes.map(
    (values, at) => (point[at] - values[starts[at]]) / (values[starts[at] + 1] - values[starts[at]]),
  );
  const runs = starts.map((start) => [{ start, count: 2, step: 1 }]);
  const [longitudes, latitudes] = await Promise.all(
    (subject.field.geometry.positions ?? []).map((position) =>
      readAtSamples(context, subject, inDegrees(position), runs),
    ),
  );
  const corners = Array.from(longitudes, (longitude, i) => unitVector(longitude, latitudes[i]));
  const weights = [(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t];
  const sum = corners.reduce((total, corner, i) => plus(total, corner, weights[i]), [0, 0, 0] as Vector);
  return { place: unitOf(sum), cell: separation(corners[0], corners[3]) };
}

/** False only where both grids have places on the Earth, and those differ at the same x and y. */
export async function samePlaces(first: Leader, second: Leader): Promise<boolean> {
  const grids = [first, second];
  if (!grids.every(({ subject }) => isProjectedGrid(subject))) return true;
  const axes = await Promise.all(grids.map(axesOf));
  const common = [0, 1].map((at): Interval => {
    const [a, b] = axes.map((values) => extentOf([values[at]]));
    return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  });
  if (common.some(([low, high]) => !(low <= high))) return true;
  for (const shares of cross(PROBE_SHARES, PROBE_SHARES)) {
    const point = common.map((interval, at) => along(LINEAR, interval, shares[at]));
    const [a, b] = await Promise.all(grids.map((grid, i) => placeOnEarth(grid, axes[i], point)));
    if (separation(a.place, b.place) > TOLERANCE * Math.max(a.cell, b.cell)) return false;
  }
  return true;
}
