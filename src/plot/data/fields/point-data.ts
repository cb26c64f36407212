import { frameOf, isPosition, meshPoint } from "../../../mesh/mesh.ts";
import { unplacedNotes, withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { TriangleMesh } from "../../../mesh/triangle-mesh.ts";
import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { labelOf } from "../../../model/field.ts";
import type { Note } from "../../../model/note.ts";
import type { Interval } from "../../../model/transform.ts";
import { along, LINEAR } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import { allocateLike } from "../../../model/values.ts";
import type { LayerView } from "../../document/view.ts";
import { robustRange, statisticsOf } from "../../paint/statistics.ts";
import type { Dots } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { coordinateSlice } from "../subject/index-texts.ts";
import type { Needs } from "../subject/needs.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { sliceOf } from "../subject/subject.ts";
import type { PlacedAxes } from "./placed-axes.ts";
import { placedAxes, positionsKey } from "./placed-axes.ts";

const MAX_POINTS = 2 ** 24;
/** More triangles than the GPU's index can count. */
const MAX_TRIANGULATED = 2_000_000;
const RADII = [1.2, 9];

export interface PointData {
  kind: "points";
  subject: Subject;
  x: AxisData;
  y: AxisData;
  dots: Dots;
  /** Absent where the points are drawn as dots. */
  surface?: { mesh: TriangleMesh; values: FloatArray };
  /** What the dots' sizes stand for. */
  sizing?: { label: string; range: Interval; radii: Interval };
  notes: string[];
  findings: Note[];
}

/** Points that coincide share their mean. */
function vertexValues({ vertexOf, vertices }: TriangleMesh, values: FloatArray): { means: FloatArray; merged: number } {
  const [means, counts] = [
    allocateLike(values, vertices.length / 4) as FloatArray,
    new Uint32Array(vertices.length / 4),
  ];
  let merged = 0;
  for (const [i, vertex] of vertexOf.entries()) {
    if (vertex < 0) continue;
    if (counts[vertex]) merged++;
    means[vertex] += (values[i] - means[vertex]) / ++counts[vertex];
  }
  return { means, merged };
}

async function triangulated(
  context: LoadContext,
  key: unknown,
  { positions }: PlacedAxes,
  values: FloatArray,
): Promise<TriangleMesh> {
  const missing: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) missing.push(i);
  // Slices that lack the same points, as most lack none, share one mesh.
  return context.remember(["triangles", key, missing], () => {
    const x = positions.x.slice();
    for (const i of missing) x[i] = Number.NaN;
    return context.reader("triangleMesh", { ...positions, x });
  });
}

/** Areas grow in step with the values; but the smaller a magnitude, the brighter its star. */
async function sized(
  { cached }: LoadContext,
  subject: Subject,
  text: string,
): Promise<Pick<PointData, "sizing"> & { radii: Float32Array }> {
  const { field, plan } = subject;
  const by = await cached("coordinate", {
    path: field.path,
    address: await cached("resolve", { text }),
    choices: [[plan.xDim ?? 0], [...field.shape.keys()]],
  });
  const values = await cached("numbers", coordinateSlice(by, selectionOf(plan)));
  const range = robustRange(statisticsOf(values), LINEAR) ?? [0, 1];
  const ends = (
    /(^|[._])\w?mag(nitude)?$/i.test(by.name) || by.units === "mag" ? RADII.toReversed() : RADII
  ) as Interval;
  const share = (value: number): number => Math.max(0, Math.min(1, (value - range[0]) / (range[1] - range[0]) || 0));
  const radii = Float32Array.from(values, (value) =>
    Number.isNaN(value) ? RADII[0] : Math.sqrt(ends[0] ** 2 + share(value) * (ends[1] ** 2 - ends[0] ** 2)),
  );
  return { radii, sizing: { label: labelOf(by), range, radii: ends } };
}

function verticesOf({ positions }: PlacedAxes): Pick<Dots, "sphere" | "origin" | "unit" | "vertices"> {
  const { x, y, sphere } = positions;
  const frame = frameOf(positions);
  const vertices = new Float32Array(4 * x.length).fill(Number.NaN);
  for (let i = 0; i < x.length; i++)
    if (isPosition(x[i], y[i], sphere)) vertices.set(meshPoint(frame, x[i], y[i]), 4 * i);
  return { ...frame, vertices };
}

async function readPoints(
  context: LoadContext,
  subject: Subject,
  coordinates: Coordinate[],
  asDots: boolean,
): Promise<Omit<PointData, "subject">> {
  const { view, cached, remember } = context;
  const selection = selectionOf(subject.plan);
  const key = positionsKey(context, subject, coordinates);
  const placed = await remember(["positions", key], async () => {
    const [xs, ys] = await Promise.all(
      coordinates.map((coordinate) => cached("numbers", coordinateSlice(coordinate, selection))),
    );
    const axes = placedAxes(view, subject, coordinates, Float64Array.from(xs), Float64Array.from(ys));
    return { ...axes, frame: verticesOf(axes) };
  });
  const { x, y, transforms, frame, unplaced } = placed;
  const values = withoutUnplaced(await cached("numbers", sliceOf(subject, selection)), unplaced);
  const findings = unplacedNotes(
    unplaced,
    coordinates.map(({ name }) => name),
    "points",
  );
  const data = { kind: "points" as const, x, y, dots: { ...frame, transforms, values }, notes: [], findings };
  const many = values.length > MAX_TRIANGULATED;
  const mesh = asDots || many ? undefined : await triangulated(context, key, placed, values);
  if (mesh?.cells.length) {
    const { means, merged } = vertexValues(mesh, values);
    return {
      ...data,
      surface: { mesh, values: means },
      notes: merged ? [`${merged} repeated ${merged > 1 ? "positions are" : "position is"} averaged`] : [],
    };
  }
  const { radii, sizing } = view.sizeBy ? await sized(context, subject, view.sizeBy) : {};
  const padded = (axis: AxisData, at: number): AxisData => ({
    ...axis,
    padded: [-0.03, 1.03].map((share) => along(transforms[at], axis.extent, share)) as Interval,
  });
  const whyDots = many ? `more than ${MAX_TRIANGULATED} points are` : "the points make no triangle, so they are";
  const notes = asDots ? [] : [`${whyDots} drawn as dots`];
  return { ...data, x: padded(x, 0), y: padded(y, 1), dots: { ...data.dots, radii }, sizing, notes };
}

export function drawsDots({ scatter, sizeBy }: LayerView, needs: Needs): boolean {
  const chosen = needs.scatter ?? scatter;
  return chosen ? chosen === "dots" : Boolean(sizeBy || needs.catalogues);
}

export async function loadPoints(context: LoadContext, subject: Subject): Promise<PointData> {
  const { view } = context;
  const { x, y, plan, address } = subject;
  const count = plan.xDim === undefined ? 0 : plan.picks[plan.xDim].count;
  if (!x || !y || !count)
    throw new DataError(
      `${formatAddress(address)} has fewer than two dimensions to plot over; for scattered points, name the datasets that give x and y`,
    );
  if (x.edges || y.edges) throw new DataError(`the positions are one more than the ${count} points`);
  if (count > MAX_POINTS) throw new DataError(`${count} points are too many; pick at most ${MAX_POINTS} with an index`);
  const asDots = drawsDots(view, subject.needs);
  const key = [
    "points",
    sliceOf(subject, selectionOf(plan)),
    positionsKey(context, subject, [x, y]),
    asDots,
    view.sizeBy,
  ];
  return { ...(await context.remember(key, () => readPoints(context, subject, [x, y], asDots))), subject };
}
