import { greatest } from "d3-array";
import { type Address, formatIndex, type Pick, parseIndex, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Field, Role } from "../../../model/field.ts";
import { degreesPer } from "../../../model/field.ts";
import { type Range, type Selection, single, whole } from "../../../model/selection.ts";
import type { View, ViewKind } from "../../document/settings.ts";
import { suitsSeries } from "../../views/choice.ts";

/** More lines than this cannot be told apart, so a larger dimension gets a slider unless it is asked for. */
const MAX_AUTOMATIC_SERIES = 12;
const MAX_LABELLED_SERIES = 64;

/** Which of a field's dimensions run along the axes. All others are held at one index. */
export interface Plan {
  picks: Pick[];
  xDim: number | undefined;
  /** For a line, the dimension that makes its series. */
  yDim: number | undefined;
}

/** The dimensions that the address leaves open, less an image's colours and the letters of a text. */
export function openDims(field: Field, picks: Pick[], kind?: ViewKind): number[] {
  const reserved = kind === "table" ? (field.spellsText ? field.shape.length - 1 : undefined) : field.image?.channelDim;
  return [...picks.keys()].filter((dim) => !picks[dim].dropped && dim !== reserved);
}

function dimNamed(field: Field, name: string | null): number | undefined {
  if (name === null || name === "none") return undefined;
  const byName = field.dims.findIndex((dimension) => dimension.name === name);
  const dim = byName < 0 && /^\d+$/.test(name) ? Number(name) : byName;
  if (field.dims[dim]) return dim;
  throw new DataError(
    `${field.path} has no dimension ${name}; it has ${field.dims.map(({ name }) => name).join(", ") || "none"}`,
  );
}

/** The name by which a view document refers to a dimension. */
export function dimKey({ dims }: Field, dim: number): string {
  return dims.findIndex(({ name }) => name === dims[dim].name) === dim ? dims[dim].name : String(dim);
}

const withRole = (field: Field, dims: number[], ...roles: Role[]): number | undefined =>
  dims.find((dim) => roles.some((role) => field.dims[dim].coordinate?.role === role));

function gridDims(field: Field, dims: number[]): (number | undefined)[] {
  const [east, north] = [withRole(field, dims, "longitude", "x"), withRole(field, dims, "latitude", "y")];
  if (east !== undefined && north !== undefined) return [east, north];
  const time = withRole(field, dims, "time");
  const others = dims.filter((dim) => dim !== time);
  if (time !== undefined && (others.length === 1 || field.display === "spectrogram"))
    return [time, others.findLast((dim) => field.dims[dim].coordinate?.log) ?? others.at(-1)];
  const [y, x] = dims.slice(-2);
  return x !== undefined && field.dims[x].coordinate?.role === "vertical"
    ? [y, x]
    : [x ?? y, x === undefined ? undefined : y];
}

export const isAngle = (coordinate: Coordinate | undefined): boolean =>
  Boolean(degreesPer(coordinate?.units)) ||
  /^(theta|phi|θ|φ|az(imuth)?|angle|bearing|dir(ection)?)s?(_|$)/i.test(coordinate?.name ?? "");

/** The angle runs along x; the radius, or a few curves, along y. */
function polarDims(field: Field, dims: number[], picks: Pick[]): (number | undefined)[] {
  const few = dims.length === 2 && suitsSeries(dims.map((dim) => picks[dim].count));
  const angle =
    dims.findLast((dim) => isAngle(field.dims[dim].coordinate)) ??
    (few ? greatest(dims, (dim) => picks[dim].count) : dims.at(-1));
  return [angle, dims.findLast((dim) => dim !== angle)];
}

function lineDims(field: Field, dims: number[], picks: Pick[]): (number | undefined)[] {
  const longest = dims.toSorted((a, b) => picks[a].count - picks[b].count).at(-1);
  const x = withRole(field, dims, "time") ?? longest;
  const limit = (dim: number): number =>
    field.dims[dim].labels || field.display === "series" ? MAX_LABELLED_SERIES : MAX_AUTOMATIC_SERIES;
  return [x, dims.findLast((dim) => dim !== x && picks[dim].count <= limit(dim))];
}

function automaticDims(kind: ViewKind, field: Field, picks: Pick[]): (number | undefined)[] {
  const open = openDims(field, picks, kind);
  const varied = open.filter((dim) => picks[dim].count !== 1);
  if (kind === "polar") return polarDims(field, varied.length ? varied : open, picks);
  if (kind === "line") return lineDims(field, varied.length ? varied : open, picks);
  const dims = varied.length >= (kind === "table" ? 1 : 2) ? varied : open;
  if (kind !== "table") return gridDims(field, dims);
  return dims.length > 1 ? [dims.at(-1), dims.at(-2)] : [undefined, dims[0]];
}

export function planOf(view: View, kind: ViewKind, field: Field, { index }: Address): Plan {
  const picks = parseIndex(index, field.shape);
  const [askedX, askedY] = [dimNamed(field, view.xDim), dimNamed(field, view.yDim)];
  if (askedX !== undefined && askedX === askedY) throw new DataError("x and y must be different dimensions");
  for (const dim of [askedX, askedY])
    if (dim !== undefined && picks[dim].dropped) picks[dim] = pickRange(whole(field.shape[dim]));
  const [autoX, autoY] = automaticDims(kind, field, picks);
  const xDim = askedX ?? (askedY !== undefined && autoX === askedY ? autoY : autoX);
  const yDim = view.yDim === "none" ? undefined : (askedY ?? (autoY === xDim ? autoX : autoY));
  return { picks, xDim, yDim: yDim === xDim ? undefined : yDim };
}

/** The dimensions that a slider moves through. */
export function heldDims(field: Field, { picks, xDim, yDim }: Plan, kind: ViewKind): number[] {
  const everything = picks.map((pick) => ({ ...pick, dropped: false }));
  return openDims(field, everything, kind).filter((dim) => dim !== xDim && dim !== yDim);
}

/** The plan's slice, with the given ranges along x and y. */
export function selectionOf({ picks, xDim, yDim }: Plan, x?: Range, y?: Range): Range[] {
  return picks.map(({ start, count, step }, dim) => {
    if (dim !== xDim && dim !== yDim) return count ? single(start) : { start: 0, count, step };
    return (dim === xDim ? x : y) ?? { start, count, step };
  });
}

/** The part of a coordinate that belongs to a selection of its field. */
export function coordinateSelection({ dims }: Coordinate, selection: Selection): Range[] {
  return dims.map((dim) => selection[dim]);
}

/**
 * The view's addresses after the first one's `dim` is moved to `position`. Others that have this dimension
 * move by as many steps, so that panels of different slices stay as far apart.
 */
export function withHeldIndex(
  { data }: View,
  planned: { field: Field; plan: Plan }[],
  dim: number,
  position: number,
): Address[] {
  const { name, size } = planned[0].field.dims[dim];
  const steps = position - parseIndex(data[0].index, planned[0].field.shape)[dim].start;
  return data.map((address, i) => {
    const { field, plan } = planned[i] ?? {};
    const own =
      field === planned[0].field ? dim : field?.dims.findIndex((other) => other.name === name && other.size === size);
    if (!field || own === undefined || own < 0 || own === plan.xDim || own === plan.yDim) return address;
    const picks = parseIndex(address.index, field.shape);
    const held = Math.max(0, Math.min(size - 1, picks[own].start + steps));
    return {
      ...address,
      index: formatIndex(picks.with(own, { ...pickRange(single(held)), dropped: true }), field.shape),
    };
  });
}
