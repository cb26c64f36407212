// How stations, tracks, profiles and a model's true levels lie in a picture.

import { type Coordinate, type Field, inDegrees, spanCoordinate } from "../../../model/field.ts";
import { directionOf, extentOf, gatheredLongitudes } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { liesAtPositions } from "./feature-dims.ts";
import { coordinateSlice } from "./index-texts.ts";
import type { Needs } from "./needs.ts";
import { type Plan, plottedDims, selectionOf } from "./plan.ts";
import type { SliceGeometry } from "./slice-geometry.ts";

/** The height, depth or pressure along a dimension of profiles or of model levels. */
function verticalAlong({ trueLevels, features, dims }: Field, dim: number | undefined): Coordinate | undefined {
  if (dim === undefined) return undefined;
  if (dim === trueLevels?.dim) return trueLevels.coordinate;
  return dim === features?.level && dims[dim].coordinate?.role === "vertical" ? dims[dim].coordinate : undefined;
}

/** Where stations share their times, each still has only some of them. */
const sampleTimes = ({ features }: Field, dim: number | undefined): Coordinate | undefined =>
  dim === features?.step ? features?.times : undefined;

/** Of a section's columns: how far a coordinate reaches, or 0 where it does not order them. */
async function reachAlong({ cached }: LoadContext, coordinate: Coordinate, plan: Plan): Promise<number> {
  if (coordinate.dims.includes(plan.yDim ?? -1) || !coordinate.dims.includes(plan.xDim ?? -1)) return 0;
  const stored = Float64Array.from(await cached("numbers", coordinateSlice(coordinate, selectionOf(plan))));
  const known = stored.filter(Number.isFinite);
  const values = coordinate.role === "longitude" ? gatheredLongitudes(known) : known;
  const [low, high] = extentOf([values]);
  return directionOf(values) ? high - low : 0;
}

/** A row of a curvilinear grid, or profiles without times, go by the longitude or the latitude that orders them. */
async function positionAlong(context: LoadContext, { geometry }: Field, plan: Plan): Promise<Coordinate | undefined> {
  const positions = geometry.positions ?? [];
  const reaches = await Promise.all(positions.map((position) => reachAlong(context, position, plan)));
  return positions.find((_, at) => reaches[at] > 0 && reaches[at] === Math.max(...reaches));
}

function indicesAlong({ dims }: Field, dim: number): Coordinate {
  const { name, size } = dims[dim];
  return spanCoordinate(`${name} (index)`, dim, size, [0, size - 1]);
}

async function sectionOver(
  context: LoadContext,
  needs: Needs,
  field: Field,
  grid: SliceGeometry,
  y: Coordinate,
): Promise<SliceGeometry> {
  const { plan } = grid;
  const xDim = plan.xDim ?? 0;
  const x = sampleTimes(field, xDim) ?? grid.x ?? (await positionAlong(context, field, plan));
  if (needs.samples === "cells" || !y.dims.includes(xDim)) return { ...grid, x, y };
  // Cells can be sorted, but a mesh over columns that are out of order would fold.
  const orders = x && (x.edges || (await reachAlong(context, x, plan)) > 0);
  const notes = x && !orders ? [`${x.name} repeats or is out of order, so the axis shows indices`] : [];
  return { geometry: "mesh", plan, x: orders ? x : indicesAlong(field, xDim), y, notes };
}

/** `grid` is the slice over its dimensions' own coordinates. Undefined where no such rule applies. */
export async function featureGeometry(
  context: LoadContext,
  needs: Needs,
  field: Field,
  grid: SliceGeometry,
): Promise<SliceGeometry | undefined> {
  const { plan } = grid;
  const { positions, dims } = field.geometry;
  const plotted = plottedDims(plan);
  const isPlaced = plotted.every((dim) => dims.includes(dim)) && context.view.layout !== "grid";
  if (positions && isPlaced && liesAtPositions(needs, field, plotted)) {
    if (needs.space === "sphere" && !field.geometry.geographic) return undefined;
    const [x, y] = field.geometry.geographic ? positions.map((position) => inDegrees(position)) : positions;
    return { geometry: "points", plan, x, y };
  }
  if (needs.form === "table" || needs.space !== "plane") return undefined;
  const levelDim = needs.form === "series" ? plan.xDim : plan.yDim;
  const fault = levelDim === field.trueLevels?.dim && field.trueLevels?.fault;
  if (fault) return { ...grid, notes: [fault] };
  const vertical = verticalAlong(field, levelDim);
  if (needs.form === "field") return vertical && sectionOver(context, needs, field, grid, vertical);
  return {
    ...grid,
    x: vertical ?? sampleTimes(field, plan.xDim) ?? grid.x,
    upright: Boolean(vertical) && !needs.alongTime,
  };
}
