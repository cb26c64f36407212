// Which variables vary by record, and the ISTP attributes that tell CDF's tools of their axes and missing values.
import { attribute, textAttribute, textOf } from "../../model/attributes.ts";
import { baseName } from "../../model/path.ts";
import { product } from "../../model/selection.ts";
import type { Attribute } from "../../model/source.ts";
import type { OutDataset } from "../write/content.ts";
import { packedSize } from "../write/elements.ts";
import { DIMENSION_NAMES, dimensionNamesAttribute } from "./dimension-names.ts";

/** A larger array is split into records along its first dimension, so that it can be read and compressed in parts. */
const MAX_SINGLE_RECORD = 2 ** 24;
const NUMBERED_BY_DIMENSION = /^(DEPEND|LABL_PTR)_[1-9]/i;

export interface CdfOutVariable extends OutDataset {
  variesByRecord: boolean;
}

type ByName = Map<string, OutDataset>;

/** Our paths have a division slash where a CDF name has a slash. */
export const cdfNameOf = (path: string): string => baseName(path).replaceAll("∕", "/");

/** Undefined where the variable is free to be either. */
function mustVary(dataset: OutDataset, byName: ByName): boolean | undefined {
  const { shape, dims, attributes } = dataset;
  if (!shape.length) return false;
  const times = byName.get(textOf(dataset, "DEPEND_0") ?? "");
  if (dims[0].record || !shape[0] || String(times?.shape) === String(shape[0])) return true;
  // These attributes do not count the record dimension, so making one would turn each to the next dimension.
  if (!attribute(dataset, "DEPEND_0") && attributes.some(({ name }) => NUMBERED_BY_DIMENSION.test(name))) return false;
  return dims[0].unlimited || undefined;
}

/** A coordinate varies by record along with the variables that it describes. */
function recordVariablesIn(datasets: OutDataset[], byName: ByName): Set<OutDataset> {
  const isLarge = ({ shape, type }: OutDataset): boolean => product(shape) * packedSize(type) > MAX_SINGLE_RECORD;
  const firstName = ({ dims }: OutDataset): string | undefined => dims[0]?.name;
  const varying = new Set(datasets.filter((dataset) => mustVary(dataset, byName) ?? isLarge(dataset)));
  const recordNames = new Set([...varying].map(firstName));
  for (const { dims } of datasets) for (const { name } of dims.slice(1)) recordNames.delete(name);
  recordNames.delete(undefined);
  for (const dataset of datasets)
    if (mustVary(dataset, byName) ?? recordNames.has(firstName(dataset))) varying.add(dataset);
  return varying;
}

function coordinateOf(dataset: OutDataset, dim: number, byName: ByName): OutDataset | undefined {
  const { name, scale } = dataset.dims[dim];
  const candidate = byName.get(cdfNameOf(scale ?? name ?? ""));
  if (!candidate || candidate === dataset || String(candidate.shape) !== String(dataset.shape[dim])) return undefined;
  return scale || candidate.dims[0].name === name ? candidate : undefined;
}

function withIstpAttributes(dataset: OutDataset, variesByRecord: boolean, byName: ByName): CdfOutVariable {
  const dependName = (dim: number): string => `DEPEND_${variesByRecord ? dim : dim + 1}`;
  const depends = dataset.dims.flatMap((_, dim): Attribute[] => {
    const coordinate = attribute(dataset, dependName(dim)) ? undefined : coordinateOf(dataset, dim, byName);
    return coordinate ? [textAttribute(dependName(dim), cdfNameOf(coordinate.path))] : [];
  });
  const fill = attribute(dataset, "FILLVAL") ? undefined : attribute(dataset, "_FillValue");
  const fills = fill ? [{ ...fill, name: "FILLVAL" }] : [];
  // What came from a CDF is known by its records and its DEPEND attributes already.
  const unexplained = dataset.dims.map((dimension, dim) =>
    dimension.record || attribute(dataset, dependName(dim)) ? {} : dimension,
  );
  const isNamed = !attribute(dataset, DIMENSION_NAMES) && dimensionNamesAttribute(unexplained).length > 0;
  const names = isNamed ? dimensionNamesAttribute(dataset.dims) : [];
  return { ...dataset, variesByRecord, attributes: [...dataset.attributes, ...depends, ...fills, ...names] };
}

export function laidOutForIstp(datasets: OutDataset[]): CdfOutVariable[] {
  const byName = new Map(datasets.map((dataset) => [cdfNameOf(dataset.path), dataset]));
  const varying = recordVariablesIn(datasets, byName);
  return datasets.map((dataset) => withIstpAttributes(dataset, varying.has(dataset), byName));
}
