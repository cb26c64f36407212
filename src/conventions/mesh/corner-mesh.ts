// A mesh whose cells each list their own corners' positions, as CF's bounds and SCRIP do.

import { DataError } from "../../model/errors.ts";
import type { Positions } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { countOf, type MeshDimension, type MeshLayout } from "./layout.ts";
import { frameOf, type PointArrays, type Points } from "./points.ts";

export interface CornerMesh {
  convention: string;
  corners: Points;
  dims: MeshDimension[];
  /** The corners' dimension comes before the cells'. */
  cornersFirst?: boolean;
  centres?: Positions;
}

/** Rows are padded with missing corners, or by repeating the last or the first. */
function facesOf({ x, y }: PointArrays, cells: number, cornersFirst = false): StatedMesh["faces"] {
  const width = x.length / cells;
  const [cellStep, cornerStep] = cornersFirst ? [1, cells] : [width, 1];
  const nodes = new Int32Array(x.length);
  for (let cell = 0; cell < cells; cell++) {
    const first = cell * width;
    let end = first;
    for (let corner = 0, last = -1; corner < width; corner++) {
      const node = cell * cellStep + corner * cornerStep;
      if (Number.isNaN(x[node] + y[node]) || (last >= 0 && x[node] === x[last] && y[node] === y[last])) continue;
      nodes[end++] = node;
      last = node;
    }
    if (end > first && x[nodes[end - 1]] === x[nodes[first]] && y[nodes[end - 1]] === y[nodes[first]]) end--;
    for (let at = end - first < 3 ? first : end; at < first + width; at++) nodes[at] = -1;
  }
  return { nodes, width };
}

export function cornerLayout({ convention, corners, dims, cornersFirst, centres }: CornerMesh): MeshLayout {
  const paths = corners.coordinates.map(({ path }) => path);
  async function read(): Promise<StatedMesh> {
    const points = await corners.read();
    const faces = facesOf(points, countOf({ dims }), cornersFirst);
    if (!faces?.nodes.some((node) => node >= 0))
      throw new DataError(`${paths.join(" and ")} give no cell three corners`);
    return { ...points, faces, repeatsNodes: true };
  }
  return {
    convention,
    statedBy: paths[0],
    ...frameOf(corners),
    datasets: [...paths, ...(centres ?? []).map(({ path }) => path)],
    places: [{ location: "face", dims, noun: "cell", survivesCuts: true, positions: async () => centres, read }],
    notes: [reason(`mesh: the cells' corners are ${paths.join(" and ")}`), ...corners.notes],
  };
}
