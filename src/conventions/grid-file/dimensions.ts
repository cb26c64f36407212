// What a dimension's name or coordinate says of it.

import { textOf } from "../../model/attributes.ts";
import type { Role } from "../../model/field.ts";
import { gridAxisOf } from "../../model/grid-dims.ts";
import { ancestorsOf, resolvePath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import type { MeshLocation } from "../../model/topology.ts";
import { statesDates } from "../variable/dates.ts";
import { roleOf } from "../variable/roles.ts";
import type { Extent } from "./site.ts";

export const TIME_DIMENSION = /^t$|time|^record$/i;
const UPRIGHT_DIMENSION =
  /lev(el)?s?(p1|_?\d*)$|layers?$|depth|height|bottom_top|^n?z[a-z]?\d*$|^s_(rho|w)$|^sigl[ae][yv]$|b(ou)?nds$|month|member|ensemble/i;
/** As the writers of meshes count their cells, edges and nodes. */
const CELL_DIMENSION =
  /^(n|num|number_of)?_?(mesh\w*?|grid)?_?(cells?|faces?|edges?|nodes?|elem(ent)?s?|vert(ex|ices))(_?\d+|count)?$|^(ncol(_[a-z])?|nod2d?|nele|edg_n|grid_size|lndgrid)$/i;
const LOCATION_WORDS: [MeshLocation, RegExp][] = [
  ["edge", /edg/i],
  ["node", /nod[e2]|vert(ex|ices)/i],
  ["face", /face|elem|nele|cell/i],
];

export const countsCells = ({ name = "" }: Extent): boolean => CELL_DIMENSION.test(name);

export const locationByName = (name = ""): MeshLocation | undefined =>
  LOCATION_WORDS.find(([, pattern]) => pattern.test(name))?.[0];

export function roleOfDataset(dataset: Dataset): Role | undefined {
  const units = textOf(dataset, "units", "unit");
  return units && statesDates(units) ? "time" : roleOf(dataset, dataset.name, units);
}

/** The dataset that `name` stands for in the attributes of another, by CF's rule. */
export function namedFrom(source: Source, { path }: Dataset, name: string): Dataset | undefined {
  const found = ancestorsOf(path).map((group) => findDataset(source, resolvePath(group, name)));
  return found.findLast(Boolean);
}

export function dimensionVariable(source: Source, dataset: Dataset, dim: number): Dataset | undefined {
  const { name, scale } = dataset.dims[dim];
  const reference = scale ?? name;
  const variable = reference ? namedFrom(source, dataset, reference) : undefined;
  return variable?.shape?.length === 1 && (scale || variable.dims[0].name === name) ? variable : undefined;
}

export const axisByName = ({ name = "" }: Extent): number | undefined => gridAxisOf({ name });

export interface DataDimension extends Extent {
  /** Nothing says that it runs through times, levels or the like. */
  horizontal: boolean;
  /** 0 for a grid's x, and 1 for its y. */
  axis?: number;
}

const AXIS_OF_ROLE: Partial<Record<Role, number>> = { x: 0, longitude: 0, y: 1, latitude: 1 };

export function dataDimensions(source: Source, dataset: Dataset): DataDimension[] {
  return (dataset.shape ?? []).map((size, dim) => {
    const { name } = dataset.dims[dim];
    const variable = dimensionVariable(source, dataset, dim);
    const role = variable && roleOfDataset(variable);
    const isOther = role === "time" || role === "vertical";
    const horizontal = !isOther && !TIME_DIMENSION.test(name ?? "") && !UPRIGHT_DIMENSION.test(name ?? "");
    return { name, size, horizontal, axis: (role && AXIS_OF_ROLE[role]) ?? axisByName({ name, size }) };
  });
}

export const extentsText = (extents: Extent[]): string =>
  extents.map(({ name, size }) => (name ? `${name} = ${size}` : size)).join(" × ");
