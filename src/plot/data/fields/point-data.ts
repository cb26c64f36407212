import { frameOf, isPosition, meshPoint } from "../../../mesh/mesh.ts";
import { unplacedNotes, withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { GapRule, TriangleMesh } from "../../../mesh/triangle-mesh.ts";
import { formatAddress } from "../../../model/address.ts";
import { DataError } from "../../../model/errors.ts";
import type { Coordinate } from "../../../model/field.ts";
import { labelOf } from "../../../model/field.ts";
import { type Note, reason } from "../../../model/note.ts";
import type { Interval } from "../../../model/transform.ts";
import { along, LINEAR } from "../../../model/transform.ts";
import type { FloatArray } from "../../../model/values.ts";
import { allocateLike } from "../../../model/values.ts";
import type { LayerView } from "../../document/view.ts";
import { robustRange, statisticsOf } from "../../paint/statistics.ts";
import type { Edges } from "../../sampling/edges.ts";
import type { Dots } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import type { AxisData } from "../subject/axis-data.ts";
import { isRemade } from "../subject/computed-field.ts";
import { type Samples, samplesOf } from "../subject/feature-samples.ts";
import { selectionOf } from "../subject/plan.ts";
import type { Subject } from "../subject/subject.ts";
import { onSphere, sliceOf } from "../subject/subject.ts";
import type { PlacedAxes } from "./placed-axes.ts";
import { placedAxes, positionsKey } from "./placed-axes.ts";
import { identityOf, type PointIdentity } from "./point-identity.ts";
import { trackOrderNotes } from "./track-order.ts";

const MAX_POINTS = 2 ** 24;
/** More triangles than the GPU's index can count. */
const MAX_TRIANGULATED = 2_000_000;
const RADII = [1.2, 9];
const CLUSTERED = "dots: the points leave wide parts of the Earth empty";
const OPEN_GAPS = "surface: left open where the points lie far apart, since no longest edge is given";

export interface PointData {
  kind: "points";
  subject: Subject;
  x: AxisData;
  y: AxisData;
  dots: Dots;
  identity: PointIdentity;
  /** The lines between the dots of a track. */
  track?: Edges;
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

function triangulated(
  context: LoadContext,
  key: unknown,
  { positions }: PlacedAxes,
  values: ArrayLike<number>,
  gaps: GapRule | undefined,
): Promise<TriangleMesh> {
  const missing: number[] = [];
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) missing.push(i);
  // Slices that lack the same points, as most lack none, share one mesh.
  return context.remember(["triangles", key, missing, gaps], () => {
    const x = positions.x.slice();
    for (const i of missing) x[i] = Number.NaN;
    return context.reader("triangleMesh", { ...positions, x, gaps });
  });
}

/** The file says that they are observations. */
const areObserved = ({ field, plan }: Subject): boolean =>
  Boolean(field.features) || (plan.xDim !== undefined && /station/i.test(field.dims[plan.xDim].name));

/** Stations leave parts of the Earth empty, which a model's points do not. Their positions decide, so that all slices agree. */
async function gapRuleOf(
  context: LoadContext,
  subject: Subject,
  key: unknown,
  placed: PlacedAxes,
): Promise<GapRule | undefined> {
  const onEarth =
    placed.x.role === "longitude" && placed.y.role === "latitude" && subject.field.geometry.surface !== "sky";
  if (!onEarth || subject.needs.surface === "sky" || context.view.longestEdge !== null) return undefined;
  const isSparse = areObserved(subject) || (await triangulated(context, key, placed, [], "measure")).clustered;
  return isSparse ? "open" : "measure";
}

/** Areas grow in step with the values; but the smaller a magnitude, the brighter its star. */
async function sized(
  { cached }: LoadContext,
  subject: Subject,
  samples: Samples,
  text: string,
): Promise<Pick<PointData, "sizing"> & { radii: Float32Array }> {
  const { field, plan } = subject;
  const by = await cached("coordinate", {
    path: field.path,
    address: await cached("resolve", { text }),
    choices: [[plan.xDim ?? 0], [...field.shape.keys()]],
  });
  const values = await samples.each(by);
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

/** Over longitudes and latitudes even a plane's lines are arcs, so they take the short way across the date line. */
async function trackOf(
  { reader }: LoadContext,
  placed: PlacedAxes,
  values: FloatArray,
  { owners, times }: PointIdentity,
): Promise<Edges> {
  const { positions, transforms, x } = placed;
  const sphere = positions.sphere || (x.role === "longitude" && transforms.every(({ kind }) => kind === "linear"));
  return {
    ...(await reader("trackEdges", { ...positions, sphere, values, owners, times: times?.values })),
    transforms,
  };
}

async function readPoints(
  context: LoadContext,
  subject: Subject,
  coordinates: Coordinate[],
  samples: Samples,
): Promise<Omit<PointData, "subject">> {
  const { view, cached, remember } = context;
  const key = positionsKey(context, subject, coordinates);
  const placed = await remember(["positions", key], async () => {
    const [xs, ys] = await Promise.all(coordinates.map(samples.each));
    const axes = placedAxes(view, subject, coordinates, Float64Array.from(xs), Float64Array.from(ys));
    return { ...axes, frame: verticesOf(axes) };
  });
  const { x, y, transforms, frame, unplaced } = placed;
  const [stored, identity] = await Promise.all([
    cached("numbers", samples.slice),
    identityOf(context, subject, samples),
  ]);
  const values = withoutUnplaced(stored, unplaced);
  const ofMesh = subject.mesh ? await cached("meshNotes", { path: subject.mesh.path }) : [];
  const ofPositions = unplacedNotes(
    unplaced,
    coordinates.map(({ name }) => name),
    "points",
  );
  const findings = [...ofMesh, ...ofPositions];
  const data = { kind: "points" as const, x, y, dots: { ...frame, transforms, values }, identity, notes: [], findings };
  const many = values.length > MAX_TRIANGULATED;
  const chosenDots = drawsDots(view, subject);
  const gaps = chosenDots || many ? undefined : await gapRuleOf(context, subject, key, placed);
  const asDots = chosenDots || (gaps === "open" && isFreeOnMap(view, subject));
  const mesh = asDots || many ? undefined : await triangulated(context, key, placed, values, gaps);
  if (mesh?.cells.length) {
    const { means, merged } = vertexValues(mesh, values);
    return {
      ...data,
      surface: { mesh, values: means },
      notes: merged ? [`${merged} repeated ${merged > 1 ? "positions are" : "position is"} averaged`] : [],
      findings: gaps === "open" ? [...findings, reason(OPEN_GAPS)] : findings,
    };
  }
  if (view.sizeBy && subject.field.dims.some((_, dim) => isRemade(subject.field, dim)))
    throw new DataError("the dots of a reduced field cannot take their sizes from a dataset");
  const { radii, sizing } = view.sizeBy ? await sized(context, subject, samples, view.sizeBy) : {};
  const padded = (axis: AxisData, at: number): AxisData => ({
    ...axis,
    padded: [-0.03, 1.03].map((share) => along(transforms[at], axis.extent, share)) as Interval,
  });
  const isTrack = subject.field.features?.type === "trajectory" && isFree(view, subject) && !view.coords.length;
  const noTriangle = gaps === "open" ? "the points lie too far apart for a surface" : "the points make no triangle";
  const whyDots = many ? `more than ${MAX_TRIANGULATED} points are` : `${noTriangle}, so they are`;
  return {
    ...data,
    x: padded(x, 0),
    y: padded(y, 1),
    dots: { ...data.dots, radii },
    sizing,
    track: isTrack ? await trackOf(context, placed, values, identity) : undefined,
    notes: asDots ? [] : [`${whyDots} drawn as dots`],
    findings: [
      ...findings,
      ...(asDots && !chosenDots ? [reason(CLUSTERED)] : []),
      ...(isTrack ? trackOrderNotes(identity) : []),
    ],
  };
}

/** Nothing was asked that only a surface or only dots can give. */
const isFree = (view: LayerView, { needs }: Subject): boolean =>
  !(needs.scatter ?? view.scatter) && !view.sizeBy && view.longestEdge === null;
const isFreeOnMap = (view: LayerView, subject: Subject): boolean => isFree(view, subject) && onSphere(subject);

/** Whatever their positions show. */
export function drawsDots(view: LayerView, subject: Subject): boolean {
  const { needs, field } = subject;
  const chosen = needs.scatter ?? view.scatter;
  if (chosen) return chosen === "dots";
  const isObserved =
    field.features?.type === "trajectory" ? isFree(view, subject) : isFreeOnMap(view, subject) && areObserved(subject);
  return Boolean(view.sizeBy || needs.catalogues) || isObserved;
}

export async function loadPoints(context: LoadContext, subject: Subject): Promise<PointData> {
  const { view } = context;
  const { x, y, plan, address, field, needs } = subject;
  const samples = samplesOf(context, field, plan);
  const count = plan.xDim === undefined && !field.features ? 0 : samples.count;
  if (!x || !y || !count)
    throw new DataError(
      `${formatAddress(address)} has fewer than two dimensions to plot over; for scattered points, name the datasets that give x and y`,
    );
  if (x.edges || y.edges) throw new DataError(`the positions are one more than the ${count} points`);
  if (count > MAX_POINTS) throw new DataError(`${count} points are too many; pick at most ${MAX_POINTS} with an index`);
  const style = [drawsDots(view, subject), isFree(view, subject), view.sizeBy, needs.surface];
  const key = ["points", sliceOf(subject, selectionOf(plan)), positionsKey(context, subject, [x, y]), style];
  return { ...(await context.remember(key, () => readPoints(context, subject, [x, y], samples))), subject };
}
