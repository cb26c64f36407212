import { type Address, parseIndex } from "../../model/address.ts";
import type { Field } from "../../model/field.ts";
import { frameOfField, isGeographic, listsThings, positionsOf } from "../../model/field.ts";
import { openDims } from "../data/subject/plan.ts";
import type { View, ViewKind } from "../document/settings.ts";

const MAX_SERIES_COLUMNS = 6;
const MIN_SERIES_ASPECT = 4;
const MIN_STATIONS = 20;

export const onSphere = (kind: ViewKind | null): boolean => kind === "map" || kind === "sky" || kind === "globe";

const isCelestial = (field: Field): boolean =>
  !field.healpix?.ofEarth && Boolean(frameOfField(field) || field.healpix?.stated);

/** Whether a field that is put on a sphere belongs on the sky, not on the Earth. */
export const liesOnSky = (field: Field): boolean =>
  isCelestial(field) || Boolean(field.healpix && !field.healpix.ofEarth && !isGeographic(field));

/** A table of a few long columns is a set of series, not a surface. */
export const suitsSeries = (sizes: number[]): boolean =>
  Math.min(...sizes) <= MAX_SERIES_COLUMNS && Math.max(...sizes) >= MIN_SERIES_ASPECT * Math.min(...sizes);

const polarKinds = (field: Field): ViewKind[] =>
  field.sweeps ||
  field.unfolded ||
  !(isGeographic(field) || field.healpix?.stated || field.dims.some(({ coordinate }) => coordinate?.time))
    ? ["polar"]
    : [];

function sphereKinds(field: Field): ViewKind[] {
  if (liesOnSky(field)) return ["sky", "globe"];
  return isGeographic(field) || field.healpix || field.unplaced ? ["map", "globe"] : [];
}

/** The kinds of picture that suit a field, in the order of the window's tabs. */
export function kindsFor(field: Field): ViewKind[] {
  if (!field.numeric || field.shape.includes(0)) return ["table"];
  const varied = field.shape.filter((size, dim) => size > 1 && dim !== field.image?.channelDim).length;
  if (field.image?.channelDim !== undefined) return ["heatmap", "table"];
  if (varied > 1)
    return ["contour", "heatmap", ...sphereKinds(field), ...polarKinds(field), "surface", "line", "table"];
  return varied
    ? [...(field.time ? [] : (["contour", ...sphereKinds(field), ...polarKinds(field)] as const)), "line", "table"]
    : ["table"];
}

/** Whether the open dimensions spread the samples over the sphere, and the view asks for nothing that only a plane has. */
function suitsSphere(view: View, field: Field, dims: number[]): boolean {
  if (
    view.xRange ||
    view.yRange ||
    view.xDim ||
    view.yDim ||
    view.layout ||
    view.coords.length ||
    view.xScale ||
    view.yScale
  )
    return false;
  if (field.healpix?.stated) return dims.includes(field.healpix.dim);
  const spread = positionsOf(field)?.map((position) => position.dims.filter((dim) => dims.includes(dim))) ?? [];
  if (!isGeographic(field) || spread.some(({ length }) => !length)) return false;
  return new Set(spread.flat()).size > 1 || isCelestial(field) || spread[0][0] === stationDim(field);
}

/** The dimension along which the field has scattered points, as opposed to a track in time. */
function stationDim(field: Field): number | undefined {
  const dims = new Set(positionsOf(field)?.flatMap(({ dims }) => dims));
  const [dim] = dims;
  return dims.size === 1 && field.shape[dim] >= MIN_STATIONS && field.dims[dim].coordinate?.role !== "time"
    ? dim
    : undefined;
}

function gridKind(field: Field, sizes: number[], dims: number[]): ViewKind {
  if (field.image || field.categories || field.display === "spectrogram") return "heatmap";
  if (field.type.class === "bool" || field.type.class === "bitfield") return "heatmap";
  const roles = dims.map((dim) => field.dims[dim].coordinate?.role);
  if (roles.includes("longitude") && roles.includes("latitude")) return "contour";
  if (field.display === "series") return "line";
  if (dims.length === 2 && suitsSeries(sizes)) return "line";
  // Named entries, stations and ensemble members have no values between them.
  const separate = (dim: number): boolean =>
    Boolean(field.dims[dim].labels) || (roles.includes("time") && listsThings(field.dims[dim]));
  if (dims.length === 2 && dims.some(separate)) return Math.min(...sizes) <= 12 ? "line" : "heatmap";
  // Profiles along a track hang from it as a curtain.
  const placed = new Set(positionsOf(field)?.flatMap((position) => position.dims));
  return dims.length === 2 && isGeographic(field) && placed.size === 1 && dims.some((dim) => placed.has(dim))
    ? "heatmap"
    : "contour";
}

/** The view's own kind, else the one that a scientist would most likely want. */
export function kindOf(view: View, field: Field, { index }: Address): ViewKind {
  if (view.view) return view.view;
  if (!field.numeric || field.shape.includes(0) || field.time) return "table";
  const picks = parseIndex(index, field.shape);
  const dims = openDims(field, picks).filter((dim) => picks[dim].count > 1);
  if (field.sweeps && dims.length === 2) return "polar";
  if (field.unfolded && !field.recipe && index === undefined) return "polar";
  if (view.frame || view.dataFrame) return "sky";
  if (view.projection || suitsSphere(view, field, dims)) return liesOnSky(field) ? "sky" : "map";
  // The stated NSIDE is wrong, which the sky view reports. A line through an unplaced grid is a line all the same.
  if (field.unplaced && dims.length === 1 && field.shape.filter((size) => size > 1).length === 1) return "sky";
  const scattered = view.layout === "points" || (dims.length === 1 && view.coords.filter(Boolean).length === 2);
  if (scattered || dims.includes(stationDim(field) ?? -1)) return "contour";
  if (dims.length < 2) return dims.length ? "line" : "table";
  const kind = gridKind(
    field,
    dims.map((dim) => picks[dim].count),
    dims,
  );
  return view.levels.by !== "auto" && field.image?.channelDim === undefined ? "contour" : kind;
}

/** The path to plot first: a complex dataset's modulus, an array type's items, or for a picture of a table its first values. */
export function firstPart(field: Field, kind: ViewKind | null): string {
  const { path, type, parts } = field;
  if (type.class === "complex") return `${path}.abs`;
  if (parts[0] === "items" && type.class === "array") return `${path}.items`;
  const placing = positionsOf(field)?.map((coordinate) => coordinate.path);
  if (type.class !== "compound" || !kind || !placing) return path;
  return parts.map((part) => `${path}.${part}`).find((part) => !placing.includes(part)) ?? placing[1];
}
