// ESMF's unstructured grid format.

import { numberOf, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { degreesPer } from "../../model/field.ts";
import type { Dataset, Source } from "../../model/source.ts";
import { checkedTable, pointsOutside, readList } from "./index-table.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import { type FaceList, linkedLayout } from "./linked-mesh.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { type Points, pointsOf } from "./points.ts";
import { checkEntries } from "./rows.ts";

/** The elements' nodes lie end to end. A break starts another polygon of the same element. */
async function readRagged(
  source: Source,
  list: Dataset,
  lengths: Dataset,
  count: number,
): ReturnType<FaceList["read"]> {
  const [entries, counts] = [await readList(source, list), await readList(source, lengths)];
  const total = counts.reduce((sum, length) => (length < 0 ? Number.NaN : sum + length), 0);
  if (total !== entries.length)
    throw new DataError(`${lengths.path} does not add up to the ${entries.length} entries of ${list.path}`);
  const [start, gap] = [numberOf(list, "start_index") ?? 1, numberOf(list, "polygon_break_value")];
  function forEachPolygon(visit: (element: number, from: number, to: number) => void): void {
    for (let element = 0, from = 0, end = 0; element < counts.length; element++) {
      end += counts[element];
      for (let at = from; at < end; at++) {
        if (entries[at] !== gap) continue;
        visit(element, from, at);
        from = at + 1;
      }
      visit(element, from, end);
      from = end;
    }
  }
  let [polygons, width] = [0, 3];
  forEachPolygon((_, from, to) => {
    polygons++;
    width = Math.max(width, to - from);
  });
  checkEntries(`${list.path}, as a table,`, polygons * width);
  const [nodes, elements] = [new Int32Array(polygons * width).fill(-1), new Int32Array(polygons)];
  let polygon = 0;
  forEachPolygon((element, from, to) => {
    for (let at = from; at < to; at++) {
      const node = entries[at] - start;
      if (node < 0 || node >= count)
        throw pointsOutside(`${list.path}[${at}]`, entries[at], start, { count, noun: "node", least: 3 });
      if (to - from >= 3) nodes[polygon * width + at - from] = node;
    }
    elements[polygon++] = element;
  });
  return { faces: { nodes, width }, valueIndices: polygons > counts.length ? elements : undefined };
}

function columnsOf(group: MeshGroup, both: Dataset): Promise<Points> {
  const pair = [0, 1].map((column) => ({ path: both.path, index: `:,${column}` }));
  return pointsOf(group, pair, { degrees: degreesPer(textOf(both, "units")) });
}

export async function esmfLayout(group: MeshGroup): Promise<MeshLayout | undefined> {
  const nodes = group.array(2, "nodeCoords");
  if (!nodes) return undefined;
  const [table, list, lengths] = [
    group.array(2, "elementConn"),
    group.array(1, "elementConn"),
    group.array(1, "numElementConn"),
  ];
  const ragged: FaceList | undefined = list &&
    lengths && {
      dataset: list,
      rows: dimensionsOf(lengths)[0],
      read: (count) => readRagged(group.source, list, lengths, count),
    };
  const faces = table ? checkedTable({ dataset: table, rowDim: 0, start: 1, lengths }, 3) : ragged;
  if (!faces) return undefined;
  if (nodes.shape?.[1] !== 2) throw new DataError(`${nodes.path} does not have two coordinates for each node`);
  const centres = group.array(2, "centerCoords");
  return linkedLayout(group, {
    convention: "ESMF",
    nodes: await columnsOf(group, nodes),
    nodeDim: dimensionsOf(nodes)[0],
    faces,
    centres: { face: () => centres && columnsOf(group, centres) },
    nouns: { face: "element" },
    datasets: [lengths],
  });
}
