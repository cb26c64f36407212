// Nothing else shows that nodes were sorted without their tables, or that a grid file of the right size is another mesh.

import { max } from "d3-array";
import type { Positions } from "../../model/field.ts";
import { warning } from "../../model/note.ts";
import type { MeshLocation, StatedMesh } from "../../model/topology.ts";
import { lengthOf, plus, RADIANS, unitOf, unitVector, type Vector } from "../../sphere/vector.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { firstPoints } from "./points.ts";

const CHECKED_CELLS = 256;
const MEASURED_CORNERS = 8;
/** From a cell's middle, in its widths. The circumcentre of an acute triangle is nearer. */
const REACH = 0.35;
/** For positions that were rounded. */
const ROUNDING = 0.01 * RADIANS;

type Point = [x: number, y: number];

const distance = (a: Vector, b: Vector): number => lengthOf(plus(a, b, -1));

function cornersOf({ x, y, faces, edges }: StatedMesh, location: MeshLocation, cell: number): Point[] {
  const { nodes, width } = (location === "face" ? faces : { nodes: edges, width: 2 }) ?? { width: 0 };
  const row = location === "node" ? [cell] : [...(nodes?.subarray(cell * width, (cell + 1) * width) ?? [])];
  return row.map((node): Point => [x[node], y[node]]).filter((point) => point.every(Number.isFinite));
}

/** Warns if most of the first values, by their own `positions`, lie far from the mesh's cells for them. */
export async function checkedAgainst(
  group: MeshGroup,
  positions: Positions | undefined,
  mesh: StatedMesh,
  location: MeshLocation,
): Promise<StatedMesh> {
  if (!positions || mesh.valueIndices) return mesh;
  const geographic = positions[0].role === "longitude";
  const inSpace = ([x, y]: Point): Vector => (geographic ? unitVector(x, y) : [x, y, 0]);
  const onSurface = (point: Vector): Vector => (geographic ? unitOf(point) : point);
  const { x, y } = await firstPoints(group, positions);
  let [checked, astray] = [0, 0];
  for (let cell = 0; cell < Math.min(x.length, CHECKED_CELLS); cell++) {
    const corners = cornersOf(mesh, location, cell).map(inSpace);
    const isStated = Number.isFinite(x[cell] + y[cell]) && (x[cell] !== 0 || y[cell] !== 0);
    if (!corners.length || !isStated) continue;
    const width = max(corners.slice(0, MEASURED_CORNERS), (a) => max(corners, (b) => distance(a, b))) ?? 0;
    const middle = onSurface(corners.reduce((sum, corner) => plus(sum, corner, 1 / corners.length), [0, 0, 0]));
    checked++;
    if (distance(inSpace([x[cell], y[cell]]), middle) > REACH * width + (geographic ? ROUNDING : 0)) astray++;
  }
  if (astray <= checked / 2) return mesh;
  const paths = [...new Set(positions.map(({ path }) => path))].join(" and ");
  const text = `mesh: the values may be on the wrong ${location}s: by ${paths}, ${astray} of the first ${checked} lie elsewhere`;
  return { ...mesh, notes: [...(mesh.notes ?? []), warning(text)] };
}
