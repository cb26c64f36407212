// Positions are held as 32-bit integers. They take half the room of float64, and are 64 times as fine as float32.
import type { StatedMesh } from "../model/topology.ts";
import { LINEAR, type Transform, transformOf } from "../model/transform.ts";
import type { FloatArray } from "../model/values.ts";
import { anglesOf, scaled, unitVector, type Vector } from "../sphere/vector.ts";

/** In the sphere's radius, in a turn of longitude, or across a plane mesh. */
export const STEPS = 2 ** 30;
/** Up to this ratio of their spans, x and y are taken to be alike, and distances are true. */
const MAX_ISOTROPIC_ASPECT = 10;

export type Scales = [x: Pick<Transform, "kind" | "threshold">, y: Pick<Transform, "kind" | "threshold">];

export interface CellFrame {
  geographic: boolean;
  /** Positions are directions, and edges are great circles. Otherwise they are `(scaled coordinate − origin) / unit`, and 0. */
  sphere: boolean;
  /** `STEPS` where x is a longitude, and else 0. */
  period: number;
  origin: [number, number];
  unit: [number, number];
  scales: Scales;
}

export const transformsOf = ({ scales }: Pick<CellFrame, "scales">): Transform[] =>
  scales.map(({ kind, threshold }) => (kind === "linear" ? LINEAR : transformOf(kind, threshold)));

/** 1 for each node of a face or an edge. A stray one, such as a fill that is not declared, would take all the steps. */
function nodesInUse({ x, faces, edges }: StatedMesh): Uint8Array {
  const used = new Uint8Array(x.length).fill(faces || edges ? 0 : 1);
  for (const list of [faces?.nodes, edges])
    for (let at = 0; list && at < list.length; at++) if (list[at] >= 0) used[list[at]] = 1;
  return used;
}

function spanOf(values: FloatArray, used: Uint8Array, { forward }: Transform): [origin: number, length: number] {
  let [min, max] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (let i = 0; i < values.length; i++) {
    const value = forward(values[i]);
    if (!used[i] || !Number.isFinite(value)) continue;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return min <= max ? [min, max - min || 1] : [0, 1];
}

export function cellFrameOf(stated: StatedMesh, geographic: boolean, asked?: Scales): CellFrame {
  const { x, y, alongGraticule } = stated;
  const plain = { kind: "linear", threshold: 1 } as const;
  const scales: Scales = (!geographic && asked) || [plain, plain];
  if (geographic) {
    const unit = alongGraticule ? 360 / STEPS : 1;
    const period = alongGraticule ? STEPS : 0;
    return { geographic, sphere: !alongGraticule, period, origin: [0, 0], unit: [unit, unit], scales };
  }
  const used = nodesInUse(stated);
  const [[left, width], [bottom, height]] = transformsOf({ scales }).map((scale, axis) =>
    spanOf(axis ? y : x, used, scale),
  );
  const longer = Math.max(width, height);
  const alike = longer < MAX_ISOTROPIC_ASPECT * Math.min(width, height);
  const unit: CellFrame["unit"] = [(alike ? longer : width) / STEPS, (alike ? longer : height) / STEPS];
  return { geographic, sphere: false, period: 0, origin: [left, bottom], unit, scales };
}

/** From data coordinates to steps, with fractions. */
export function framePointOf(frame: CellFrame, [x, y]: [number, number]): Vector {
  const { sphere, origin, unit } = frame;
  if (sphere) return scaled(unitVector(x, y), STEPS);
  const [across, up] = transformsOf(frame);
  return [(across.forward(x) - origin[0]) / unit[0], (up.forward(y) - origin[1]) / unit[1], 0];
}

export function dataPointOf(frame: CellFrame, point: Vector): [number, number] {
  const { sphere, period, origin, unit } = frame;
  if (sphere) return anglesOf(point);
  const [x, y] = transformsOf(frame).map(({ inverse }, axis) => inverse(origin[axis] + point[axis] * unit[axis]));
  return [period && x > 180 ? x - 360 : x, y];
}
