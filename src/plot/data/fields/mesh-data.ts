import type { Unplaced } from "../../../mesh/real-positions.ts";
import { unplacedNotes, withoutUnplaced } from "../../../mesh/real-positions.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { keepsStoredValues } from "../../../model/recipe.ts";
import type { Interval } from "../../../model/transform.ts";
import type { Point } from "../../drawing/marks.ts";
import type { Grid } from "../../sampling/grid.ts";
import { extentOf, withMargin } from "../../sampling/grid.ts";
import type { GridPlacement } from "../../sampling/placement.ts";
import { nodeCount, placeOf } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import { isProjected } from "../subject/slice-geometry.ts";
import type { Subject } from "../subject/subject.ts";
import { gridDims } from "../subject/subject.ts";
import type { GridData } from "./grid-data.ts";
import { loadGrid } from "./grid-data.ts";
import { loadDetails, notesWith } from "./grid-details.ts";
import { loadOverview, type Samples } from "./grid-samples.ts";
import { mergingOf } from "./merging.ts";
import { readNodes, sampleCounts, strideFor } from "./mesh-nodes.ts";
import { coordinatesOf, placedAxes, positionsKey } from "./placed-axes.ts";
import { unplacedAmong } from "./unplaced-cells.ts";
import { axisAlong } from "./usable-axis.ts";

/** Building a larger mesh would hold up the picture for more than a few seconds. */
const MAX_NODES = 1_500_000;

/** Positions that follow from a projection are smooth, and slow to work out. */
const MAX_COMPUTED_NODES = 400_000;

/** A grid whose samples without a position are missing. */
export interface PlacedGrid extends Grid {
  unplaced?: Unplaced;
}

/** Its grids count indices, and the placement says where those lie. */
export interface MeshData extends Pick<GridData, "subject" | "x" | "y" | "merging" | "draft" | "notes" | "findings"> {
  kind: "mesh";
  overview: PlacedGrid;
  details?: PlacedGrid[];
  placement: GridPlacement;
}

/** Many files spell out a plain grid's coordinates for every sample. */
function isRectilinear(xs: Float64Array, ys: Float64Array, columns: number): boolean {
  return xs.every((x, i) => x === xs[i % columns] && ys[i] === ys[i - (i % columns)]);
}

async function loadPlacement(
  context: LoadContext,
  subject: Subject,
  coordinates: Coordinate[],
): Promise<(Pick<MeshData, "x" | "y" | "placement"> & { unplaced?: Unplaced }) | undefined> {
  const counts = sampleCounts(subject);
  const computed = isProjected(subject.x);
  const stride = strideFor(subject, computed ? MAX_COMPUTED_NODES : MAX_NODES);
  const [xs, ys] = await Promise.all(coordinates.map((coordinate) => readNodes(context, subject, coordinate, stride)));
  const columns = nodeCount(counts[0], stride[0]);
  if (!computed && isRectilinear(xs, ys, columns)) return undefined;
  if (subject.needs.space === "polar")
    throw new DataError(
      "a polar field needs an angle for each ray and a radius for each ring, not one for each sample",
    );
  const { x, y, transforms, positions, unplaced } = placedAxes(context.view, subject, coordinates, xs, ys, columns);
  const whole = gridDims(subject).every((dim, axis) => counts[axis] === subject.field.shape[dim]);
  const longitudes = x.role === "longitude" && transforms[0].kind === "linear";
  const mesh = await context.reader("quadMesh", { ...positions, columns, longitudes, whole });
  return { x, y, placement: { mesh, transforms, stride, counts }, unplaced };
}

/** What samples without a position hold must not reach the colours, the labels or their neighbours. */
function placedGrid(
  context: LoadContext,
  subject: Subject,
  samples: Samples,
  unplaced: Unplaced | undefined,
): Promise<PlacedGrid> {
  const { key, ranges, parts, reduced, summary, brightest } = samples;
  return context.remember(["placed", key, positionsKey(context, subject, coordinatesOf(subject))], async () => {
    const [x, y] = await Promise.all([0, 1].map((at) => axisAlong(context, subject, undefined, samples, at)));
    const values = withoutUnplaced(parts[0], unplaced);
    const hidesValues = unplaced?.mask.some((masked, cell) => masked && !Number.isNaN(parts[0][cell]));
    if (!summary || !hidesValues) return { values, x, y, reduced, brightest, summary, unplaced };
    const peaks = summary.peaks.filter(({ column, row }) => !unplaced?.mask[row * ranges[0].count + column]);
    return { values, x, y, reduced, brightest, summary: { peaks }, unplaced };
  });
}

/** The first row or column of a coordinate that is the same in all. */
function alongOnly(subject: Subject, axis: number): Coordinate | undefined {
  const coordinate = axis ? subject.y : subject.x;
  if (!coordinate || coordinate.index !== undefined) return coordinate;
  const dim = gridDims(subject)[axis];
  const index = coordinate.dims.map((along) => (along === dim ? ":" : subject.plan.picks[along].start)).join();
  const { recipe } = coordinate;
  const slice = keepsStoredValues(recipe) ? { index } : { recipe: { by: "sliced" as const, index, of: recipe } };
  return { ...coordinate, ...slice, dims: [dim], shape: [subject.field.shape[dim]] };
}

export async function loadMesh(context: LoadContext, subject: Subject): Promise<MeshData | GridData> {
  const coordinates = coordinatesOf(subject);
  const placed = await context.remember(["mesh", positionsKey(context, subject, coordinates)], () =>
    loadPlacement(context, subject, coordinates),
  );
  if (!placed) return loadGrid(context, { ...subject, x: alongOnly(subject, 0), y: alongOnly(subject, 1) });
  const samples = await loadOverview(context, subject);
  const { unplaced: ofNodes, ...mesh } = placed;
  const [stride] = mesh.placement.stride;
  const nodeForEach = stride === 1 && !samples.reduced;
  const unplaced = nodeForEach ? ofNodes : await unplacedAmong(context, subject, samples);
  const overview = await placedGrid(context, subject, samples, unplaced);
  const countsAll = unplaced && !overview.reduced;
  const findings = unplacedNotes(
    unplaced ?? ofNodes,
    coordinates.map(({ name }) => name),
    countsAll ? "samples" : "samples looked at",
  );
  const notes = stride > 1 && !subject.x?.recipe ? [`positions are interpolated between one sample in ${stride}`] : [];
  if (samples.note) notes.push(samples.note);
  const merging = mergingOf(context.view, subject);
  return { ...mesh, kind: "mesh", subject, overview, merging, draft: samples.draft, notes, findings };
}

/** Adds the detail of the samples that lie under `points`. */
export async function refineMesh(
  context: LoadContext,
  data: MeshData,
  points: Point[],
  pixels: number,
): Promise<MeshData> {
  const places = data.overview.reduced
    ? points.map((point) => placeOf(data.placement, point)).filter((place) => place !== undefined)
    : [];
  if (!places.length) return data;
  const windows = gridDims(data.subject).map((dim, axis): Interval => {
    const { start, step } = data.subject.plan.picks[dim];
    return withMargin(extentOf([places.map((place) => start + step * place[axis])]));
  });
  const found = await loadDetails(context, data, { ranges: [windows[0], windows[1]], pixels: [pixels, pixels] });
  if (!found.length) return data;
  const details: PlacedGrid[] = [];
  for (const samples of found)
    details.push(await placedGrid(context, data.subject, samples, await unplacedAmong(context, data.subject, samples)));
  const names = coordinatesOf(data.subject).map(({ name }) => name);
  const { unplaced } = details.find((detail) => detail.unplaced) ?? {};
  const findings = data.findings?.length ? data.findings : unplacedNotes(unplaced, names, "samples in view");
  return { ...data, details, findings, notes: notesWith(data.notes, found) };
}
