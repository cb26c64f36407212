import { textOf } from "../../model/attributes.ts";
import type { DataType } from "../../model/data-type.ts";
import { membersOf, typeDetail, typeName } from "../../model/data-type.ts";
import { ancestorsOf, baseName, childPath } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { OutDataset, OutGroup, Writer } from "../write/content.ts";
import { Refusals } from "../write/content.ts";
import { asStrings, plainAttributes, withFixedStrings, withPlainType, withTimeAsNumber } from "../write/retype.ts";
import type { Hdf5Dataset } from "./write-file.ts";
import { writeHdf5File } from "./write-file.ts";

/** The library keeps these itself, for dimension scales. */
const SCALE_ATTRIBUTES = ["DIMENSION_LIST", "REFERENCE_LIST", "DIMENSION_LABELS"];

function isWritable(type: DataType): boolean {
  if (type.class === "float") return type.bytes <= 8;
  return (
    ["integer", "string", "char"].includes(type.class) ||
    (membersOf(type).length > 0 && membersOf(type).every((member) => isWritable(member.type)))
  );
}

/** A member's text may grow when it is written as UTF-8, so it gets any length. */
function withOpenStrings(type: DataType): DataType {
  if (type.class !== "compound") return type;
  return {
    ...type,
    members: type.members.map((member) => ({
      ...member,
      type: member.type.class === "string" ? { class: "string" } : withOpenStrings(member.type),
    })),
  };
}

/** `present` has the groups of a file that is added to. */
export const hdf5Writer =
  (present?: OutGroup[]): Writer =>
  async (content, options) => {
    const refusals = new Refusals("HDF5, as h5wasm writes it,", content);
    const checked = (owner: string, attributes: Attribute[]): Attribute[] => {
      const plain = plainAttributes(attributes.filter(({ name }) => !SCALE_ATTRIBUTES.includes(name)));
      for (const { name, type, error } of plain)
        if (!isWritable(type)) refusals.add(`${owner}@${name}`, error ?? typeName(type));
      return plain.map((own) => ({ ...own, type: withOpenStrings(own.type) }));
    };
    const byPath = new Map(content.datasets.map((dataset) => [dataset.path, dataset]));
    const scalesOf = ({ path, dims, shape }: OutDataset): (string | undefined)[] =>
      dims.map(({ name, scale }, dim) => {
        const candidates = [
          scale,
          ...ancestorsOf(path)
            .reverse()
            .map((group) => name && childPath(group, name)),
        ];
        return candidates.find(
          (other) =>
            other &&
            other !== path &&
            byPath.get(other)?.type.class !== "char" &&
            String(byPath.get(other)?.shape) === String(shape[dim]),
        );
      });
    const scales = new Set(content.datasets.flatMap(scalesOf));
    const datasets: Hdf5Dataset[] = [];
    for (const original of content.datasets) {
      const plain = asStrings(withTimeAsNumber(withPlainType(original)));
      const dataset =
        plain.type.class === "string" && plain.type.length !== undefined
          ? await withFixedStrings(plain, options)
          : { ...plain, type: withOpenStrings(plain.type) };
      const { path, type, attributes } = dataset;
      if (!isWritable(type)) refusals.add(path, typeDetail(original.type));
      const isScale = scales.has(path) || textOf(dataset, "CLASS") === "DIMENSION_SCALE";
      datasets.push({
        ...dataset,
        attributes: checked(
          path,
          attributes.filter(({ name }) => !isScale || (name !== "CLASS" && name !== "NAME")),
        ),
        ...(isScale ? { scaleName: textOf(dataset, "NAME") ?? baseName(path) } : { scales: scalesOf(dataset) }),
      });
    }
    const groups = content.groups.map((group) => ({ ...group, attributes: checked(group.path, group.attributes) }));
    refusals.throwIfAny();
    return (path) => writeHdf5File(path, { groups, datasets, links: content.links, netcdf: false, present }, options);
  };
