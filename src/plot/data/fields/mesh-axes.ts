// How far a stated mesh reaches along x and y.

import { range } from "d3-array";
import { faceAt } from "../../../mesh/cell-locate.ts";
import type { CellMesh } from "../../../mesh/cell-mesh.ts";
import type { MeshSurvey } from "../../../mesh/mesh-survey.ts";
import { liesOnEdges, type Topology } from "../../../model/topology.ts";
import { along, type Interval, LINEAR } from "../../../model/transform.ts";
import { extentOf } from "../../sampling/grid.ts";
import { type AxisData, axisOver } from "../subject/axis-data.ts";
import type { Subject } from "../subject/subject.ts";

/** Room for the width of the outermost edges, as a share of the extent. */
const EDGE_MARGIN = 0.03;
/** In degrees: nodes that span this many longitudes are taken to go round. */
const ROUND = 359;
const ROUND_FOR_EDGES = 330;
const GAP_PROBES = 90;
const FRAME_ASPECT = 3;
/** A longer mesh would be a mere line, so it is stretched. */
const MAX_TRUE_ASPECT = 40;

/** Cells may go round the Earth, or hold a pole, where their nodes do not. */
function reachOnEarth(mesh: MeshSurvey | (CellMesh & MeshSurvey)): Interval[] {
  const [[west, east], [south, north]] = mesh.extent;
  if (!("starts" in mesh))
    return east - west > ROUND_FOR_EDGES
      ? [
          [-180, 180],
          [south, north],
        ]
      : mesh.extent;
  const holds = (longitude: number, latitude: number): boolean => faceAt(mesh, [longitude, latitude]) !== undefined;
  if (east - west < 180) return mesh.extent;
  const gap = (east + west + 360) / 2;
  const latitudes = range(GAP_PROBES).map((i) => along(LINEAR, [south, north], (i + 0.5) / GAP_PROBES));
  const ends = [holds(gap, -89.999) ? -90 : south, holds(gap, 89.999) ? 90 : north] as Interval;
  const goesRound = east - west > ROUND || ends[0] < south || ends[1] > north || latitudes.some((at) => holds(gap, at));
  return [goesRound ? [-180, 180] : [west, east], ends];
}

/** How much each side of a long mesh's frame must grow for it to keep one scale on both axes. */
function roomForOneScale({ x, y }: Subject, reach: Interval[]): number[] {
  const spans = reach.map(([low, high]) => high - low);
  const ratios = spans.map((span) => Math.max(...spans) / span);
  const canKeep = x?.units === y?.units && Math.max(...ratios) <= MAX_TRUE_ASPECT;
  return ratios.map((ratio) => (canKeep ? Math.max(0, ratio / FRAME_ASPECT - 1) / 2 : 0));
}

const reaches = new WeakMap<MeshSurvey, Interval[]>();

export function meshAxes(subject: Subject, topology: Topology, mesh: MeshSurvey): AxisData[] {
  const reach = reaches.get(mesh) ?? (topology.geographic ? reachOnEarth(mesh) : mesh.extent);
  reaches.set(mesh, reach);
  const goesRound = topology.geographic && reach[0][1] - reach[0][0] === 360;
  const margin = liesOnEdges(topology) ? EDGE_MARGIN : 0;
  const spare = topology.geographic ? [0, 0] : roomForOneScale(subject, reach);
  return [subject.x, subject.y].map((coordinate, axis) => {
    const ends = reach[axis];
    const room = goesRound && !axis ? 0 : margin + spare[axis];
    const padded = [-room, 1 + room].map((share) => along(LINEAR, ends, share)) as Interval;
    const [minPositive] = extentOf([ends, mesh.spread.map((point) => point[axis])], 0);
    return { ...axisOver([ends], coordinate ?? { title: "" }), padded, minPositive };
  });
}
