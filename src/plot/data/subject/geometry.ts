// From a field's geometry, the slice that is taken and what the user named, to how that slice lies.

import { pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import {
  type Coordinate,
  type Field,
  type Healpix,
  inDegrees,
  listsThings,
  type Positions,
} from "../../../model/field.ts";
import { whole } from "../../../model/selection.ts";
import type { LayerView } from "../../document/view.ts";
import type { LoadContext } from "../cache/context.ts";
import { featureGeometry } from "./feature-geometry.ts";
import { listedPoints } from "./listed-points.ts";
import { meshGeometry } from "./mesh-geometry.ts";
import type { Needs } from "./needs.ts";
import { type Axes, pickedAxes } from "./picked-axes.ts";
import { type Plan, plottedDims } from "./plan.ts";
import { polarGeometry, radarGeometry } from "./polar-geometry.ts";
import { isProjected, type SliceGeometry } from "./slice-geometry.ts";

/** Over the axes that were picked, else over the dimensions' own coordinates. */
function overDimensions(needs: Needs, field: Field, plan: Plan, [x, y]: Axes): SliceGeometry {
  // Coordinates that were picked by hand say which dimension is which.
  const runsAlong = (axis: Coordinate | undefined, dim?: number): boolean => axis?.dims.join() === `${dim}`;
  const crossed = plan.yDim !== undefined && (runsAlong(x, plan.yDim) || runsAlong(y, plan.xDim));
  const [xDim, yDim] = crossed ? [plan.yDim, plan.xDim] : [plan.xDim, plan.yDim];
  const coordinateOf = (dim: number | undefined): Coordinate | undefined => {
    if (dim === undefined) return undefined;
    const countsThings = needs.samples === "cells" && listsThings(field.dims[dim]);
    return countsThings ? undefined : field.dims[dim].coordinate;
  };
  return { geometry: "grid", plan: { ...plan, xDim, yDim }, x: x ?? coordinateOf(xDim), y: y ?? coordinateOf(yDim) };
}

/** On a plane, the file's positions serve unless the axes were chosen, or the dimensions have an x and a y. */
function positionsSuitPlane(view: LayerView, needs: Needs, field: Field, plan: Plan): boolean {
  if (view.layout === "grid" || view.xDim || view.yDim || needs.alongTime) return false;
  if (needs.overDegrees && field.geometry.geographic) return true;
  const roles = plottedDims(plan).map((dim) => field.dims[dim].coordinate?.role);
  return !isProjected(field.geometry.positions?.[0]) && !(roles.includes("x") && roles.includes("y"));
}

function positionsFor(view: LayerView, needs: Needs, field: Field, plan: Plan): Positions | undefined {
  if (needs.space !== "sphere" && !positionsSuitPlane(view, needs, field, plan)) return undefined;
  const { positions, cellPositions, dims } = field.geometry;
  const isSection = dims.some((dim) => plan.picks[dim].count === 1);
  return isSection ? positions : (cellPositions ?? positions);
}

/** What the user picked, completed by the file's positions or by the grid's own axes. */
function placingAxes(needs: Needs, picked: Axes, positions: Positions | undefined, grid: SliceGeometry): Axes {
  const [x, y] = picked;
  const byPositions = (!x && !y) || (needs.space === "sphere" && positions);
  if (byPositions) return [x ?? positions?.[0], y ?? positions?.[1]];
  if (grid.plan.yDim !== undefined) return [x ?? grid.x, y ?? grid.y];
  return [x ?? positions?.[0] ?? grid.x, y ?? positions?.[1]];
}

/** Positions that span one of the open dimensions are points, and those that span two are a grid or a mesh. */
function placedBy(x: Coordinate, y: Coordinate, plan: Plan): SliceGeometry | undefined {
  const [alongX, alongY] = [x, y].map(({ dims }) => dims.filter((dim) => plan.picks[dim].count > 1));
  if (!alongX.length || !alongY.length) return undefined;
  const spanned = [...new Set([...alongX, ...alongY])].sort((a, b) => a - b).slice(-2);
  if (spanned.length === 1) return { geometry: "points", plan: { ...plan, xDim: spanned[0], yDim: undefined }, x, y };
  if (alongX.length === 1 && alongY.length === 1)
    return { geometry: "grid", plan: { ...plan, xDim: alongX[0], yDim: alongY[0] }, x, y };
  const xIsOuter = alongX.length === 1 && alongX[0] === spanned[0];
  const [xDim, yDim] = xIsOuter ? spanned : spanned.toReversed();
  return { geometry: "mesh", plan: { ...plan, xDim, yDim }, x, y };
}

/** As a spectrogram's energies may, from record to record. */
function variesAlongBoth({ x, y, plan }: SliceGeometry): boolean {
  if (!x || !y) return false;
  return [x, y].some(({ dims }) => plottedDims(plan).every((dim) => dims.includes(dim)));
}

function fieldGeometry(view: LayerView, needs: Needs, field: Field, plan: Plan, picked: Axes): SliceGeometry {
  const listed = listedPoints(view, needs, field, plan);
  if (listed) return listed;
  const grid = overDimensions(needs, field, plan, picked);
  const hasTwoDims = plan.yDim !== undefined;
  const inCells = needs.samples === "cells";
  const [x, y] = placingAxes(needs, picked, positionsFor(view, needs, field, plan), grid);
  const placed = x && y && placedBy(x, y, plan);
  if (placed) {
    // One row of a curvilinear grid, beside another open dimension, is a section and not a set of points.
    const isSection = needs.space !== "sphere" && hasTwoDims && x.dims.length > 1;
    const staysGrid = placed.geometry === "points" && !picked.some(Boolean) && (inCells || isSection);
    if (!staysGrid) return placed;
  }
  if (!hasTwoDims) return { ...grid, geometry: "points", x: x ?? grid.x, y };
  // Cells can follow such an axis, but interpolation needs a mesh.
  return !inCells && variesAlongBoth(grid) ? { ...grid, geometry: "mesh" } : grid;
}

function healpixGeometry({ shape }: Field, { dim }: Healpix, { picks }: Plan): SliceGeometry {
  const everyPixel = pickRange(whole(shape[dim]));
  return { geometry: "healpix", plan: { picks: picks.with(dim, everyPixel), xDim: dim, yDim: undefined } };
}

/** x is a longitude and y a latitude, in degrees. */
function sphereGeometry(view: LayerView, needs: Needs, field: Field, plan: Plan, picked: Axes): SliceGeometry {
  const { unplaced, healpix, geometry } = field;
  const byHand = view.coords.length > 0 || view.xData !== null;
  if (unplaced && !byHand) throw new DataError(unplaced);
  if (healpix && geometry.kind === "healpix" && !byHand) return healpixGeometry(field, healpix, plan);
  const { x, y, ...flat } = fieldGeometry(view, needs, field, plan, picked);
  const listed = Boolean(x?.index);
  if (!x || !y || !(byHand || listed || geometry.geographic))
    throw new DataError(
      `${field.path} has no longitudes and latitudes; name the datasets that give them, or the range that its x and y span`,
    );
  return { ...flat, x: { ...inDegrees(x), role: "longitude" }, y: { ...inDegrees(y), role: "latitude" } };
}

export async function sliceGeometryOf(
  context: LoadContext,
  needs: Needs,
  field: Field,
  plan: Plan,
): Promise<SliceGeometry> {
  if (plan.meshDims && field.topology) return meshGeometry(context.view, needs, field, field.topology, plan);
  const picked = await pickedAxes(context, needs, field, plan);
  const byFile = picked.some(Boolean) ? undefined : overDimensions(needs, field, plan, picked);
  const ofFeatures = byFile && (await featureGeometry(context, needs, field, byFile));
  if (ofFeatures) return ofFeatures;
  if (needs.form !== "field") return overDimensions(needs, field, plan, picked);
  if (needs.space === "polar") return polarGeometry(context, field, overDimensions(needs, field, plan, picked));
  // A file that has each gate's position knows better than the site does.
  const bySite =
    (needs.space === "sphere" || needs.overDegrees) && field.geometry.dims.length < 2 && context.view.xData === null;
  const sweep = bySite ? await radarGeometry(context, field, plan) : undefined;
  if (sweep) return { ...sweep, geometry: "sweep" };
  const inSpace = needs.space === "sphere" ? sphereGeometry : fieldGeometry;
  return inSpace(context.view, needs, field, plan, picked);
}
