import { greatest } from "d3-array";
import { type Address, type Pick, parseIndex, pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Field, Role } from "../../../model/field.ts";
import { degreesPer } from "../../../model/field.ts";
import { type Range, type Selection, single, whole } from "../../../model/selection.ts";
import type { LayerView } from "../../document/view.ts";
import { featureDims, profileDim } from "./feature-dims.ts";
import type { Needs } from "./needs.ts";

/** More lines than this cannot be told apart, so a larger dimension gets a slider unless it is asked for. */
const MAX_AUTOMATIC_SERIES = 12;
const MAX_LABELLED_SERIES = 64;
const MAX_SERIES_COLUMNS = 6;
const MIN_SERIES_ASPECT = 4;

/** Which of a field's dimensions run along the axes. All others are held at one index. */
export interface Plan {
  picks: Pick[];
  xDim: number | undefined;
  /** For a line, the dimension that makes its series. */
  yDim: number | undefined;
  /** Where the picture is a mesh's cells: the dimensions that count them. `xDim` is the last of those. */
  meshDims?: number[];
}

/** A table of a few long columns is a set of series, not a surface. */
export const suitsSeries = (sizes: number[]): boolean =>
  Math.min(...sizes) <= MAX_SERIES_COLUMNS && Math.max(...sizes) >= MIN_SERIES_ASPECT * Math.min(...sizes);

/** The dimensions that the address leaves open, less an image's colours and the letters of a text. */
export function openDims(field: Field, picks: Pick[], needs?: Needs): number[] {
  const letters = field.spellsText ? field.shape.length - 1 : undefined;
  const reserved = needs?.form === "table" ? letters : field.image?.channelDim;
  return [...picks.keys()].filter((dim) => !picks[dim].dropped && dim !== reserved);
}

function dimNamed(field: Field, name: string | null): number | undefined {
  if (name === null || name === "none") return undefined;
  const byName = field.dims.findIndex((dimension) => dimension.name === name);
  // Saved views have "dim 0" for dimensions that a convention now names.
  const dim = byName < 0 && /^(dim )?\d+$/.test(name) ? Number(name.replace("dim ", "")) : byName;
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

function fieldDims(field: Field, dims: number[], { alongTime }: Needs): (number | undefined)[] {
  const time = withRole(field, dims, "time");
  const timeFirst = alongTime && time !== undefined;
  const [east, north] = [withRole(field, dims, "longitude", "x"), withRole(field, dims, "latitude", "y")];
  if (east !== undefined && north !== undefined && !timeFirst) return [east, north];
  const others = dims.filter((dim) => dim !== time);
  if (time !== undefined && (timeFirst || others.length === 1 || field.display === "spectrogram"))
    return [time, others.findLast((dim) => field.dims[dim].coordinate?.log) ?? others.at(-1)];
  const [y, x] = dims.slice(-2);
  if (x === undefined) return [y, undefined];
  return field.dims[x].coordinate?.role === "vertical" || x === field.trueLevels?.dim ? [y, x] : [x, y];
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

function lineDims(field: Field, dims: number[], picks: Pick[], needs: Needs): (number | undefined)[] {
  const longest = dims.toSorted((a, b) => picks[a].count - picks[b].count).at(-1);
  const x = profileDim(field, dims, needs) ?? withRole(field, dims, "time") ?? longest;
  const limit = (dim: number): number =>
    field.dims[dim].labels || field.display === "series" ? MAX_LABELLED_SERIES : MAX_AUTOMATIC_SERIES;
  return [x, dims.findLast((dim) => dim !== x && picks[dim].count <= limit(dim))];
}

function automaticDims(needs: Needs, field: Field, picks: Pick[]): (number | undefined)[] {
  const open = openDims(field, picks, needs);
  const varied = open.filter((dim) => picks[dim].count !== 1);
  const atLeast = (count: number): number[] => (varied.length >= count ? varied : open);
  const ofFeatures = featureDims(needs, field, varied);
  if (ofFeatures) return ofFeatures;
  if (needs.space === "polar") return polarDims(field, atLeast(1), picks);
  if (needs.form === "series") return lineDims(field, atLeast(1), picks, needs);
  if (needs.form === "field") return fieldDims(field, atLeast(2), needs);
  const dims = atLeast(1);
  return dims.length > 1 ? [dims.at(-1), dims.at(-2)] : [undefined, dims[0]];
}

const picksPositions = ({ coords, xData, yData, layout }: LayerView): boolean =>
  coords.some(Boolean) || Boolean(xData ?? yData) || layout === "points";

/** Whether the view says what runs along a plane's axes. */
export const picksAxes = (view: LayerView): boolean =>
  picksPositions(view) || Boolean(view.layout ?? view.xDim ?? view.yDim);

/** Whether the picture is the cells of the field's mesh, and not the array over its indices or over axes picked by hand. */
function showsMesh(view: LayerView, needs: Needs, field: Field, picks: Pick[]): boolean {
  const dims = field.topology?.dims;
  if (!dims || needs.form !== "field" || needs.space === "polar" || needs.alongTime) return false;
  if (needs.space === "sphere") return !picksPositions(view);
  if (picksAxes(view)) return false;
  const varied = openDims(field, picks).filter((dim) => picks[dim].count > 1);
  return varied.length < 2 || varied.some((dim) => dims.includes(dim));
}

/** A dimension of the mesh that is held, as for one tile, gets a slider like any other. */
export function meshPlan(picks: Pick[], dims: number[]): Plan {
  const meshDims = dims.filter((dim) => !picks[dim].dropped);
  return { picks, xDim: meshDims.at(-1), yDim: undefined, meshDims };
}

export function planOf(view: LayerView, needs: Needs, field: Field, { index }: Address): Plan {
  const picks = parseIndex(index, field.shape);
  if (field.topology && showsMesh(view, needs, field, picks)) return meshPlan(picks, field.topology.dims);
  const [askedX, askedY] = [dimNamed(field, view.xDim), dimNamed(field, view.yDim)];
  if (askedX !== undefined && askedX === askedY) throw new DataError("x and y must be different dimensions");
  for (const dim of [askedX, askedY])
    if (dim !== undefined && picks[dim].dropped) picks[dim] = pickRange(whole(field.shape[dim]));
  const [autoX, autoY] = automaticDims(needs, field, picks);
  const xDim = askedX ?? (askedY !== undefined && autoX === askedY ? autoY : autoX);
  const yDim = view.yDim === "none" ? undefined : (askedY ?? (autoY === xDim ? autoX : autoY));
  return { picks, xDim, yDim: yDim === xDim ? undefined : yDim };
}

/** The dimensions that a slider moves through. */
export function heldDims(field: Field, plan: Plan, needs: Needs): number[] {
  const everything = plan.picks.map((pick) => ({ ...pick, dropped: false }));
  return openDims(field, everything, needs).filter(
    (dim) => !plottedDims(plan).includes(dim) && !field.dims[dim].reduced,
  );
}

/** The plan's slice, with the given ranges along x and y. */
export function selectionOf({ picks, xDim, yDim, meshDims }: Plan, x?: Range, y?: Range): Range[] {
  return picks.map(({ start, count, step }, dim) => {
    if (dim !== xDim && meshDims?.includes(dim)) return { start, count, step };
    if (dim !== xDim && dim !== yDim) return count ? single(start) : { start: 0, count, step };
    return (dim === xDim ? x : y) ?? { start, count, step };
  });
}

/** The part of a coordinate that belongs to a selection of its field. */
export function coordinateSelection({ dims }: Coordinate, selection: Selection): Range[] {
  return dims.map((dim) => selection[dim]);
}

export const heldAt = (index: number): Pick => ({ ...pickRange(single(index)), dropped: true });

/** The dimensions that run along the axes. */
export const plottedDims = ({ xDim, yDim, meshDims }: Plan): number[] =>
  meshDims ?? [xDim, yDim].filter((dim) => dim !== undefined);
