// The forms in which NetCDF-4's user types hold HDF5's.

import type { DataType } from "../../model/data-type.ts";
import { exactText, hasRawBytes } from "../../model/exact-text.ts";
import type { Attribute } from "../../model/source.ts";
import type { Value, Values } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import type { OutDataset, WriteOptions } from "../write/content.ts";
import { textBytes, valuesIn } from "../write/elements.ts";
import {
  asLetters,
  hasNul,
  labelsOf,
  plainType,
  withCommonSizes,
  withFixedStrings,
  withPlainType,
} from "../write/retype.ts";

const LETTER: DataType = { class: "string", length: 1 };
const ANY_TEXT: DataType = { class: "string" };

/** A type, and how each element comes to have it. */
interface Form {
  type: DataType;
  convert?: (element: Value) => Value;
}

const converted = ({ convert }: Form, element: Value): Value => (convert ? convert(element) : element);
const isFixedText = (type: DataType): type is { class: "string"; length: number } =>
  type.class === "string" && (type.length ?? 0) > 1;

/** NetCDF would take a member that is a fixed string for its first letter. */
function lettersForm(length: number): Form {
  const convert = (text: Value): Value => {
    const bytes = textBytes(String(text ?? ""), length);
    return Array.from({ length }, (_, i) => exactText(bytes.subarray(i, i + 1)));
  };
  return { type: { class: "array", base: LETTER, shape: [length] }, convert };
}

/** An array of arrays is one array. */
function arrayForm(shape: number[], item: Form): Form {
  const convertItems = (items: Value): Value[] => (items as Value[]).map((value) => converted(item, value));
  if (item.type.class !== "array")
    return { type: { class: "array", base: item.type, shape }, convert: item.convert && convertItems };
  return {
    type: { ...item.type, shape: [...shape, ...item.type.shape] },
    convert: (items) => convertItems(items).flat(),
  };
}

/** Only a compound's member can be an array. */
function outsideCompound(form: Form): Form {
  if (form.type.class !== "array") return form;
  return {
    type: { class: "compound", members: [{ name: "values", type: form.type }] },
    convert: (items) => [converted(form, items)],
  };
}

function sequenceForm(item: Form): Form {
  const convert = (items: Value): Value => ((items ?? []) as Value[]).map((value) => converted(item, value));
  return { type: { class: "vlen", base: item.type }, convert };
}

function compoundForm(names: string[], parts: Form[]): Form {
  const members = parts.map(({ type }, i) => ({ name: names[i], type }));
  const convert = (element: Value): Value => parts.map((part, i) => converted(part, (element as Value[])[i]));
  return { type: { class: "compound", members }, convert: parts.some((part) => part.convert) ? convert : undefined };
}

/** A truth value is a byte, which more programs read, unless the input has a named type for it. */
function formOf(type: DataType, keepsBool: boolean): Form {
  if (isFixedText(type)) return lettersForm(type.length);
  if (type.class === "string") return { type: type.length ? LETTER : ANY_TEXT };
  if (type.class === "array") return arrayForm(type.shape, formOf(type.base, keepsBool));
  if (type.class === "vlen")
    return sequenceForm(isFixedText(type.base) ? { type: ANY_TEXT } : outsideCompound(formOf(type.base, keepsBool)));
  if (type.class === "compound")
    return compoundForm(
      type.members.map(({ name }) => name),
      type.members.map((member) => formOf(member.type, keepsBool)),
    );
  const common = withCommonSizes(type);
  return { type: type.class === "enum" || (type.class === "bool" && keepsBool) ? common : plainType(common) };
}

export const userTypeOf = (type: DataType, keepsBool: boolean): DataType =>
  outsideCompound(formOf(type, keepsBool)).type;

const valuesInForm = ({ convert }: Form, values: Values): Values => (convert ? listOf(values).map(convert) : values);

/** ncdump stops at a value of an enum that has no label, unless it is the fill value. */
function isLabelled(type: DataType, values: Values, fill?: Value): boolean {
  const known = new Set<Value | undefined>(labelsOf(type).flatMap(([value]) => [value, Number(value)]));
  return (values as Value[]).every((value) => known.has(value) || value === fill);
}

async function someSlab(
  dataset: OutDataset,
  options: WriteOptions,
  test: (values: Values) => boolean,
): Promise<boolean> {
  for await (const values of valuesIn(dataset, options)) if (test(values)) return true;
  return false;
}

/** A string ends at a NUL, and netCDF4-python cannot read one that is not UTF-8. */
const fitsNoString = (texts: Values): boolean => hasNul(texts) || (texts as string[]).some(hasRawBytes);

async function withUserStrings(dataset: OutDataset, options: WriteOptions): Promise<OutDataset> {
  const needsLetters = isFixedText(dataset.type) && (await someSlab(dataset, options, fitsNoString));
  return needsLetters ? asLetters(await withFixedStrings(dataset, options)) : { ...dataset, type: ANY_TEXT };
}

/** For a dataset whose own type is no array. */
export async function withUserType(
  dataset: OutDataset,
  keepsBool: boolean,
  options: WriteOptions,
): Promise<OutDataset> {
  const { type, namedType, attributes } = dataset;
  if (type.class === "string") return withUserStrings(dataset, options);
  const fill = attributes.find(({ name }) => name === "_FillValue")?.values[0];
  const lacksLabels =
    type.class === "enum" &&
    !namedType &&
    (await someSlab(dataset, options, (values) => !isLabelled(type, values, fill)));
  if (lacksLabels || (type.class === "bool" && !keepsBool)) return withPlainType(dataset);
  const form = formOf(type, keepsBool);
  return { ...dataset, type: form.type, read: async (selection) => valuesInForm(form, await dataset.read(selection)) };
}

/** `owner` is the type of the variable that has it, which a fill value must share. */
export function attributeWithUserType(attribute: Attribute, keepsBool: boolean, owner?: DataType): Attribute {
  const { name, type, values } = attribute;
  const isEnumFit = name === "_FillValue" ? owner?.class === "enum" : type.class === "enum" && isLabelled(type, values);
  if (type.class === "enum" && !isEnumFit) return { name, type: plainType(type), values };
  const form = formOf(type, keepsBool);
  return { name, type: form.type, values: valuesInForm(form, values) };
}
