// The samples of a slice as one list, whatever dimensions they run along.

import { type Coordinate, type Field, ownersBy } from "../../../model/field.ts";
import type { RaggedLink, Recipe } from "../../../model/recipe.ts";
import { broadcast, countsOf, indicesOf, product, type Range, whole } from "../../../model/selection.ts";
import type { FloatArray } from "../../../model/values.ts";
import type { Slice } from "../../../reader/protocol.ts";
import type { LoadContext } from "../cache/context.ts";
import { coordinateSlice } from "./index-texts.ts";
import { type Plan, plottedDims, selectionOf } from "./plan.ts";

export interface Samples {
  count: number;
  /** What is read of the field. Its elements are the samples, in order. */
  slice: Slice;
  /** They are a ragged array's as they are stored, since the table of all its features would be mostly empty. */
  stored: boolean;
  /** One of the field's coordinates as it is read, with the selection of the field that goes with it. */
  locate(coordinate: Coordinate): { coordinate: Coordinate; selection: Range[] };
  /** A coordinate's values, over its own dimensions. */
  own(coordinate: Coordinate): Promise<FloatArray>;
  /** A coordinate's value at each sample. */
  each(coordinate: Coordinate): Promise<FloatArray>;
  /** Each sample's feature; undefined where all are of one. */
  owners(): Promise<FloatArray | undefined>;
}

/** What a ragged array's table is made of, for each sample. */
const beforeTable = (recipe: Recipe | undefined): Recipe | undefined => (recipe?.by === "ragged" ? recipe.of : recipe);

/** Where a slice is all of a ragged array's table, what ties its stored samples to the rows. */
function linkOfWhole({ recipe, shape }: Field, plan: Plan): RaggedLink | undefined {
  const isAll =
    plottedDims(plan).length === 2 && plan.picks.every(({ count, step }, dim) => count === shape[dim] && step === 1);
  return recipe?.by === "ragged" && shape.length === 2 && isAll && !recipe.links[0].time ? recipe.links[0] : undefined;
}

/** A slice's values, without the empty cells of a whole ragged array's table. */
export function sampleSlice(field: Field, plan: Plan, raw: boolean): Slice {
  const { path, recipe } = field;
  const link = linkOfWhole(field, plan);
  return link
    ? { address: { path, recipe: beforeTable(recipe) }, raw, selection: [whole(link.members)] }
    : { address: { path, recipe }, raw, selection: selectionOf(plan) };
}

export function samplesOf({ cached, view }: LoadContext, field: Field, plan: Plan): Samples {
  const { features } = field;
  const link = linkOfWhole(field, plan);
  const slice = sampleSlice(field, plan, view.raw);
  const { selection } = slice;
  const counts = countsOf(selection);
  const locate: Samples["locate"] = (coordinate) => {
    if (!link || !coordinate.dims.length) return { coordinate, selection };
    const spread: Recipe = { by: "ragged", links: [link], to: "samples", shape: counts, of: coordinate.recipe };
    const listed = coordinate.dims.length > 1 ? beforeTable(coordinate.recipe) : spread;
    return { coordinate: { ...coordinate, dims: [0], shape: counts, recipe: listed }, selection };
  };
  const own: Samples["own"] = (coordinate) =>
    cached("numbers", coordinateSlice(locate(coordinate).coordinate, selection));
  return {
    count: product(counts),
    slice,
    stored: Boolean(link),
    locate,
    own,
    each: async (coordinate) => broadcast(await own(coordinate), locate(coordinate).coordinate.dims, counts),
    async owners() {
      const owners = link ? ownersBy([link]) : features?.owners;
      if (owners) return cached("numbers", coordinateSlice(owners, selection));
      const dim = features?.feature;
      return dim === undefined ? undefined : broadcast(indicesOf(selection[dim]), [dim], counts);
    },
  };
}
