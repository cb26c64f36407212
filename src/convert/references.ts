// The objects that HDF5 references lead to, and the named types that datasets and attributes have.
import type { OutDataset } from "../formats/write/content.ts";
import { slabsIn } from "../formats/write/elements.ts";
import type { DataType } from "../model/data-type.ts";
import { regionOf } from "../model/reference.ts";
import type { Attribute } from "../model/source.ts";
import type { Value } from "../model/values.ts";

/** The library keeps these itself, for dimension scales. */
const SCALE_LISTS = ["DIMENSION_LIST", "REFERENCE_LIST"];

export function refers(type: DataType): boolean {
  if (type.class === "compound") return type.members.some((member) => refers(member.type));
  if (type.class === "array" || type.class === "vlen") return refers(type.base);
  return type.class === "reference";
}

function pathsIn(value: Value, type: DataType): string[] {
  if (!refers(type) || value === null) return [];
  if (!Array.isArray(value)) return [String(value)];
  if (type.class === "reference") return [regionOf(value).target];
  if (type.class === "compound") return value.flatMap((part, i) => pathsIn(part, type.members[i].type));
  return value.flatMap((part) => pathsIn(part, "base" in type ? type.base : type));
}

export function referredToBy(attributes: Attribute[]): string[] {
  const referring = attributes.filter(({ name, type }) => refers(type) && !SCALE_LISTS.includes(name));
  return [
    ...referring.flatMap(({ type, values }) => (values as Value[]).flatMap((value) => pathsIn(value, type))),
    ...attributes.flatMap(({ namedType }) => namedType ?? []),
  ];
}

export async function referredToIn(dataset: OutDataset): Promise<string[]> {
  const paths = new Set([...referredToBy(dataset.attributes), ...(dataset.namedType ? [dataset.namedType] : [])]);
  if (!refers(dataset.type)) return [...paths];
  for (const slab of slabsIn(dataset))
    for (const value of await dataset.read(slab)) for (const path of pathsIn(value, dataset.type)) paths.add(path);
  return [...paths];
}
