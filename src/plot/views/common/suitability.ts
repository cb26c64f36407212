// What the views ask of a field when they say whether it suits them.

import { type Field, listsThings } from "../../../model/field.ts";
import type { Offer } from "./view-type.ts";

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
export function stationDim({ geometry: { kind, dims }, shape }: Field): number | undefined {
  return kind === "points" && shape[dims[0]] >= MIN_STATIONS ? dims[0] : undefined;
}

/** Named entries, stations and ensemble members have no values between them. A few make lines, and more make cells. */
export function separateSamples({ field, dims, sizes }: Offer): "few" | "many" | undefined {
  const overTime = dims.some((dim) => field.dims[dim].coordinate?.role === "time");
  const isSeparate = (dim: number): boolean =>
    Boolean(field.dims[dim].labels) || (overTime && listsThings(field.dims[dim]));
  if (dims.length !== 2 || !dims.some(isSeparate)) return undefined;
  return Math.min(...sizes) <= MAX_SEPARATE_LINES ? "few" : "many";
}
