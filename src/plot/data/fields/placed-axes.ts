import type { Unplaced } from "../../../mesh/real-positions.ts";
import { unplacedIn, withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { Coordinate } from "../../../model/field.ts";
import { LINEAR } from "../../../model/transform.ts";
import type { View, ViewKind } from "../../document/settings.ts";
import { extentOf, gatheredLongitudes } from "../../sampling/grid.ts";
import type { Transforms } from "../../sampling/placement.ts";
import { onSphere } from "../../views/choice.ts";
import type { LoadContext } from "../cache/context.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { axisOver, axisTransform, checkLatitudes } from "../subject/axis-data.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { coordinateSlice } from "../subject/subject.ts";

export interface PlacedAxes {
  x: AxisData;
  y: AxisData;
  transforms: Transforms;
  unplaced?: Unplaced;
  /** What the mesh is made of: the positions on the axes' scales. */
  positions: { x: Float64Array; y: Float64Array; sphere: boolean; longestEdge: number | null };
}

const areGeographic = ([x, y]: Coordinate[]): boolean => x.role === "longitude" && y.role === "latitude";

/** `columns` is for the samples of a grid. */
export function unplacedBy(
  view: View,
  coordinates: Coordinate[],
  x: Float64Array,
  y: Float64Array,
  columns?: number,
): Unplaced | undefined {
  const guessing = !view.ignore.includes("guesses") && coordinates[0].recipe?.by !== "located";
  return unplacedIn({ x, y, geographic: areGeographic(coordinates), columns }, guessing);
}

export function placedAxes(
  view: View,
  kind: ViewKind,
  coordinates: Coordinate[],
  xs: Float64Array,
  ys: Float64Array,
  columns?: number,
): PlacedAxes {
  const sphere = onSphere(kind);
  const unplaced = unplacedBy(view, coordinates, xs, ys, columns);
  const [knownX, knownY] = [xs, ys].map((stored) => withoutUnplaced(stored, unplaced));
  const values = [areGeographic(coordinates) ? gatheredLongitudes(knownX) : knownX, knownY];
  const [x, y] = values.map((own, axis) => axisOver([own], coordinates[axis]));
  if (sphere && !(y.extent[0] <= y.extent[1])) checkLatitudes(coordinates[1].name, extentOf([ys]));
  const transforms: Transforms = sphere ? [LINEAR, LINEAR] : [axisTransform(view, "x", x), axisTransform(view, "y", y)];
  const [across, up] = values.map((own, axis) =>
    transforms[axis].kind === "linear" ? own : own.map(transforms[axis].forward),
  );
  return { x, y, transforms, unplaced, positions: { x: across, y: up, sphere, longestEdge: view.longestEdge } };
}

export function positionsKey({ view }: LoadContext, subject: Subject, coordinates: Coordinate[]): unknown[] {
  const slices = coordinates.map((coordinate) => coordinateSlice(coordinate, selectionOf(subject.plan)));
  return [slices, subject.plan.xDim, subject.kind, view.xScale, view.yScale, view.symlogThreshold, view.longestEdge];
}
