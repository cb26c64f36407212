import { withoutUnplaced } from "../../../mesh/real-positions.ts";
import type { Coordinate, Field } from "../../../model/field.ts";
import { degreesPer, inDegrees } from "../../../model/field.ts";
import { matchingDims, movedTo } from "../../../model/grid-dims.ts";
import { RADIANS } from "../../../sphere/vector.ts";
import { nodeCount } from "../../sampling/placement.ts";
import type { LoadContext } from "../cache/context.ts";
import type { GridData } from "../fields/grid-data.ts";
import type { MeshData } from "../fields/mesh-data.ts";
import { readNodes, sampleCounts, strideFor } from "../fields/mesh-nodes.ts";
import { positionsKey, unplacedBy } from "../fields/placed-axes.ts";
import { isProjected } from "../subject/slice-geometry.ts";
import type { Subject } from "../subject/subject.ts";
import { gridDims } from "../subject/subject.ts";
import type { Lattice } from "./lattice.ts";

const MAX_NODES = 400_000;
/** Positions that follow from a projection are smooth, and slow to work out. */
const MAX_COMPUTED_NODES = 40_000;

function placementOf(data: GridData | MeshData): Lattice["placement"] {
  if (data.kind === "mesh") return data.placement;
  const { subject, overview } = data;
  return gridDims(subject).map((dim, axis) => {
    const { tables, indices } = axis ? overview.y : overview.x;
    const periodic = (axis ? data.y : data.x).role === "longitude";
    return { centres: tables[0].centres, indices, picked: subject.plan.picks[dim], periodic };
  });
}

/** `positions` are the longitudes and latitudes of the data's samples. */
export async function loadLattice(
  context: LoadContext,
  data: GridData | MeshData,
  positions: Coordinate[],
): Promise<Lattice> {
  const { subject } = data;
  const stride = strideFor(subject, isProjected(positions[0]) ? MAX_COMPUTED_NODES : MAX_NODES);
  const counts = sampleCounts(subject);
  const nodes = await context.remember(["lattice", positionsKey(context, subject, positions), counts], async () => {
    const [x, y] = await Promise.all(
      positions.map((position) => readNodes(context, subject, inDegrees(position), stride)),
    );
    const columns = nodeCount(counts[0], stride[0]);
    const unplaced = unplacedBy(context.view, positions, x, y, columns);
    return { longitudes: withoutUnplaced(x, unplaced), latitudes: y };
  });
  return { ...nodes, stride, counts, placement: placementOf(data) };
}

/** A dataset as a coordinate on a subject's points, if it covers the same grid. */
function overGridOf(subject: Subject, angle: Field, period: number): Coordinate | undefined {
  const { field } = subject;
  const plotted = gridDims(subject);
  const matches = matchingDims(angle.dims, field.dims, plotted);
  if (!plotted.every((dim) => matches.includes(dim))) return undefined;
  if (matches.some((match, dim) => match === undefined && angle.shape[dim] > 1)) return undefined;
  const dims = matches.filter((match) => match !== undefined);
  const index = matches.map((match) => (match === undefined ? "0" : ":")).join();
  const shape = angle.shape.filter((_, dim) => matches[dim] !== undefined);
  return movedTo({ ...angle, index, shape, dims }, field, dims, period);
}

/**
 * The angles at a lattice's nodes in radians, from one dataset or from a cosine and a sine. An angle without
 * units has two readings, radians first, unless it is too large for those; one that does not cover the grid has none.
 */
export async function loadAngles(
  context: LoadContext,
  subject: Subject,
  { stride }: Lattice,
  paths: string[],
): Promise<Float64Array[]> {
  const fields = await Promise.all(paths.map((path) => context.cached("field", { path, raw: false })));
  const stated = fields.length > 1 ? 1 : degreesPer(fields[0].units);
  const readings = (stated ? [stated] : [1 / RADIANS, 1]).map(async (degrees) => {
    const parts = fields.map((field) => overGridOf(subject, field, fields.length > 1 ? 0 : 360 / degrees));
    if (!parts.every((part) => part !== undefined)) return [];
    const key = ["angles", positionsKey(context, subject, parts), stride, degrees];
    return context.remember(key, async () => {
      const [first, sines] = await Promise.all(parts.map((part) => readNodes(context, subject, part, stride)));
      const tooLarge = (value: number): boolean =>
        Number.isNaN(turnOf(value * degrees)) && !Number.isNaN(turnOf(value));
      if (!stated && first.some(tooLarge)) return [];
      return [first.map((value, i) => (sines ? angleOf(value, sines[i]) : turnOf(value * degrees)))];
    });
  });
  return (await Promise.all(readings)).flat();
}

/** Where the two do not make a unit vector, as when both are 0, they were never set. */
const angleOf = (cosine: number, sine: number): number =>
  Math.abs(Math.hypot(cosine, sine) - 1) < 0.5 ? Math.atan2(sine, cosine) : Number.NaN;

/** Far beyond a full turn, it is a fill. */
const turnOf = (degrees: number): number => (Math.abs(degrees) <= 720 ? degrees * RADIANS : Number.NaN);
