import { pickRange } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate, Field, Sweep } from "../../../model/field.ts";
import {
  cellPositionsOf,
  inDegrees,
  isGeographic,
  listsThings,
  positionsOf,
  spanCoordinate,
} from "../../../model/field.ts";
import { single, whole } from "../../../model/selection.ts";
import type { View, ViewKind } from "../../document/settings.ts";
import { onSphere } from "../../views/choice.ts";
import type { LoadContext } from "../cache/context.ts";
import type { Plan } from "./plan.ts";
import { polarGeometry } from "./polar-geometry.ts";

/** With fewer rows, three columns are more likely a small grid than points. */
const MIN_LISTED_POINTS = 12;

/** How a subject's samples lie. A grid has a coordinate for each axis, or none; a mesh has positions for each sample. */
export interface Geometry {
  geometry: "grid" | "mesh" | "points" | "healpix" | "curves";
  plan: Plan;
  x?: Coordinate;
  y?: Coordinate;
  sweep?: Sweep;
  /** Where the plan is over another shape than the dataset's, the field in that shape. */
  field?: Field;
  /** What had to be guessed. */
  notes?: string[];
}

async function pickedCoordinate(
  { view, cached }: LoadContext,
  field: Field,
  plan: Plan,
  axis: number,
): Promise<Coordinate | undefined> {
  const [dim = plan.xDim, other] = axis ? [plan.yDim, plan.xDim] : [plan.xDim, plan.yDim];
  const [picked, span] = [view.coords[axis], axis ? view.yData : view.xData];
  if (dim === undefined) return undefined;
  if (!picked) return span ? spanCoordinate(field.dims[dim].name, dim, field.shape[dim], span) : undefined;
  const address = picked.index === undefined ? await cached("resolve", { text: picked.path }) : picked;
  const both =
    other === undefined || other === dim
      ? []
      : [[Math.min(dim, other), Math.max(dim, other)], [Math.max(dim, other), Math.min(dim, other)], [other]];
  return cached("coordinate", { path: field.path, address, choices: [[dim], ...both, [...field.shape.keys()]] });
}

/** An array whose columns are x, y and a value. */
function listedPoints({ layout, coords }: View, kind: ViewKind, field: Field, { picks }: Plan): Geometry | undefined {
  const { shape } = field;
  const plain = !coords.length && field.dims.every(({ coordinate }) => !coordinate) && !positionsOf(field);
  const likely = kind !== "heatmap" && plain && shape[1] === 3 && shape[0] >= MIN_LISTED_POINTS;
  if (shape.length !== 2 || !(layout ? layout === "points" : likely)) return undefined;
  const across = shape[1] >= 3 && (shape[0] !== 3 || shape[1] === 3) ? 1 : 0;
  if (shape[across] < 3) throw new DataError(`${field.path} needs three columns to be read as x, y and value`);
  const column = (index: number): Coordinate => ({
    ...spanCoordinate(`column ${index}`, 1 - across, shape[1 - across], []),
    path: field.path,
    index: across ? `:,${index}` : `${index},:`,
    recipe: undefined,
  });
  const value = picks[across].dropped ? picks[across] : { ...pickRange(single(2)), dropped: true };
  return {
    geometry: "points",
    plan: { picks: picks.with(across, value), xDim: 1 - across, yDim: undefined },
    x: column(0),
    y: column(1),
  };
}

/** Positions that span one of the open dimensions are points, and those that span two are a grid or a mesh. */
function placedBy(x: Coordinate, y: Coordinate, plan: Plan): Geometry | undefined {
  const open = ({ dims }: Coordinate): number[] => dims.filter((dim) => plan.picks[dim].count > 1);
  const dims = [...new Set([...open(x), ...open(y)])].sort((a, b) => a - b).slice(-2);
  if (!open(x).length || !open(y).length) return undefined;
  if (dims.length === 1) return { geometry: "points", plan: { ...plan, xDim: dims[0], yDim: undefined }, x, y };
  if (open(x).length === 1 && open(y).length === 1)
    return { geometry: "grid", plan: { ...plan, xDim: open(x)[0], yDim: open(y)[0] }, x, y };
  const [yDim, xDim] = open(x).length === 1 && open(x)[0] === dims[0] ? dims.toReversed() : dims;
  return { geometry: "mesh", plan: { ...plan, xDim, yDim }, x, y };
}

/** The file's positions serve unless the user chose the axes, or the dimensions have an x and a y of their own. */
function usesPositions(view: View, field: Field, { xDim, yDim }: Plan): boolean {
  const own = [xDim, yDim].map((dim) => dim !== undefined && field.dims[dim].coordinate?.role);
  const computed = positionsOf(field)?.[0].recipe?.by === "located";
  return view.layout !== "grid" && !view.xDim && !view.yDim && !computed && !(own.includes("x") && own.includes("y"));
}

/** On a sphere, x is a longitude and y a latitude, in degrees. */
export async function geometryOf(context: LoadContext, kind: ViewKind, field: Field, plan: Plan): Promise<Geometry> {
  if (kind === "polar") return polarGeometry(context, field, await flatGeometry(context, kind, field, plan));
  if (!onSphere(kind)) return flatGeometry(context, kind, field, plan);
  const { coords, xData } = context.view;
  const byHand = coords.length > 0 || xData !== null;
  if (field.unplaced && !byHand) throw new DataError(field.unplaced);
  if (field.healpix && !byHand && (field.healpix.stated || !isGeographic(field))) {
    const { dim } = field.healpix;
    return {
      geometry: "healpix",
      plan: { picks: plan.picks.with(dim, pickRange(whole(field.shape[dim]))), xDim: dim, yDim: undefined },
    };
  }
  const { x, y, ...rest } = await flatGeometry(context, kind, field, plan);
  const known = byHand || isGeographic(field) || x?.index;
  if (!x || !y || !known)
    throw new DataError(
      `${field.path} has no longitudes and latitudes; name the datasets that give them, or the range that its x and y span`,
    );
  return { ...rest, x: { ...inDegrees(x), role: "longitude" }, y: { ...inDegrees(y), role: "latitude" } };
}

async function flatGeometry(context: LoadContext, kind: ViewKind, field: Field, plan: Plan): Promise<Geometry> {
  const { view } = context;
  const [pickedX, pickedY] = await Promise.all(
    [0, 1].map((axis) =>
      kind === "table" || (kind === "line" && axis) ? undefined : pickedCoordinate(context, field, plan, axis),
    ),
  );
  // Coordinates that were picked by hand say which dimension is which.
  const crossed = pickedX?.dims.join() === `${plan.yDim}` || pickedY?.dims.join() === `${plan.xDim}`;
  const [xDim, yDim] = crossed && plan.yDim !== undefined ? [plan.yDim, plan.xDim] : [plan.xDim, plan.yDim];
  const own = (dim: number | undefined): Coordinate | undefined =>
    dim === undefined || (kind === "heatmap" && listsThings(field.dims[dim])) ? undefined : field.dims[dim].coordinate;
  const grid: Geometry = {
    geometry: "grid",
    plan: { ...plan, xDim, yDim },
    x: pickedX ?? own(xDim),
    y: pickedY ?? own(yDim),
  };
  if (kind === "table" || kind === "line") return grid;
  if (kind === "polar")
    return { ...grid, geometry: [grid.x, grid.y].some((own) => own && own.dims.length > 1) ? "mesh" : "grid" };
  const listed = listedPoints(view, kind, field, plan);
  if (listed) return listed;
  const positions =
    onSphere(kind) || usesPositions(view, field, plan)
      ? (cellPositionsOf(field, plan.picks) ?? positionsOf(field))
      : undefined;
  const picked = pickedX ?? pickedY;
  const [x, y] =
    picked && !(onSphere(kind) && positions && !(pickedX && pickedY))
      ? [
          pickedX ?? (yDim === undefined ? positions?.[0] : undefined) ?? grid.x,
          pickedY ?? (yDim === undefined ? positions?.[1] : grid.y),
        ]
      : [pickedX ?? positions?.[0], pickedY ?? positions?.[1]];
  const placed = x && y && placedBy(x, y, plan);
  // One row of a curvilinear grid, beside another open dimension, is a section and not a set of points.
  const isSection = !onSphere(kind) && yDim !== undefined && (x?.dims.length ?? 0) > 1;
  if (placed && (picked || placed.geometry !== "points" || (kind !== "heatmap" && !isSection))) return placed;
  if (yDim === undefined) return { ...grid, geometry: "points", x: x ?? grid.x, y };
  // A spectrogram's energies may change from record to record. Cells can follow that, but interpolation needs a mesh.
  const varies =
    kind !== "heatmap" &&
    grid.x &&
    grid.y &&
    [grid.x, grid.y].some(({ dims }) => dims.includes(xDim ?? -1) && dims.includes(yDim));
  return varies ? { ...grid, geometry: "mesh" } : grid;
}
