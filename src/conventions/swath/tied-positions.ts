// Longitudes and latitudes that are stored only at tie points, as coordinates of every sample.

import { DataError } from "../../model/errors.ts";
import { spanCoordinate } from "../../model/field.ts";
import { reason } from "../../model/note.ts";
import type { TieAxis } from "../../model/recipe.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Draft, Finding } from "../core/findings.ts";
import { isMisfitOf } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";

/** How one dimension of the tie points lies along the field's dimension `dim`. */
export type TiedDimension = Omit<TieAxis, "size"> & { dim: number };

/** In steps between tie points. MODIS' last pixels lie 1.2 steps beyond its last; farther off, one array was cut. */
const MAX_OVERHANG = 1.5;

/** MODIS' scans overlap towards their ends, so each has its own tie points. Its dimensions' names say how many. */
export function modisTiesInScan(dimension: string): number | undefined {
  if (/(along_swath|swath_lines)_5km/i.test(dimension)) return 2;
  const count = Number(/^_?(\d+)[*_]nscans|^nscans[*_](\d+)/.exec(dimension)?.slice(1).join(""));
  return count >= 2 ? count : undefined;
}

function fits({ first, step, indices, size }: TieAxis, ties: number): boolean {
  if (indices)
    return (
      indices.length === ties &&
      indices.every((index, i) => index >= 0 && index < size && !(index <= indices[i - 1])) &&
      (ties > 1 || size === 1)
    );
  if (step === 1 && first === 0) return ties === size;
  const slack = MAX_OVERHANG * Math.max(1, step);
  return ties > 1 && step > 0 && Math.abs(first) <= slack && Math.abs(first + step * (ties - 1) - (size - 1)) <= slack;
}

/** `pair` is the longitudes and the latitudes. With `planar`, they are interpolated as numbers and not on the sphere. */
export async function tiedPositions(
  field: Draft,
  { open }: Neighbours,
  pair: Dataset[],
  tied: TiedDimension[],
  by: string,
  planar?: boolean,
): Promise<Finding[]> {
  const [longitudes, latitudes] = pair.map(({ path }) => path);
  const dims = tied.map(({ dim }) => dim);
  const axes = tied.map(({ dim, ...axis }) => ({ ...axis, size: field.shape[dim] }));
  for (const { path } of pair) {
    const { shape, numeric } = (await open({ path })).quantity;
    if (!numeric || shape.length !== axes.length || !axes.every((axis, i) => fits(axis, shape[i])))
      throw new DataError(
        `by ${by}, ${path} (${formatShape(shape)}) does not fit ${field.path} (${formatShape(field.shape)})`,
      );
  }
  const positions = (["longitude", "latitude"] as const).map((role, i): Finding => {
    const recipe = { by: "tied", longitudes, latitudes, latitude: i === 1, axes, planar } as const;
    const shape = axes.map(({ size }) => size);
    return {
      auxiliary: { ...spanCoordinate(role, 0, 1, [], "degrees"), path: pair[i].path, role, dims, shape, recipe },
    };
  });
  const settled = (field.notes ?? []).filter((note) => pair.some((one) => isMisfitOf(note, one)));
  return [
    ...positions,
    ...settled.map((withdraw) => ({ withdraw })),
    reason(`positions: interpolated from ${longitudes} and ${latitudes}, by ${by}`),
  ];
}
