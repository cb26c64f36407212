// A grid file's coordinate as its data needs it: decoded, in degrees, and without the dimensions that place nothing.

import type { Address } from "../../model/address.ts";
import { textAttribute, textOf } from "../../model/attributes.ts";
import { float } from "../../model/data-type.ts";
import type { Role } from "../../model/field.ts";
import { type MadeDataset, madeDataset } from "../../model/made-datasets.ts";
import { type Selection, single, whole } from "../../model/selection.ts";
import { type Attribute, cancelledBy, type Dataset, type Source } from "../../model/source.ts";
import type { FloatArray } from "../../model/values.ts";
import { isPosition } from "../variable/roles.ts";
import type { Variable } from "../variable/variable.ts";
import { namedFrom, TIME_DIMENSION } from "./dimensions.ts";
import type { Extent, Position } from "./site.ts";

/** The grid file, before it is joined to any data. */
export interface GridSource {
  source: Source;
  name: string;
  /** The group under which its positions appear beside the data. */
  mount: string;
  open(source: Source, address: Address): Promise<Variable>;
}

export type ReadStored = (selection: Selection) => Promise<FloatArray>;

/** How a site sees a stored array. */
export interface Shaping {
  dims: Extent[];
  /** Picks one coordinate from an array of several. */
  index?: string;
  read(stored: ReadStored, selection: Selection): Promise<FloatArray>;
  /** Tells apart several sites that come from one array. */
  suffix?: string;
}

/** Models give their positions a time, or a leading dimension of one. */
export function leadingDims({ shape, dims }: Dataset): number {
  const sizes = shape ?? [];
  const placesNothing = (size: number, dim: number): boolean =>
    (size === 1 && dim < sizes.length - 1) || (dim < sizes.length - 2 && TIME_DIMENSION.test(dims[dim].name ?? ""));
  return Math.max(
    0,
    sizes.findIndex((size, dim) => !placesNothing(size, dim)),
  );
}

export const extentsOf = ({ shape, dims }: Dataset): Extent[] =>
  (shape ?? []).map((size, dim) => ({ name: dims[dim].name, size }));

export function plainShaping(stored: Dataset): Shaping {
  const leading = leadingDims(stored);
  const firsts = Array.from({ length: leading }, () => single(0));
  return { dims: extentsOf(stored).slice(leading), read: (read, selection) => read([...firsts, ...selection]) };
}

function attributesFor(stored: Dataset, role: Role): Attribute[] {
  const texts = isPosition({ role })
    ? { standard_name: role, units: role === "longitude" ? "degrees_east" : "degrees_north" }
    : { standard_name: textOf(stored, "standard_name"), units: textOf(stored, "units"), axis: role.toUpperCase() };
  const all = { long_name: textOf(stored, "long_name"), ...texts };
  return Object.entries(all).flatMap(([name, text]) => (text ? [textAttribute(name, text)] : []));
}

function decoded(
  grid: GridSource,
  stored: Dataset,
  shaping: Shaping,
  factor: number,
  attributes: Attribute[],
): MadeDataset {
  const staysSingle = stored.type.class === "float" && stored.type.bytes === 4 && factor === 1;
  const facts = { type: float(staysSingle ? 4 : 8), attributes };
  const path = grid.mount + stored.path.trimEnd() + (shaping.suffix ?? "");
  return madeDataset(path, shaping.dims, facts, async (selection, signal) => {
    const variable = await grid.open(signal ? cancelledBy(grid.source, signal) : grid.source, {
      path: stored.path,
      index: shaping.index,
    });
    const numbers = await shaping.read((part) => variable.numbers(part), selection);
    if (staysSingle) return new Float32Array(numbers);
    const doubles = new Float64Array(numbers);
    for (let i = 0; i < doubles.length; i++) doubles[i] *= factor;
    return doubles;
  });
}

/** `factor` makes degrees of an angle. */
export function positionOf(
  grid: GridSource,
  stored: Dataset,
  { role, along, factor }: Pick<Position, "role" | "along"> & { factor: number },
  shaping = plainShaping(stored),
): Position {
  const name = textOf(stored, "bounds");
  const edges = name && along.length === 1 ? namedFrom(grid.source, stored, name) : undefined;
  const bounds =
    edges && !shaping.index && String(edges.shape) === String([...(stored.shape ?? []), 2])
      ? decoded(grid, edges, plainShaping(edges), factor, [])
      : undefined;
  const pointer = bounds ? [textAttribute("bounds", bounds.dataset.path)] : [];
  const made = decoded(grid, stored, shaping, factor, [...attributesFor(stored, role), ...pointer]);
  return { ...made, stored, role, along, bounds };
}

/** A list of cells as the rows that it was made from. */
export function inRows(rows: number, columns: number): Shaping {
  return {
    dims: [{ size: rows }, { size: columns }],
    async read(read, [down, across]) {
      const flat = await read([whole(rows * columns)]);
      return Float64Array.from({ length: down.count * across.count }, (_, i) => {
        const row = down.start + Math.floor(i / across.count) * down.step;
        return flat[row * columns + across.start + (i % across.count) * across.step];
      });
    },
  };
}
