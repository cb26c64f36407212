import type { DataType } from "../../model/data-type.ts";
import { exactText, withTextsShown } from "../../model/exact-text.ts";
import type { Attribute } from "../../model/source.ts";
import { listOf, type Values } from "../../model/values.ts";
import { cdfValues, elementOf, type NumberFormat } from "./element.ts";
import type { CdfHeader } from "./header.ts";
import type { RecordCursor, RecordFile } from "./records.ts";

interface CdfAttributes {
  global: Attribute[];
  /** By variable number. */
  r: Map<number, Attribute[]>;
  z: Map<number, Attribute[]>;
}

interface AttributeEntry {
  number: number;
  type: DataType;
  values: Values;
}

const GLOBAL_SCOPES = [1, 3];
/** Since version 3.7 an entry may hold several strings, joined by this. */
export const STRING_SEPARATOR = "\\N ";

function readEntry(record: RecordCursor, format: NumberFormat): AttributeEntry {
  const [, typeCode, number, length, stringCount] = record.int32s(5);
  const element = elementOf(typeCode, length);
  record.skip(16);
  if (element.type.class !== "string")
    return {
      number,
      type: element.type,
      values: cdfValues(record.bytes(length * element.bytes).slice(), element, format),
    };
  const text = exactText(record.bytes(length));
  return { number, type: { class: "string" }, values: stringCount > 1 ? text.split(STRING_SEPARATOR) : [text] };
}

function globalAttribute(name: string, entries: AttributeEntry[]): Attribute {
  if (entries.length === 1) return { name, type: entries[0].type, values: entries[0].values };
  entries.sort((a, b) => a.number - b.number);
  if (entries.every(({ type }) => type.class === "string"))
    return { name, type: { class: "string" }, values: entries.flatMap(({ values }) => listOf(values)) };
  const types = entries.map(
    ({ type, values }): DataType => (values.length === 1 ? type : { class: "vlen", base: type }),
  );
  const parts = entries.map(({ values }) => (values.length === 1 ? values[0] : listOf(values)));
  return { name, type: { class: "tuple", entries: types }, values: [parts] };
}

export function readCdfAttributes(records: RecordFile, header: CdfHeader): CdfAttributes {
  const attributes: CdfAttributes = { global: [], r: new Map(), z: new Map() };
  const seen = new Set<number>();
  const entriesAt = (head: number, kind: "AgrEDR" | "AzEDR"): AttributeEntry[] =>
    Array.from(records.chain(head, kind, seen), (record) => readEntry(record, header.numberFormat));

  for (const record of records.chain(header.attributeHead, "ADR")) {
    const rHead = record.offset();
    const [scope, , rCount] = record.int32s(5);
    const zHead = record.offset();
    const [zCount] = record.int32s(3);
    const name = record.name();
    const entries = { r: rCount > 0 ? entriesAt(rHead, "AgrEDR") : [], z: zCount > 0 ? entriesAt(zHead, "AzEDR") : [] };
    if (GLOBAL_SCOPES.includes(scope)) {
      attributes.global.push(withTextsShown(globalAttribute(name, entries.r)));
      continue;
    }
    for (const kind of ["r", "z"] as const)
      for (const { number, type, values } of entries[kind])
        attributes[kind].set(number, [...(attributes[kind].get(number) ?? []), withTextsShown({ name, type, values })]);
  }
  return attributes;
}
