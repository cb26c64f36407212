// Parts of a mesh that a file states.

import { countsOf, forEachPosition, product, type Selection } from "../model/selection.ts";
import type { MeshLocation, StatedMesh, Topology } from "../model/topology.ts";
import { separation, unitVector } from "../sphere/vector.ts";

type Table = NonNullable<StatedMesh["faces"]>;

/** The rows that pass a test, and where they were. */
function keptRows({ nodes, width }: Table, keeps: (row: number) => boolean): Table & { rows: Int32Array } {
  const rows = new Int32Array(nodes.length / width).map((_, row) => row).filter(keeps);
  const kept = new Int32Array(width * rows.length);
  for (let at = 0; at < kept.length; at++) kept[at] = nodes[rows[Math.floor(at / width)] * width + (at % width)];
  return { nodes: kept, width, rows };
}

/** With only those faces, or for values on edges and for a network those edges, that pass a test. */
function filtered(mesh: StatedMesh, location: MeshLocation, keeps: (row: number, table: Table) => boolean): StatedMesh {
  const { faces, edges = new Int32Array(), valueIndices } = mesh;
  const table = faces && location !== "edge" ? faces : { nodes: edges, width: 2 };
  const { nodes, width, rows } = keptRows(table, (row) => keeps(row, table));
  return {
    ...mesh,
    faces: table === faces ? { nodes, width } : undefined,
    edges: table === faces ? undefined : nodes,
    valueIndices: location === "node" ? valueIndices : rows.map((row) => valueIndices?.[row] ?? row),
  };
}

/** The part whose values `ranges` picks from dimensions of `sizes`. Its `valueIndices` count the picked values. */
export function pickedMesh(mesh: StatedMesh, location: MeshLocation, sizes: number[], ranges: Selection): StatedMesh {
  if (product(countsOf(ranges)) === product(sizes) && ranges.every(({ step }) => step === 1)) return mesh;
  const places = new Int32Array(product(sizes)).fill(-1);
  forEachPosition(ranges, sizes, (position, ordinal) => {
    places[position] = ordinal;
  });
  const valueIndices = mesh.valueIndices?.map((index) => (index < 0 ? -1 : places[index])) ?? places;
  const renumbered = { ...mesh, valueIndices };
  if (location !== "node") return filtered(renumbered, location, (row) => valueIndices[row] >= 0);
  return filtered(renumbered, location, (row, { nodes, width }) =>
    nodes.subarray(row * width, (row + 1) * width).every((node) => node < 0 || valueIndices[node] >= 0),
  );
}

/** For values on edges, or a network. `longest` is in degrees of arc where the mesh is geographic. */
export function withoutLongEdges(mesh: StatedMesh, { location, geographic }: Topology, longest: number): StatedMesh {
  const { x, y } = mesh;
  const lengthOf = (from: number, to: number): number =>
    geographic
      ? separation(unitVector(x[from], y[from]), unitVector(x[to], y[to]))
      : Math.hypot(x[to] - x[from], y[to] - y[from]);
  return filtered(mesh, location, (row, { nodes }) => !(lengthOf(nodes[2 * row], nodes[2 * row + 1]) > longest));
}
