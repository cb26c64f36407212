import { ROOT } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import { groupText } from "../variable/remembered.ts";
import { checkedTable } from "./index-table.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import { linkedLayout } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { periodicity } from "./periodic.ts";
import { areBlank, DEGREES_PER_RADIAN, type Points, pointsOf } from "./points.ts";

/** MPAS has its angles in radians, and often does not say so. Its meshes in a plane have x and y. */
export async function mpasLayout(group: MeshGroup): Promise<MeshLayout | undefined> {
  const cells = group.array(2, "verticesOnCell");
  if (!cells) return undefined;
  const anglesOf = (kind: string): Dataset[] | undefined => group.pair(1, `lon${kind}`, `lat${kind}`);
  const angles = anglesOf("Vertex");
  const onSphere = groupText(group.source, ROOT, "on_a_sphere");
  const planar = onSphere ? /^no/i.test(onSphere) : !angles || (await areBlank(group, angles));
  const pairOf = (kind: string): Dataset[] | undefined =>
    planar ? group.pair(1, `x${kind}`, `y${kind}`) : anglesOf(kind);
  const rules = planar ? {} : { degrees: DEGREES_PER_RADIAN };
  const centresOf = (kind: string) => (): Promise<Points> | undefined => {
    const pair = pairOf(kind);
    return pair && pointsOf(group, pair, rules);
  };
  const vertices = pairOf("Vertex");
  if (!vertices) return undefined;
  const edges = group.array(2, "verticesOnEdge");
  const nodes = await pointsOf(group, vertices, rules);
  return linkedLayout(group, {
    convention: "MPAS",
    nodes,
    nodeDim: dimensionsOf(vertices[0])[0],
    faces: checkedTable({ dataset: cells, rowDim: 0, start: 1, lengths: group.array(1, "nEdgesOnCell") }, 3),
    edges: edges && checkedTable({ dataset: edges, rowDim: 0, start: 1 }, 2),
    centres: { face: centresOf("Cell"), edge: centresOf("Edge") },
    nouns: { face: "cell", node: "vertex" },
    ...(!nodes.geographic && periodicity(group, centresOf("Cell"))),
  });
}
