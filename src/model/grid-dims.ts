// Models put each quantity on its own points of a grid, and give those points dimensions of their own.

import type { Coordinate, Dimension, Field } from "./field.ts";

const AXIS_NAMES = [
  /^(n?i\d*|n?x[a-z]?\d*|[a-z]{0,2}lon(gitude)?|west_east|grid_x[a-z]?)(_|$)/i,
  /^(n?j\d*|n?y[a-z]?\d*|[a-z]{0,2}lat(itude)?|south_north|grid_y[a-z]?|eta(?=_))(_|$)/i,
];
const AXIS_ROLES = [
  ["x", "longitude"],
  ["y", "latitude"],
];
const STAGGER_SUFFIX = /_(stag|rho|psi|[uvwgl])$|(?<=^depth)[tuvw]$/i;

type Named = Pick<Dimension, "name" | "coordinate">;

/** 0 for a dimension that is known to be a grid's x, and 1 for its y. */
export function gridAxisOf({ name, coordinate }: Named): number | undefined {
  const byRole = AXIS_ROLES.findIndex((roles) => roles.includes(coordinate?.role ?? ""));
  const axis = byRole < 0 ? AXIS_NAMES.findIndex((pattern) => pattern.test(name)) : byRole;
  return axis < 0 ? undefined : axis;
}

/** Two of a field's dimensions as its grid's x and y. Where nothing tells them apart, the later one is x. */
export function inGridOrder(dims: Named[], [a, b]: number[]): [x: number, y: number] {
  const [earlier, later] = [Math.min(a, b), Math.max(a, b)];
  const transposed = gridAxisOf(dims[earlier]) === 0 || gridAxisOf(dims[later]) === 1;
  return transposed ? [earlier, later] : [later, earlier];
}

/** Such as `bottom_top` and `bottom_top_stag`, or `deptht` and `depthu`. */
export const areStaggered = (a: Dimension, b: Dimension): boolean =>
  Math.abs(a.size - b.size) <= 1 && a.name.replace(STAGGER_SUFFIX, "") === b.name.replace(STAGGER_SUFFIX, "");

/** A dimension that the file leaves without a name is called by its number. */
export const isAnonymous = ({ name }: Dimension): boolean => /^dim \d+$/.test(name);

const SAME_DIMENSION: ((a: Dimension, b: Dimension) => boolean)[] = [
  (a, b) => !isAnonymous(a) && a.name === b.name && a.size === b.size,
  (a, b) => !isAnonymous(a) && areStaggered(a, b),
  (a, b) => gridAxisOf(a) !== undefined && gridAxisOf(a) === gridAxisOf(b),
  (a, b) => a.coordinate?.role !== undefined && a.coordinate.role === b.coordinate?.role,
];

/** For each of `dims`, the one of `others` that is known to measure the same thing: by its name, else by its role. */
export function alikeDims(dims: Dimension[], others: Dimension[]): (number | undefined)[] {
  const matches: (number | undefined)[] = dims.map(() => undefined);
  for (const same of SAME_DIMENSION)
    for (const [dim, dimension] of dims.entries())
      matches[dim] ??= [...others.keys()].find((other) => !matches.includes(other) && same(dimension, others[other]));
  return matches;
}

/**
 * As `alikeDims`, and for the rest by their places. Of
 * `others`, `plotted` run along the axes; of `dims`, `fixed` cannot.
 */
export function matchingDims(
  dims: Dimension[],
  others: Dimension[],
  plotted: number[],
  fixed: number[] = [],
): (number | undefined)[] {
  const matches = alikeDims(dims, others);
  const free = (): number[] => [...others.keys()].filter((other) => !matches.includes(other));
  const unmatched = (): number[] =>
    [...dims.keys()].filter((dim) => matches[dim] === undefined && !fixed.includes(dim));
  const oneLayout =
    dims.length === others.length && dims.every(({ size }, dim) => Math.abs(size - others[dim].size) <= 1);
  if (oneLayout) for (const dim of unmatched()) if (free().includes(dim)) matches[dim] = dim;
  for (const other of free()
    .filter((dim) => plotted.includes(dim))
    .reverse()) {
    const dim = unmatched().at(-1);
    if (dim !== undefined) matches[dim] = other;
  }
  for (const dim of unmatched().reverse())
    matches[dim] = free().findLast((other) => others[other].size === dims[dim].size);
  return matches;
}

/**
 * A coordinate of one dataset on the points of another, which may lie halfway between. `dims` are the other's that it
 * runs along; a `period` says where its values come round. Undefined where it does not fit.
 */
export function movedTo(
  coordinate: Coordinate,
  { shape: sizes }: Pick<Field, "shape">,
  dims: (number | undefined)[],
  period = coordinate.role === "longitude" ? 360 : 0,
): Coordinate | undefined {
  if (!dims.every((dim) => dim !== undefined)) return undefined;
  const shape = dims.map((dim) => sizes[dim] + Number(Boolean(coordinate.edges)));
  const gap = Math.max(0, ...shape.map((size, i) => Math.abs(size - coordinate.shape[i])));
  if (!gap) return { ...coordinate, dims };
  if (gap > 1) return undefined;
  const { recipe } = coordinate;
  const { factor, of } = recipe?.by === "scaled" ? recipe : { factor: 1, of: recipe };
  const staggered = { by: "staggered" as const, shape, factor, period, of };
  return { ...coordinate, dims, shape, bounds: undefined, deltas: undefined, recipe: staggered };
}
