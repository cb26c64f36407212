// The nodes of each edge, for files that give values to edges and do not list those nodes.

import { DataError } from "../../model/errors.ts";
import { warning } from "../../model/note.ts";
import type { Source } from "../../model/source.ts";
import { plural } from "../../model/text.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { type IndexTable, readIndices } from "./index-table.ts";

type Faces = NonNullable<StatedMesh["faces"]>;
type Edges = Pick<StatedMesh, "edges" | "notes">;

function cornersOf({ nodes, width }: Faces, face: number): number {
  let corners = width;
  while (corners && nodes[face * width + corners - 1] < 0) corners--;
  return corners;
}

/** Visits the sides of a face, each with its lesser node first. Side 0 starts at corner `shift`. */
function forEachSide(
  faces: Faces,
  face: number,
  visit: (low: number, high: number, side: number) => void,
  shift = 0,
): void {
  const { nodes, width } = faces;
  const corners = cornersOf(faces, face);
  for (let side = 0; side < corners; side++) {
    const from = nodes[face * width + ((side + shift + corners) % corners)];
    const to = nodes[face * width + ((side + shift + corners + 1) % corners)];
    if (from !== to) visit(Math.min(from, to), Math.max(from, to), side);
  }
}

const faceCountOf = ({ nodes, width }: Faces): number => nodes.length / width;

/** Each edge once, by its lesser node and then its greater. */
export function sortedEdges(faces: Faces, nodeCount: number): Int32Array {
  const forAll = (visit: (low: number, high: number) => void): void => {
    for (let face = 0; face < faceCountOf(faces); face++) forEachSide(faces, face, visit);
  };
  const ends = new Int32Array(nodeCount + 1);
  forAll((low) => ends[low + 1]++);
  for (let node = 0; node < nodeCount; node++) ends[node + 1] += ends[node];
  const partners = new Int32Array(ends[nodeCount]);
  forAll((low, high) => {
    partners[ends[low]++] = high;
  });
  const edges = new Int32Array(2 * partners.length);
  let length = 0;
  for (let node = 0; node < nodeCount; node++) {
    const own = partners.subarray(node ? ends[node - 1] : 0, ends[node]).sort();
    for (let i = 0; i < own.length; i++) {
      if (own[i] === own[i - 1]) continue;
      edges[length++] = node;
      edges[length++] = own[i];
    }
  }
  return edges.slice(0, length);
}

/** Writers differ in the corner at which a face's first edge starts. The right one is that on which neighbours agree. */
export async function edgesRoundFaces(source: Source, faces: Faces, table: IndexTable, count: number): Promise<Edges> {
  const { path } = table.dataset;
  const { indices, width, notes } = await readIndices(source, table, { count, noun: "edge", least: 3 });
  if (indices.length / width !== faceCountOf(faces)) throw new DataError(`${path} does not have a row for each face`);
  for (const shift of [0, 1, -1]) {
    const edges = new Int32Array(2 * count).fill(-1);
    let agree = true;
    for (let face = 0; agree && face < faceCountOf(faces); face++) {
      const name = (low: number, high: number, side: number): void => {
        const at = side < width ? 2 * indices[face * width + side] : -1;
        if (at < 0) return;
        agree &&= edges[at] < 0 || (edges[at] === low && edges[at + 1] === high);
        edges[at] = low;
        edges[at + 1] = high;
      };
      forEachSide(faces, face, name, shift);
    }
    if (agree) return { edges, notes };
  }
  throw new DataError(`${path} does not list each face's edges in the order of its nodes`);
}

/** An edge is the side that its two faces share. On a coast it is the side that is left, if only one is. */
export async function edgesBetweenFaces(source: Source, faces: Faces, table: IndexTable): Promise<Edges> {
  const target = { count: faceCountOf(faces), noun: "face", least: 0 };
  const { indices, width, notes } = await readIndices(source, table, target);
  const count = indices.length / width;
  const edges = new Int32Array(2 * count).fill(-1);
  const isShared = new Uint8Array(faces.nodes.length);
  for (let edge = 0; edge < count; edge++) {
    const [face, other] = [indices[edge * width], indices[edge * width + 1]];
    if (other < 0) continue;
    forEachSide(faces, face, (low, high, side) =>
      forEachSide(faces, other, (otherLow, otherHigh, otherSide) => {
        if (low !== otherLow || high !== otherHigh) return;
        edges.set([low, high], 2 * edge);
        isShared[face * faces.width + side] = 1;
        isShared[other * faces.width + otherSide] = 1;
      }),
    );
  }
  let unknown = 0;
  for (let edge = 0; edge < count; edge++) {
    if (edges[2 * edge] >= 0) continue;
    const face = indices[edge * width];
    const free: number[] = [];
    if (face >= 0 && indices[edge * width + 1] < 0)
      forEachSide(faces, face, (low, high, side) => isShared[face * faces.width + side] || free.push(low, high));
    if (free.length === 2) edges.set(free, 2 * edge);
    else unknown++;
  }
  const doubt = warning(
    `mesh: ${plural(unknown, "edge")} left out, which ${table.dataset.path} alone cannot tell apart`,
  );
  return { edges, notes: unknown ? [...notes, doubt] : notes };
}
