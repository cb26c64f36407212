import { sum } from "d3-array";
import { DataError } from "../../model/errors.ts";
import type { Coordinate } from "../../model/field.ts";
import { broadcast, countsOf, lastIndex, product, scatter, single, subrange } from "../../model/selection.ts";
import type { Point } from "../drawing/marks.ts";
import { extentOf, gatheredLongitudes, withMargin } from "../sampling/grid.ts";
import type { GridPlacement, Transforms } from "../sampling/placement.ts";
import { nodeCount, placeOf } from "../sampling/placement.ts";
import type { Interval } from "../scales/transform.ts";
import { LINEAR } from "../scales/transform.ts";
import { onSphere } from "../view/kinds.ts";
import { selectionOf } from "../view/plan.ts";
import type { View, ViewKind } from "../view/settings.ts";
import type { AxisData } from "./axis-data.ts";
import { axisOver, axisTransform, checkLatitudes } from "./axis-data.ts";
import type { LoadContext } from "./context.ts";
import type { GridData } from "./grid-data.ts";
import { gridDims, loadGrid, refineGrid } from "./grid-data.ts";
import type { Subject } from "./subject.ts";
import { coordinateSlice } from "./subject.ts";

/** Building a larger mesh would hold up the picture for more than a few seconds. */
const MAX_NODES = 1_500_000;

/** Positions that follow from a projection are smooth, and slow to work out. */
const MAX_COMPUTED_NODES = 400_000;

export interface MeshData extends Omit<GridData, "kind"> {
  kind: "mesh";
  placement: GridPlacement;
  /** The same samples by index, which is how they are read. */
  indexed: GridData;
}

/** A coordinate at every `stride`th sample of the slice and at the last, in rows of constant y. */
async function readNodes(
  { reader }: LoadContext,
  subject: Subject,
  coordinate: Coordinate,
  stride: Point,
): Promise<Float64Array> {
  const dims = gridDims(subject);
  const [across, up] = dims.map((dim, axis) => {
    const picked = subject.plan.picks[dim];
    const regular = { start: 0, count: Math.ceil(picked.count / stride[axis]), step: stride[axis] };
    const parts = [{ offset: 0, range: subrange(picked, regular) }];
    return (picked.count - 1) % stride[axis]
      ? [...parts, { offset: regular.count, range: single(lastIndex(picked)) }]
      : parts;
  });
  const [columns, rows] = [across, up].map((parts) => sum(parts, ({ range }) => range.count));
  const nodes = new Float64Array(columns * rows);
  const along = coordinate.dims.flatMap((dim) => (dims.includes(dim) ? [1 - dims.indexOf(dim)] : []));
  for (const x of across)
    for (const y of up) {
      const read = await reader("numbers", coordinateSlice(coordinate, selectionOf(subject.plan, x.range, y.range)));
      const place = [y, x].map(({ offset, range: { count } }) => ({ start: offset, count, step: 1 }));
      scatter(nodes, [rows, columns], place, broadcast(read, along, countsOf(place)));
    }
  return nodes;
}

export interface PlacedAxes {
  x: AxisData;
  y: AxisData;
  transforms: Transforms;
  /** What the mesh is made of: the positions on the axes' scales. */
  positions: { x: Float64Array; y: Float64Array; sphere: boolean; longestEdge: number | null };
}

export function placedAxes(
  view: View,
  kind: ViewKind,
  coordinates: Coordinate[],
  xs: Float64Array,
  ys: Float64Array,
): PlacedAxes {
  const sphere = onSphere(kind);
  const geographic = coordinates[0].role === "longitude" && coordinates[1].role === "latitude";
  // Files mark an unknown position with a number that is no position.
  const known = (values: Float64Array): Float64Array =>
    values.map((value, i) =>
      Number.isFinite(xs[i] + ys[i]) && !(geographic && (Math.abs(ys[i]) > 90.001 || Math.abs(xs[i]) > 720))
        ? value
        : Number.NaN,
    );
  const values = [geographic ? gatheredLongitudes(known(xs)) : known(xs), known(ys)];
  const [x, y] = values.map((own, axis) => axisOver([own], coordinates[axis]));
  if (sphere && !(y.extent[0] <= y.extent[1])) checkLatitudes(coordinates[1].name, extentOf([ys]));
  const transforms: Transforms = sphere ? [LINEAR, LINEAR] : [axisTransform(view, "x", x), axisTransform(view, "y", y)];
  const [across, up] = values.map((own, axis) =>
    transforms[axis].kind === "linear" ? own : own.map(transforms[axis].forward),
  );
  return { x, y, transforms, positions: { x: across, y: up, sphere, longestEdge: view.longestEdge } };
}

export function positionsKey({ view }: LoadContext, subject: Subject, coordinates: Coordinate[]): unknown[] {
  const slices = coordinates.map((coordinate) => coordinateSlice(coordinate, selectionOf(subject.plan)));
  return [slices, subject.plan.xDim, subject.kind, view.xScale, view.yScale, view.symlogThreshold, view.longestEdge];
}

/** Many files spell out a plain grid's coordinates for every sample. */
function isRectilinear(xs: Float64Array, ys: Float64Array, columns: number): boolean {
  return xs.every((x, i) => x === xs[i % columns] && ys[i] === ys[i - (i % columns)]);
}

async function loadPlacement(
  context: LoadContext,
  subject: Subject,
  coordinates: Coordinate[],
): Promise<Pick<MeshData, "x" | "y" | "placement"> | undefined> {
  const picked = gridDims(subject).map((dim) => subject.plan.picks[dim]);
  const counts = countsOf(picked) as Point;
  const computed = coordinates[0].recipe?.by === "located";
  const coarseness = Math.ceil(Math.sqrt(product(counts) / (computed ? MAX_COMPUTED_NODES : MAX_NODES)));
  const stride: Point = [coarseness, coarseness];
  const [xs, ys] = await Promise.all(coordinates.map((coordinate) => readNodes(context, subject, coordinate, stride)));
  const columns = nodeCount(counts[0], stride[0]);
  if (!computed && isRectilinear(xs, ys, columns)) return undefined;
  if (subject.kind === "polar")
    throw new DataError(
      "a polar field needs an angle for each ray and a radius for each ring, not one for each sample",
    );
  const { x, y, transforms, positions } = placedAxes(context.view, subject.kind, coordinates, xs, ys);
  const whole = gridDims(subject).every((dim, axis) => counts[axis] === subject.field.shape[dim]);
  const longitudes = x.role === "longitude" && transforms[0].kind === "linear";
  const mesh = await context.reader("quadMesh", { ...positions, columns, longitudes, whole });
  return { x, y, placement: { mesh, transforms, stride, counts } };
}

/** The first row or column of a coordinate that is the same in all. */
function alongOnly(subject: Subject, axis: number): Coordinate | undefined {
  const coordinate = axis ? subject.y : subject.x;
  if (!coordinate || coordinate.index !== undefined) return coordinate;
  const dim = gridDims(subject)[axis];
  const index = coordinate.dims.map((own) => (own === dim ? ":" : subject.plan.picks[own].start)).join();
  return { ...coordinate, index, dims: [dim], shape: [subject.field.shape[dim]] };
}

export async function loadMesh(context: LoadContext, subject: Subject): Promise<MeshData | GridData> {
  const coordinates = [subject.x, subject.y].filter((coordinate) => coordinate !== undefined);
  const placed = await context.remember(["mesh", positionsKey(context, subject, coordinates)], () =>
    loadPlacement(context, subject, coordinates),
  );
  if (!placed) return loadGrid(context, { ...subject, x: alongOnly(subject, 0), y: alongOnly(subject, 1) });
  const indexed = await loadGrid(context, { ...subject, kind: "contour", complex: false, x: undefined, y: undefined });
  const [stride] = placed.placement.stride;
  const notes = stride > 1 && !subject.x?.recipe ? [`positions are interpolated between one sample in ${stride}`] : [];
  return { ...indexed, ...placed, kind: "mesh", subject, indexed, notes };
}

/** Adds the detail of the samples that lie under `points`. */
export async function refineMesh(
  context: LoadContext,
  data: MeshData,
  points: Point[],
  pixels: number,
): Promise<MeshData> {
  const places = data.overview.reduced
    ? points.map((point) => placeOf(data.placement, point)).filter((place) => place !== undefined)
    : [];
  if (!places.length) return data;
  const windows = gridDims(data.subject).map((dim, axis): Interval => {
    const { start, step } = data.subject.plan.picks[dim];
    return withMargin(extentOf([places.map((place) => start + step * place[axis])]));
  });
  const { details } = await refineGrid(context, data.indexed, [
    { ranges: [windows[0], windows[1]], pixels: [pixels, pixels] },
  ]);
  return { ...data, details };
}
