// Meshes in a plane whose opposite sides are joined, so that a cell on one side has corners on the other.

import { numberOf, textOf } from "../../model/attributes.ts";
import { reason } from "../../model/note.ts";
import { ROOT } from "../../model/path.ts";
import type { MeshLocation, StatedMesh } from "../../model/topology.ts";
import type { LinkedMesh } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import type { PointArrays, Points } from "./points.ts";

/** Each cell gets copies of the nodes that lie a period away from its centre, or from its first node. */
function unwrapped(mesh: StatedMesh, location: MeshLocation, periods: number[], centres?: PointArrays): StatedMesh {
  const { x, y, faces, edges } = mesh;
  const copies: { of: number; x: number; y: number }[] = [];
  const copyAt = new Map<string, number>();
  const turns = (distance: number, period: number): number => (period ? Math.round(distance / period) || 0 : 0);
  function gather(nodes: Int32Array, width: number, around?: PointArrays): void {
    for (let at = 0; at < nodes.length; at++) {
      const node = nodes[at];
      if (node < 0) continue;
      const row = Math.floor(at / width);
      const anchor = around ? row : nodes[row * width];
      const across = turns(x[node] - (around ?? mesh).x[anchor], periods[0]);
      const up = turns(y[node] - (around ?? mesh).y[anchor], periods[1]);
      if (!across && !up) continue;
      const key = `${node} ${across} ${up}`;
      if (!copyAt.has(key)) {
        copyAt.set(key, x.length + copies.length);
        copies.push({ of: node, x: x[node] - across * periods[0], y: y[node] - up * periods[1] });
      }
      nodes[at] = copyAt.get(key) as number;
    }
  }
  if (faces)
    gather(faces.nodes, faces.width, centres?.x.length === faces.nodes.length / faces.width ? centres : undefined);
  if (edges) gather(edges, 2);
  const extended = (axis: "x" | "y"): Float64Array => {
    const all = new Float64Array(x.length + copies.length);
    all.set(mesh[axis]);
    all.set(
      copies.map((copy) => copy[axis]),
      x.length,
    );
    return all;
  };
  const originalOf = (_: unknown, node: number): number => copies[node - x.length]?.of ?? node;
  const valueIndices =
    location === "node" ? Int32Array.from({ length: x.length + copies.length }, originalOf) : undefined;
  return { ...mesh, x: extended("x"), y: extended("y"), valueIndices };
}

/** By the attributes of an MPAS file. */
export function periodicity(
  { source }: MeshGroup,
  centres: () => Promise<Points> | undefined,
): Pick<LinkedMesh, "notes" | "finish"> {
  const file = source.describe(ROOT);
  const periods = ["x", "y"].map((axis) => numberOf(file, `${axis}_period`, `${axis}_offset`) ?? 0);
  if (!/^yes/i.test(textOf(file, "is_periodic") ?? "") || !periods.some(Boolean)) return {};
  return {
    notes: [reason("mesh: cells that cross its sides are drawn whole, by x_period and y_period")],
    finish: async (mesh, location) => unwrapped(mesh, location, periods, await (await centres())?.read()),
  };
}
