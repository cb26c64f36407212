// CF's cell bounds, where they are polygons.

import { textOf } from "../../model/attributes.ts";
import { degreesPer, type Positions } from "../../model/field.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { roleOf } from "../variable/roles.ts";
import { cornerLayout } from "./corner-mesh.ts";
import { dimensionsOf, type MeshLayout } from "./layout.ts";
import type { MeshGroup } from "./mesh-group.ts";
import { areBlank, pointsOf } from "./points.ts";

/** 0 or the last dimension, where `bounds` has three or more corners for each of the `centres`. */
function cornerDimOf(centres: Dataset, bounds: Dataset): number | undefined {
  const [cells, all] = [centres, bounds].map(dimensionsOf);
  const fits = (cornerDim: number): boolean =>
    all[cornerDim].size >= 3 &&
    all
      .toSpliced(cornerDim, 1)
      .every(
        ({ name, size }, dim) => size === cells[dim].size && (!name || !cells[dim].name || name === cells[dim].name),
      );
  return all.length === cells.length + 1 ? [cells.length, 0].find(fits) : undefined;
}

/** The cells that the bounds of two coordinates give, if they give any. `degrees` is for angles that name no units. */
export async function boundsLayout(
  group: MeshGroup,
  pair: Dataset[],
  degrees?: number,
): Promise<MeshLayout | undefined> {
  const bounds = pair.flatMap((centres) => group.listed(centres, "bounds"));
  const cornerDim = bounds.length === 2 && !pair[0].shape?.includes(0) ? cornerDimOf(pair[0], bounds[0]) : undefined;
  if (cornerDim === undefined || cornerDim !== cornerDimOf(pair[1], bounds[1]) || (await areBlank(group, bounds)))
    return undefined;
  const centres = await pointsOf(group, pair, { degrees });
  const units = textOf(pair[0], "units");
  const areAngles = centres.geographic && !centres.mapping;
  const corners = await pointsOf(group, bounds, {
    units,
    degrees: areAngles ? (degreesPer(units) ?? degrees ?? 1) : undefined,
    mappedBy: pair,
  });
  const layout = cornerLayout({
    convention: "CF's cell bounds",
    corners,
    dims: dimensionsOf(pair[0]),
    cornersFirst: cornerDim === 0,
    centres: centres.mapping ? undefined : centres.coordinates,
  });
  return { ...layout, datasets: [...bounds, ...pair].map(({ path }) => path) };
}

export const datasetsOf = ({ source }: MeshGroup, positions: Positions): Dataset[] =>
  positions.flatMap(({ path, index }) => (index ? [] : (findDataset(source, path) ?? [])));

/** The lists of longitudes and latitudes with bounds in a group, or of x and y. */
export function boundedPairsIn(group: MeshGroup): Dataset[][] {
  const lists = group.members(
    "lists with bounds",
    ({ shape }) => shape?.length === 1,
    (list) => textOf(list, "bounds") !== undefined,
  );
  const roles = lists.map((list) => roleOf(list, list.name, textOf(list, "units")));
  return lists.flatMap((x, i) => {
    const wanted = roles[i] === "longitude" ? "latitude" : roles[i] === "x" && "y";
    const y = lists.find(
      (other, j) => roles[j] === wanted && other.dims[0].name === x.dims[0].name && other.shape?.[0] === x.shape?.[0],
    );
    return y ? [[x, y]] : [];
  });
}
