import type { Unplaced } from "../../../mesh/real-positions.ts";
import { unplacedIn, withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { Coordinate } from "../../../model/field.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { LayerView } from "../../document/view.ts";
import { extentOf, gatheredLongitudes } from "../../sampling/grid.ts";
import type { Transforms } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { axisOver, axisTransform, checkLatitudes } from "../subject/axis-data.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import { selectionOf } from "../subject/plan.ts";
import { isProjected } from "../subject/slice-geometry.ts";
import type { Subject } from "../subject/subject.ts";
import { onSphere } from "../subject/subject.ts";

export interface PlacedAxes {
  x: AxisData;
  y: AxisData;
  transforms: Transforms;
  unplaced?: Unplaced;
  /** What the mesh is made of: the positions on the axes' scales. */
  positions: { x: Float64Array; y: Float64Array; sphere: boolean; longestEdge: number | null };
}

export const coordinatesOf = ({ x, y }: Subject): Coordinate[] =>
  [x, y].filter((coordinate) => coordinate !== undefined);

const areGeographic = ([x, y]: Coordinate[]): boolean => x.role === "longitude" && y.role === "latitude";

/** `columns` is for the samples of a grid. */
export function unplacedBy(
  view: LayerView,
  coordinates: Coordinate[],
  x: Float64Array,
  y: Float64Array,
  columns?: number,
): Unplaced | undefined {
  const guessing = !view.ignore.includes("guesses") && !isProjected(coordinates[0]);
  return unplacedIn({ x, y, geographic: areGeographic(coordinates), columns }, guessing);
}

export function placedAxes(
  view: LayerView,
  subject: Subject,
  coordinates: Coordinate[],
  xs: Float64Array,
  ys: Float64Array,
  columns?: number,
): PlacedAxes {
  const sphere = onSphere(subject);
  const unplaced = unplacedBy(view, coordinates, xs, ys, columns);
  const [knownX, knownY] = [xs, ys].map((stored) => withoutUnplaced(stored, unplaced));
  const values = [areGeographic(coordinates) ? gatheredLongitudes(knownX) : knownX, knownY];
  const [x, y] = values.map((positions, axis) => axisOver([positions], coordinates[axis]));
  if (sphere && !(y.extent[0] <= y.extent[1])) checkLatitudes(coordinates[1].name, extentOf([ys]));
  const transforms: Transforms = sphere
    ? [LINEAR, LINEAR]
    : (subject.scales ?? [axisTransform(view, "x", x), axisTransform(view, "y", y)]);
  const [across, up] = values.map((positions, axis) =>
    transforms[axis].kind === "linear" ? positions : positions.map(transforms[axis].forward),
  );
  return { x, y, transforms, unplaced, positions: { x: across, y: up, sphere, longestEdge: view.longestEdge } };
}

export function positionsKey({ view }: LoadContext, subject: Subject, coordinates: Coordinate[]): unknown[] {
  const slices = coordinates.map((coordinate) => coordinateSlice(coordinate, selectionOf(subject.plan)));
  const scales = subject.scales ?? [view.xScale, view.yScale, view.symlogThreshold];
  return [slices, subject.plan.xDim, subject.needs.space, scales, view.longestEdge];
}
