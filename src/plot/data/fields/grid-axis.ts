import { unplacedOnAxis, withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { Coordinate } from "../../../model/field.ts";
import type { Recipe } from "../../../model/recipe.ts";
import { indicesOf, lastIndex, type Range, type Selection, single, whole } from "../../../model/selection.ts";
import { wrapDegrees } from "../../../sphere/vector.ts";
import { type CellRule, cellsAround, cellsBetween } from "../../sampling/cells.ts";
import type { Cells, GridAxis } from "../../sampling/grid.ts";
import { gatheredLongitudes } from "../../sampling/grid.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "../subject/index-texts.ts";

export function indexGridAxis(range: Range): GridAxis {
  const indices = indicesOf(range);
  return { indices, tables: [cellsAround(indices)] };
}

/** Longitudes that cross the seam once, such as 170, 180, -170, continue past it. */
function unwrapLongitudes(centres: Float64Array): void {
  for (let i = 1; i < centres.length; i++) {
    const step = centres[i] - centres[i - 1];
    const before = i > 1 ? centres[i - 1] - centres[i - 2] : centres[i + 1] - centres[i];
    if (Math.abs(step) > 180 && step * before < 0) centres[i] -= 360 * Math.round(step / 360);
  }
}

/** A region across the seam is often stored in rising order, such as 5, 340, 350. It is moved into one piece. */
function gatherRegion(centres: Float64Array): void {
  if (centres.length > 2 && centres.some((centre, i) => Math.abs(centre - centres[i - 1]) > 180))
    centres.set(gatheredLongitudes(centres));
}

const conversionIn = (recipe: Recipe | undefined): Recipe | undefined =>
  recipe?.by === "retimed" ? recipe : undefined;

/** The edges that the file states, as a function from a sample's position to its two. */
async function statedEdges(
  { cached }: LoadContext,
  coordinate: Coordinate,
  selection: Selection,
  centres: ArrayLike<number>,
): Promise<((i: number) => [number, number]) | undefined> {
  const ofCoordinate = coordinateSlice(coordinate, selection).selection;
  if (coordinate.bounds) {
    // Bounds are in the units of their coordinate, so they take the same conversion.
    const bounds = await cached("numbers", {
      address: { path: coordinate.bounds, recipe: conversionIn(coordinate.recipe) },
      raw: false,
      selection: [...ofCoordinate, whole(2)],
    });
    return (i) => [bounds[2 * i], bounds[2 * i + 1]];
  }
  // The deltas of a time are in units of their ofCoordinate, which files seldom state.
  if (!coordinate.deltas || coordinate.time) return undefined;
  const [minus, plus] = await Promise.all(
    [coordinate.deltas.minus, coordinate.deltas.plus].map(async (path) => {
      const { shape } = await cached("field", { path, raw: false });
      const picked = shape.map((size, dim) =>
        size === 1 ? single(0) : ofCoordinate[ofCoordinate.length - shape.length + dim],
      );
      return cached("numbers", { address: { path }, raw: false, selection: picked });
    }),
  );
  return (i) => [centres[i] - minus[i % minus.length], centres[i] + plus[i % plus.length]];
}

async function edgeCells(
  { cached }: LoadContext,
  coordinate: Coordinate,
  selection: Selection,
  dim: number,
): Promise<Cells | undefined> {
  const range = selection[dim];
  const [first, second] = await Promise.all(
    [0, 1].map((shift) =>
      cached("numbers", coordinateSlice(coordinate, selection.with(dim, { ...range, start: range.start + shift }))),
    ),
  );
  const centres = Float64Array.from(first, (edge, i) => (edge + second[i]) / 2);
  return (Math.abs(range.step) === 1 && cellsBetween(centres, (i) => [first[i], second[i]])) || cellsAround(centres);
}

/** The samples of `selection` along `dim`. Where the coordinate also varies along `otherDim`, each variant is a table. */
export async function loadGridAxis(
  context: LoadContext,
  coordinate: Coordinate,
  selection: Selection,
  [dim, otherDim]: number[],
  rule: CellRule,
): Promise<GridAxis> {
  const range = selection[dim];
  const indices = indicesOf(range);
  const stated = coordinate.edges ? await edgeCells(context, coordinate, selection, dim) : undefined;
  if (stated) return { indices, tables: [stated] };
  const stored = await context.cached("numbers", coordinateSlice(coordinate, selection));
  const values = withoutUnplaced(stored, unplacedOnAxis(Float64Array.from(stored), coordinate.role));
  // Stated cells would leave gaps between the samples of a stride.
  const edges =
    Math.abs(range.step) === 1
      ? await statedEdges(context, coordinate, selection, values).catch(() => undefined)
      : undefined;
  const variants = values.length / range.count;
  const innermost = coordinate.dims.indexOf(dim) > coordinate.dims.indexOf(otherDim);
  const position = (variant: number, i: number): number =>
    innermost ? variant * range.count + i : i * variants + variant;

  const tables: Cells[] = [];
  const known = new Map<string, number>();
  const tableOf = Int32Array.from({ length: variants }, (_, variant) => {
    const centres = indices.map((_, i) => values[position(variant, i)]);
    const key = variants > 1 ? centres.join() : "";
    if (coordinate.role === "longitude") for (const mend of [unwrapLongitudes, gatherRegion]) mend(centres);
    if (!known.has(key))
      known.set(
        key,
        tables.push(
          (edges && cellsBetween(centres, (i) => edges(position(variant, i)))) ?? cellsAround(centres, rule),
        ) - 1,
      );
    return known.get(key) ?? 0;
  });
  return { indices, tables, tableOf: tables.length > 1 ? tableOf : undefined };
}

/** Makes a strided axis reach as far as the whole of `picked` does. */
export async function withReach(
  context: LoadContext,
  axis: GridAxis,
  coordinate: Coordinate | undefined,
  selection: Selection,
  dim: number,
  picked: Range,
): Promise<GridAxis> {
  const last = lastIndex(picked);
  const beyond = (last - lastIndex(selection[dim])) / selection[dim].step;
  if (beyond <= 0 || beyond >= 1 || axis.tables.length > 1) return axis;
  const [reach] = coordinate
    ? await context.cached("numbers", coordinateSlice(coordinate, selection.with(dim, single(last))))
    : [last];
  return { ...axis, reach: [axis.tables[0].centres[0], reach] };
}

/** The order that makes an axis rise, less its missing samples; undefined where two samples coincide. */
export function risingOrder({ centres }: Cells): number[] | undefined {
  const order = [...centres.keys()].filter((i) => Number.isFinite(centres[i])).sort((a, b) => centres[a] - centres[b]);
  return order.length > 1 && order.every((i, rank) => rank === 0 || centres[i] > centres[order[rank - 1]])
    ? order
    : undefined;
}

/** Rays in any order, sorted round the circle. Of several at one angle, the last counts. */
export function roundTheCircle({ indices, tables: [{ centres }] }: GridAxis): { axis: GridAxis; order: number[] } {
  const byAngle = new Map(Array.from(centres, (angle, i) => [wrapDegrees(angle), i]));
  const angles = Float64Array.from([...byAngle.keys()].filter(Number.isFinite)).sort();
  const order = Array.from(angles, (angle) => byAngle.get(angle) ?? 0);
  return {
    order,
    axis: { indices: Float64Array.from(order, (i) => indices[i]), tables: [cellsAround(angles, { gaps: true })] },
  };
}

export function reordered({ indices, tables: [cells] }: GridAxis, order: number[]): GridAxis {
  const pick = (values: Float64Array): Float64Array => Float64Array.from(order, (i) => values[i]);
  return {
    indices: pick(indices),
    tables: [{ centres: pick(cells.centres), lower: pick(cells.lower), upper: pick(cells.upper) }],
  };
}
