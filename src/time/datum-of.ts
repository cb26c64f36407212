// Stored values as people see them. They may be times, which the model cannot format.

import { type DataType, membersOf } from "../model/data-type.ts";
import { type Datum, numberDatum } from "../model/datum.ts";
import { regionOf, regionText } from "../model/reference.ts";
import type { Attribute } from "../model/source.ts";
import { decodeText } from "../model/text.ts";
import { listOf, type Value } from "../model/values.ts";
import { formatStoredTime } from "./encoding.ts";

function nest(flat: Datum[], [, ...inner]: number[]): Datum[] {
  if (!inner.length) return flat;
  const length = inner.reduce((total, size) => total * size);
  return Array.from({ length: flat.length / length }, (_, i) => nest(flat.slice(i * length, (i + 1) * length), inner));
}

/** With `raw`, times and truth values stay the numbers that are stored, and a region lists its places. */
export function datumOf(value: Value, type: DataType, raw = false): Datum {
  if (value === null || typeof value === "string") return value;
  if (type.class === "time" && !raw) return formatStoredTime(type, value);
  if (Array.isArray(value)) {
    if (type.class === "reference") return regionText(regionOf(value), raw);
    if (type.class === "tuple") return value.map((part, i) => datumOf(part, type.entries[i], raw));
    const members = membersOf(type);
    if (members.length)
      return Object.fromEntries(members.map(({ name, type }, i) => [name, datumOf(value[i], type, raw)]));
    const parts = value.map((part) => datumOf(part, "base" in type ? type.base : type, raw));
    return type.class === "array" ? nest(parts, type.shape) : parts;
  }
  if (type.class === "bool" && !raw) return value !== 0;
  if (type.class === "char") return decodeText(Uint8Array.of(Number(value)));
  return numberDatum(value, type.class === "float" && type.bytes === 4);
}

export function attributeDatum({ type, values, error }: Attribute): Datum {
  if (error) return { error };
  const data = listOf(values).map((value) => datumOf(value, type));
  return data.length === 1 ? data[0] : data;
}
