// Changes of type that keep every value, for formats that lack the original.

import { attribute, textAttribute } from "../../model/attributes.ts";
import type { DataType } from "../../model/data-type.ts";
import { exactLabels, float, integer } from "../../model/data-type.ts";
import { exactText } from "../../model/exact-text.ts";
import type { Selection } from "../../model/selection.ts";
import { countsOf, forEachPosition, product, whole } from "../../model/selection.ts";
import type { Attribute } from "../../model/source.ts";
import type { Value, Values } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import { CDF_TIME_NAMES, CDF_TYPE } from "../../time/cdf-time.ts";
import type { OutDataset, WriteOptions } from "./content.ts";
import { freeName } from "./content.ts";
import { numberTypeOf, packed, textBytes, valuesIn } from "./elements.ts";
import { withLeaves } from "./type-parts.ts";

const commonSize = (bytes: number): number => 2 ** Math.ceil(Math.log2(bytes));

const EPOCH16_PARTS: DataType = {
  class: "compound",
  members: ["seconds", "picoseconds"].map((name) => ({ name, type: float(8) })),
};

/** Numbers of an odd size widen to the next that programs know, and CDF times become their stored numbers. */
export function withCommonSizes(type: DataType): DataType {
  return withLeaves(type, (leaf) => {
    if (leaf.class === "integer" || leaf.class === "bitfield") return { ...leaf, bytes: commonSize(leaf.bytes) };
    if (leaf.class === "float") return float(leaf.bytes === 1 ? 4 : commonSize(leaf.bytes));
    if (leaf.class === "enum") return { ...leaf, base: { ...leaf.base, bytes: commonSize(leaf.base.bytes) } };
    if (leaf.class === "complex") return { ...leaf, part: float(Math.max(4, commonSize(leaf.part.bytes))) };
    if (leaf.class !== "time") return leaf;
    return leaf.kind === "epoch16" ? EPOCH16_PARTS : (numberTypeOf(leaf) as DataType);
  });
}

/** Half floats and odd sizes widen; truth values, enums and bit fields become their integers. */
export function plainType(type: DataType): DataType {
  return withLeaves(type, (leaf) => {
    if (leaf.class === "time") return leaf;
    const common = withCommonSizes(leaf);
    if (common.class === "float") return float(Math.max(4, common.bytes));
    if (common.class === "enum") return common.base;
    if (common.class === "bool") return integer(1);
    return common.class === "bitfield" ? integer(common.bytes, false) : common;
  });
}

export function labelsOf(type: DataType): [value: bigint, label: string][] {
  if (type.class === "bool") return ["FALSE", "TRUE"].map((label, value) => [BigInt(value), label]);
  return type.class === "enum" ? exactLabels(type) : [];
}

/** An enum's labels go into CF's flag attributes. */
export function withPlainType(dataset: OutDataset): OutDataset {
  const { type: storedType, attributes } = dataset;
  const type = plainType(storedType);
  const labels = labelsOf(storedType);
  const wide = type.class === "integer" && type.bytes === 8;
  const flags =
    labels.length && !attribute(dataset, "flag_values")
      ? [
          { name: "flag_values", type, values: labels.map(([value]) => (wide ? value : Number(value))) },
          textAttribute("flag_meanings", labels.map(([, label]) => label.replace(/\s+/g, "_")).join(" ")),
        ]
      : [];
  return { ...dataset, type, attributes: [...attributes, ...flags] };
}

/** Outside CDF a time keeps its stored number, and an attribute says what kind it is. */
export function withTimeAsNumber(dataset: OutDataset): OutDataset {
  const { type } = dataset;
  if (type.class !== "time") return dataset;
  const others = dataset.attributes.filter(({ name }) => name !== CDF_TYPE);
  return {
    ...dataset,
    type: withCommonSizes(type),
    attributes: [...others, textAttribute(CDF_TYPE, CDF_TIME_NAMES[type.kind])],
  };
}

/** Outside CDF, an attribute with entries of several types becomes one attribute for each. */
export function withEntriesSplit(attributes: Attribute[]): Attribute[] {
  const names = new Set(attributes.map(({ name }) => name));
  return attributes.flatMap((stated) => {
    if (stated.type.class !== "tuple") return [stated];
    return entriesOf(stated).map((entry, i) => {
      const name = i ? freeName(`${stated.name}_${i}`, (candidate) => names.has(candidate)) : stated.name;
      names.add(name);
      return { ...entry, name };
    });
  });
}

/** The entries of a CDF global attribute. */
export function entriesOf(stated: Attribute): Attribute[] {
  const { name, type, values } = stated;
  if (type.class === "string") return listOf(values).map((value) => ({ name, type, values: [value] }));
  if (type.class !== "tuple") return [stated];
  return type.entries.map((entry, i) => {
    const value = (values[0] as Value[])[i];
    return entry.class === "vlen"
      ? { name, type: entry.base, values: value as Value[] }
      : { name, type: entry, values: [value] };
  });
}

/** An integer attribute of a type that the format lacks takes the 32-bit type, if each of its values fits. */
export function asInt32(stated: Attribute): Attribute {
  const numbers = stated.type.class === "integer" ? listOf(stated.values).map(Number) : [Number.NaN];
  return numbers.every((value) => value === (value | 0)) ? { ...stated, type: integer(4), values: numbers } : stated;
}

export const longestOf = (texts: Values): number =>
  (texts as Value[]).reduce<number>((longest, text) => Math.max(longest, textBytes(String(text ?? "")).length), 0);

export const hasNul = (texts: Values): boolean => (texts as Value[]).some((text) => String(text).includes("\0"));

/** Strings of one length: that of the longest. */
export async function withFixedStrings(dataset: OutDataset, options: WriteOptions): Promise<OutDataset> {
  if (dataset.type.class !== "string") return dataset;
  let length = dataset.type.length || 1;
  for await (const texts of valuesIn(dataset, options)) length = Math.max(length, longestOf(texts));
  return { ...dataset, type: { ...dataset.type, length } };
}

/** Fixed strings as an array of letters. */
export function asLetters(dataset: OutDataset): OutDataset {
  const { type, shape, dims } = dataset;
  if (type.class !== "string" || !type.length) return dataset;
  const { length } = type;
  const read = async (selection: Selection): Promise<Values> => {
    const [rows, { start, count }] = [selection.slice(0, -1), selection[shape.length]];
    const bytes = packed(await dataset.read(rows), type);
    return count === length ? bytes : bytes.subarray(start, start + count);
  };
  return {
    ...dataset,
    type: { class: "char" },
    shape: [...shape, length],
    dims: [...dims, { name: `string${length}` }],
    chunks: undefined,
    read,
  };
}

/** An array of letters as strings, whose length is then to be found. */
export function asStrings(dataset: OutDataset): OutDataset {
  const { type, shape, dims } = dataset;
  if (type.class !== "char") return dataset;
  const width = shape.at(-1) ?? 1;
  const read = async (selection: Selection): Promise<Values> => {
    const bytes = (await dataset.read(shape.length ? [...selection, whole(width)] : [])) as Uint8Array;
    return Array.from({ length: product(countsOf(selection)) }, (_, row) =>
      exactText(bytes.subarray(row * width, (row + 1) * width)),
    );
  };
  return {
    ...dataset,
    type: { class: "string", length: width },
    shape: shape.slice(0, -1),
    dims: dims.slice(0, -1),
    chunks: undefined,
    read,
  };
}

/** The dimensions of an array type become the dataset's last. */
export function withArraySpread(dataset: OutDataset): OutDataset {
  const { type, shape, dims, chunks } = dataset;
  if (type.class !== "array") return dataset;
  const read = async (selection: Selection): Promise<Values> => {
    const picked: number[] = [];
    forEachPosition(selection.slice(shape.length), type.shape, (position) => picked.push(position));
    const elements = (await dataset.read(selection.slice(0, shape.length))) as Value[][];
    return elements.flatMap((items) => picked.map((position) => items[position]));
  };
  return withArraySpread({
    ...dataset,
    type: type.base,
    namedType: undefined,
    shape: [...shape, ...type.shape],
    dims: [...dims, ...type.shape.map(() => ({}))],
    chunks: chunks && [...chunks, ...type.shape],
    read,
  });
}
