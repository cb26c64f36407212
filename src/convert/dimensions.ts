// What the input's format says of a dataset's dimensions: their coordinates, and which of them are one.
import { neighboursOf } from "../conventions/open.ts";
import type { Pick } from "../model/address.ts";
import { textOf } from "../model/attributes.ts";
import { ancestorsOf, childPath, parentPath } from "../model/path.ts";
import type { Dataset, DatasetDimension, Source } from "../model/source.ts";
import { isWhole } from "./piece.ts";

/** How dimensions are cut, by their identities. */
export type Cuts = Map<string, Pick>;

/** A CDF has many sets of records, each known by its times. */
export function dimensionsOf(dataset: Dataset): DatasetDimension[] {
  const name = textOf(dataset, "DEPEND_0") ?? (dataset.type.class === "time" ? dataset.name : "record");
  return dataset.dims.map((dim) => (dim.record && dim.name === "record" ? { ...dim, name } : dim));
}

function isCoordinate(dataset: Dataset): boolean {
  const { shape, type, name } = dataset;
  const isList = shape?.length === 1 || (shape?.length === 2 && type.class === "char");
  return isList && (textOf(dataset, "CLASS") === "DIMENSION_SCALE" || dimensionsOf(dataset)[0].name === name);
}

/** The dataset that the format itself attaches to a dimension, which may be `dataset`. */
export function coordinateOf(source: Source, dataset: Dataset, dim: number): Dataset | undefined {
  if (dim === 0 && isCoordinate(dataset)) return dataset;
  const { name, scale } = dimensionsOf(dataset)[dim] ?? {};
  const found = neighboursOf(source, dataset).find(scale ?? name);
  if (!found || !isCoordinate(found) || found.shape?.[0] !== dataset.shape?.[dim]) return undefined;
  return scale || dimensionsOf(found)[0].name === name ? found : undefined;
}

/** The group that declares a dimension, else the dataset's own. */
export function homeOf(source: Source, { path }: Dataset, name: string | undefined): string {
  const declares = (group: string): boolean => {
    const node = source.describe(group);
    return node.kind === "group" && node.dimensions.some((dimension) => dimension.name === name);
  };
  return (name && ancestorsOf(path).findLast(declares)) || parentPath(path);
}

/** Equal for dimensions that the input says are one. Undefined for one without a name. */
export function identityOf(source: Source, dataset: Dataset, dim: number): string | undefined {
  const { name } = dimensionsOf(dataset)[dim] ?? {};
  const coordinate = coordinateOf(source, dataset, dim);
  if (coordinate) return coordinate.path;
  return name && `${childPath(homeOf(source, dataset, name), name)} ${dataset.shape?.[dim]}`;
}

export function cutsOf(source: Source, slice: { stored?: Dataset; picks: Pick[]; sizes: number[] }): Cuts {
  const { stored, picks, sizes } = slice;
  return new Map(
    picks.flatMap((pick, dim) => {
      const identity = stored && !isWhole(pick, sizes[dim]) && identityOf(source, stored, dim);
      return identity ? [[identity, pick] as const] : [];
    }),
  );
}
