// UGRID's location index sets, which give values to only some faces, edges or nodes.

import { DataError } from "../../model/errors.ts";
import { reason } from "../../model/note.ts";
import type { Dataset, Source } from "../../model/source.ts";
import type { StatedMesh } from "../../model/topology.ts";
import { readIndices } from "./index-table.ts";
import { countOf, dimensionsOf, type MeshLayout } from "./layout.ts";
import { statedLocation } from "./ugrid.ts";

export function subsetLayout(source: Source, layout: MeshLayout, set: Dataset): MeshLayout {
  const place = layout.places.find(({ location }) => location === statedLocation(set));
  if (!place || set.shape?.length !== 1)
    throw new DataError(`${set.path} is no list of the faces, edges or nodes of ${layout.statedBy}`);
  const { location, noun, read: readWhole } = place;
  const count = countOf(place);
  async function read(): Promise<StatedMesh> {
    const { indices, notes } = await readIndices(
      source,
      { dataset: set, rowDim: 0, start: 0 },
      { count, noun: location, least: 1 },
    );
    const entries = new Int32Array(count).fill(-1);
    for (let entry = 0; entry < indices.length; entry++) if (indices[entry] >= 0) entries[indices[entry]] = entry;
    const mesh = await readWhole();
    const valueIndices = mesh.valueIndices?.map((index) => entries[index] ?? -1) ?? entries;
    return { ...mesh, valueIndices, notes: [...(mesh.notes ?? []), ...notes] };
  }
  return {
    ...layout,
    datasets: [...layout.datasets, set.path],
    places: [{ location, noun, dims: dimensionsOf(set), subset: set.path, survivesCuts: true, read }],
    unlistedEdges: undefined,
    notes: [...layout.notes, reason(`mesh: ${set.path} picks the ${location}s that have values`)],
  };
}
