import { type Attributed, attribute, numbersIn, textOf, textsOf } from "../../model/attributes.ts";
import { type DataType, isNumeric } from "../../model/data-type.ts";
import type { Category, Quantity } from "../../model/field.ts";
import { datingOf } from "./dates.ts";
import { frameByName, growsDownwards, roleOf } from "./roles.ts";

const NO_UNITS = /^(1|none|n\/?a|unitless|dimensionless|-+)$/i;

function categoriesOf(node: Attributed, type: DataType): Category[] | undefined {
  if (type.class === "enum") return type.labels.map(([value, label]) => ({ value, label }));
  const labels = textsOf(node, "flag_meanings").flatMap((text) => text.split(/\s+/));
  const [values, masks] = ["flag_values", "flag_masks"].map((name) => numbersIn(attribute(node, name)).map(Number));
  const keys = values.length ? values : masks;
  if (!labels.length || keys.length !== labels.length || ![...values, ...masks].every(Number.isInteger))
    return undefined;
  return labels.map((label, i) => ({ label, value: keys[i], mask: masks[i] }));
}

type Stored = Pick<Quantity, "path" | "name" | "shape" | "type">;

/** Adds what the attributes say of a dataset's numbers. */
export function quantityOf(node: Attributed, stored: Stored): Quantity {
  const { name, type } = stored;
  const written = textOf(node, "units", "unit");
  const units = written && !NO_UNITS.test(written) ? written : undefined;
  const { time, note } = datingOf(node, stored, units) ?? {};
  const title = textOf(node, "long_name", "FIELDNAM", "title") ?? textOf(node, "standard_name")?.replaceAll("_", " ");
  return {
    ...stored,
    title: title ?? name.trim(),
    units,
    numeric: isNumeric(type),
    spellsText: type.class === "char" && stored.shape.length > 0,
    role: time ? "time" : roleOf(node, name, units),
    frame: frameByName(name),
    time,
    notes: note && [note],
    categories: categoriesOf(node, type),
    log: /^log/i.test(textOf(node, "SCALETYP") ?? ""),
    down: growsDownwards(node, units),
  };
}
