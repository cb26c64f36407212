// What the views ask of a field when they say whether it suits them.

import { type Field, listsThings } from "../../../model/field.ts";
import { liesOnEdges } from "../../../model/topology.ts";
import { picksAxes } from "../../data/subject/plan.ts";
import type { Claim, Offer } from "./view-type.ts";

const MIN_STATIONS = 20;
const MAX_SEPARATE_LINES = 12;

const hasColorChannels = ({ image }: Field): boolean => image?.channelDim !== undefined;

/** How many dimensions its numbers vary over. A colour image has no single numbers. */
export function variedDims(field: Field): number {
  if (!field.numeric || field.shape.includes(0) || hasColorChannels(field)) return 0;
  return field.shape.filter((size) => size > 1).length;
}

export const isColorImage = (field: Field): boolean =>
  field.numeric && !field.shape.includes(0) && hasColorChannels(field);

/** Over one dimension, that takes positions for its points, which dates are not. */
export const makesField = (field: Field): boolean => variedDims(field) > (field.time ? 1 : 0);

/** The dimension along which the field has scattered points, if there are enough for a picture. */
export function stationDim({ geometry: { kind, dims, positions }, shape, features }: Field): number | undefined {
  if (features?.level !== undefined) return undefined;
  const listsPoints = kind === "points" || (kind === "mesh" && positions && dims.length === 1);
  return listsPoints && shape[dims[0]] >= MIN_STATIONS ? dims[0] : undefined;
}

/** Nothing lies between the edges that have the values. */
export const hasOnlyEdges = ({ topology }: Field): boolean => Boolean(topology && liesOnEdges(topology));

/** Whether the open dimensions hold several cells of the field's mesh. */
export const spreadsOverMesh = ({ field: { topology }, dims }: Offer): boolean =>
  Boolean(topology?.dims.some((dim) => dims.includes(dim)));

/** A mesh that no map claims is drawn on a plane, unless other axes are picked by hand. */
export function claimForMesh(offer: Offer, inCells: boolean): Claim | undefined {
  const { view, field } = offer;
  if (!field.topology || !spreadsOverMesh(offer) || picksAxes(view)) return undefined;
  const { location } = field.topology;
  const smoothed = view.scatter === "contours" || view.levels.by !== "auto";
  const hasCells = hasOnlyEdges(field) || Boolean(field.categories) || (location === "face" && !smoothed);
  return hasCells === inCells ? { ground: "its mesh", why: `it lies on the ${location}s of a mesh` } : undefined;
}

/** Named entries, stations and ensemble members have no values between them. A few make lines, and more make cells. */
export function separateSamples({ field, dims, sizes }: Offer): "few" | "many" | undefined {
  const overTime = dims.some((dim) => field.dims[dim].coordinate?.role === "time");
  const isSeparate = (dim: number): boolean =>
    Boolean(field.dims[dim].labels) || (overTime && listsThings(field.dims[dim]));
  if (dims.length !== 2 || !dims.some(isSeparate)) return undefined;
  return Math.min(...sizes) <= MAX_SEPARATE_LINES ? "few" : "many";
}
