import { checkedTable, type IndexTable } from "./index-table.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import { linkedLayout } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { DEGREES_PER_RADIAN, type Points, pointsOf } from "./points.ts";

const IN_RADIANS = { degrees: DEGREES_PER_RADIAN };

/** ICON's grid files. Its output has CF's cell bounds, or no positions at all. */
export async function iconLayout(group: MeshGroup): Promise<MeshLayout | undefined> {
  const tableOf = (name: string, width: number): IndexTable | undefined => {
    const dataset = group.array(2, name);
    return dataset && checkedTable({ dataset, rowDim: Number(dataset.shape?.[0] === width), start: 1 }, width);
  };
  const centresOf = (letter: string) => (): Promise<Points> | undefined => {
    const pair = group.pair(1, `${letter}lon`, `${letter}lat`);
    return pair && pointsOf(group, pair, IN_RADIANS);
  };
  const faces = tableOf("vertex_of_cell", 3);
  const vertices = faces && (group.pair(1, "vlon", "vlat") ?? group.pair(1, "longitude_vertices", "latitude_vertices"));
  if (!vertices) return undefined;
  return linkedLayout(group, {
    convention: "ICON",
    nodes: await pointsOf(group, vertices, IN_RADIANS),
    nodeDim: dimensionsOf(vertices[0])[0],
    faces,
    edges: tableOf("edge_vertices", 2),
    centres: { face: centresOf("c"), edge: centresOf("e") },
    nouns: { face: "cell", node: "vertex" },
  });
}
