// Changes of type that keep every value, for formats that lack the original.
import { attribute } from "../../model/attributes.ts";
import type { DataType, IntegerType } from "../../model/data-type.ts";
import { float, integer } from "../../model/data-type.ts";
import type { Selection } from "../../model/selection.ts";
import { countsOf, product, whole } from "../../model/selection.ts";
import type { Attribute } from "../../model/source.ts";
import { decodeText } from "../../model/text.ts";
import type { Value, Values } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import { CDF_TIME_NAMES, CDF_TYPE } from "../../time/cdf-time.ts";
import type { OutDataset, WriteOptions } from "./content.ts";
import { numberTypeOf, packed, slabsIn } from "./elements.ts";

export const textAttribute = (name: string, ...values: string[]): Attribute => ({
  name,
  type: { class: "string" },
  values,
});

const widerInteger = ({ bytes, signed }: IntegerType): IntegerType => integer(2 ** Math.ceil(Math.log2(bytes)), signed);

/** Half floats and odd integers widen; truth values, enums and bit fields become their integers. */
export function plainType(type: DataType): DataType {
  if (type.class === "float") return float(Math.max(4, type.bytes));
  if (type.class === "integer") return widerInteger(type);
  if (type.class === "enum") return widerInteger(type.base);
  if (type.class === "bool") return integer(1);
  if (type.class === "bitfield") return widerInteger(integer(type.bytes, false));
  if (type.class === "complex") return { ...type, part: float(Math.max(4, type.part.bytes)) };
  return type.class === "compound"
    ? { ...type, members: type.members.map((member) => ({ ...member, type: plainType(member.type) })) }
    : type;
}

/** An enum's labels go into CF's flag attributes. */
export function withPlainType(dataset: OutDataset): OutDataset {
  const { type: own, attributes } = dataset;
  const type = plainType(own);
  const labels: [number, string][] =
    own.class === "bool"
      ? [
          [0, "FALSE"],
          [1, "TRUE"],
        ]
      : own.class === "enum"
        ? own.labels
        : [];
  const wide = type.class === "integer" && type.bytes === 8;
  const flags =
    labels.length && !attribute(dataset, "flag_values")
      ? [
          { name: "flag_values", type, values: labels.map(([value]) => (wide ? BigInt(value) : value)) },
          textAttribute("flag_meanings", labels.map(([, label]) => label.replace(/\s+/g, "_")).join(" ")),
        ]
      : [];
  return { ...dataset, type, attributes: [...attributes, ...flags] };
}

/** Outside CDF a time keeps its stored number, and an attribute says what kind it is. */
export function withTimeAsNumber(dataset: OutDataset): OutDataset {
  const { type } = dataset;
  if (type.class !== "time" || type.kind === "epoch16") return dataset;
  const others = dataset.attributes.filter(({ name }) => name !== CDF_TYPE);
  return {
    ...dataset,
    type: numberTypeOf(type) as DataType,
    attributes: [...others, textAttribute(CDF_TYPE, CDF_TIME_NAMES[type.kind])],
  };
}

/** Outside CDF, an attribute with entries of several types becomes one attribute for each. */
export function plainAttributes(attributes: Attribute[]): Attribute[] {
  return attributes.flatMap((own): Attribute[] => {
    const { name, type, values } = own;
    if (type.class === "tuple")
      return plainAttributes(entriesOf(own).map((entry, i) => ({ ...entry, name: i ? `${name}_${i}` : name })));
    return [
      {
        ...own,
        values,
        type: type.class === "time" && type.kind !== "epoch16" ? (numberTypeOf(type) as DataType) : plainType(type),
      },
    ];
  });
}

/** The entries of a CDF global attribute. */
export function entriesOf(own: Attribute): Attribute[] {
  const { name, type, values } = own;
  if (type.class === "string") return listOf(values).map((value) => ({ name, type, values: [value] }));
  if (type.class !== "tuple") return [own];
  return type.entries.map((entry, i) => {
    const value = (values[0] as Value[])[i];
    return entry.class === "vlen"
      ? { name, type: entry.base, values: value as Value[] }
      : { name, type: entry, values: [value] };
  });
}

/** An integer attribute of a type that the format lacks takes the 32-bit type, if each of its values fits. */
export function asInt32(own: Attribute): Attribute {
  const numbers = own.type.class === "integer" ? listOf(own.values).map(Number) : [Number.NaN];
  return numbers.every((value) => value === (value | 0)) ? { ...own, type: integer(4), values: numbers } : own;
}

/** Strings of one length: that of the longest, in UTF-8. */
export async function withFixedStrings(dataset: OutDataset, { checkpoint }: WriteOptions): Promise<OutDataset> {
  if (dataset.type.class !== "string") return dataset;
  let length = dataset.type.length || 1;
  for (const slab of slabsIn(dataset)) {
    for (const text of dataset.read(slab)) length = Math.max(length, Buffer.byteLength(String(text ?? "")));
    await checkpoint(0);
  }
  return { ...dataset, type: { class: "string", length } };
}

/** Fixed strings as an array of letters. */
export function asLetters(dataset: OutDataset): OutDataset {
  const { type, shape, dims } = dataset;
  if (type.class !== "string" || !type.length) return dataset;
  const { length } = type;
  const read = (selection: Selection): Values => {
    const [rows, { start, count }] = [selection.slice(0, -1), selection[shape.length]];
    const bytes = packed(dataset.read(rows), type);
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
  const read = (selection: Selection): Values => {
    const bytes = dataset.read(shape.length ? [...selection, whole(width)] : []) as Uint8Array;
    return Array.from({ length: product(countsOf(selection)) }, (_, row) =>
      decodeText(bytes.subarray(row * width, (row + 1) * width)),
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
