import { textOf } from "../../model/attributes.ts";
import { reason } from "../../model/note.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { cornerLayout } from "./corner-mesh.ts";
import { countOf, dimensionsOf, type MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { pointsOf } from "./points.ts";

/** A grid file has one grid, and a file of weights has a source and a destination. */
export const SCRIP_PREFIXES = ["grid", "src_grid", "dst_grid"];

export async function scripLayout(group: MeshGroup, prefix: string): Promise<MeshLayout | undefined> {
  const corners = group.pair(2, `${prefix}_corner_lon`, `${prefix}_corner_lat`);
  if (!corners || (corners[0].shape?.[1] ?? 0) < 3) return undefined;
  const centres = group.pair(1, `${prefix}_center_lon`, `${prefix}_center_lat`);
  const rules = { degrees: 1, units: textOf(corners[0], "units") ?? (centres && textOf(centres[0], "units")) };
  const layout = cornerLayout({
    convention: "SCRIP",
    corners: await pointsOf(group, corners, rules),
    dims: dimensionsOf(corners[0]).slice(0, 1),
    centres: centres && (await pointsOf(group, centres, rules)).coordinates,
  });
  const [cells] = layout.places;
  const [mask, sizes] = [group.array(1, `${prefix}_imask`), group.array(1, `${prefix}_dims`)];
  // They are in Fortran's order.
  const dims = ((sizes && (await storedNumbers(group.source, sizes, 3))) ?? []).toReversed().map((size) => ({ size }));
  const isFolded = dims.length > 1 && countOf({ dims }) === countOf(cells);
  return {
    ...layout,
    places: isFolded ? [cells, { ...cells, dims, positions: undefined, survivesCuts: false }] : [cells],
    notes: [...layout.notes, ...(mask ? [reason(`mesh: ${mask.path} is for regridding, and hides no value`)] : [])],
  };
}
