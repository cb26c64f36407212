// What a writer sent, apart from the values, and how a file differs from it.

import type { DataType } from "../../model/data-type.ts";
import { exactLabels, typeDetail } from "../../model/data-type.ts";
import { whole } from "../../model/selection.ts";
import type { Attribute, Dataset, Group, Link, NodeInfo, Source } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Values } from "../../model/values.ts";
import type { Format } from "../read/format.ts";
import type { OutDataset, OutGroup, OutType } from "./content.ts";
import { Digest } from "./digest.ts";
import { entriesOf } from "./retype.ts";
import { withLeaves } from "./type-parts.ts";

/** Without `read`, it has no values to check. What a dimension leaves undefined is not checked. */
export type SentDataset = Omit<OutDataset, "read"> & Partial<Pick<OutDataset, "read">>;

/** A file as our reader of its format should show it: after the writer's changes of types and names. */
export interface Sent<D extends SentDataset = SentDataset> {
  format: Format;
  groups: OutGroup[];
  datasets: D[];
  types?: OutType[];
  links?: { path: string; link: Link }[];
  /** Attributes that the format's library adds or changes by itself. */
  bookkeeping?: readonly string[];
  /** The file is there already, and must keep the nodes that it has. */
  appended?: boolean;
}

/** A phrase about the node, or undefined where it is as it was sent. */
export type Difference = string | undefined;

function differing(what: string, found: unknown, sent: unknown): Difference {
  return found === sent ? undefined : `${what} is ${found ?? "absent"}, not ${sent}`;
}

function firstOf<T>(items: readonly T[], differenceOf: (item: T, index: number) => Difference): Difference {
  return items.map(differenceOf).find(Boolean);
}

/** The order of an enum's labels means nothing. */
function inLabelOrder(type: DataType): DataType {
  if (type.class !== "enum") return type;
  const sorted = exactLabels(type).sort(([a], [b]) => Number(a - b));
  const labels = sorted.map(([value, label]): [number, string] => [Number(value), label]);
  return { ...type, labels, exactValues: sorted.map(([value]) => String(value)) };
}

const typeText = (type: DataType): string => typeDetail(withLeaves(type, inLabelOrder));
const digestOf = (values: Values): Digest => new Digest([values.length]).add([whole(values.length)], values);

function entryDifference(what: string, found: Attribute, sent: Attribute): Difference {
  // The room that a text is given is the writer's choice.
  const bothText = found.type.class === "string" && sent.type.class === "string";
  const retyped = bothText ? undefined : differing(`the type of ${what}`, typeText(found.type), typeText(sent.type));
  return retyped ?? (digestOf(found.values).equals(digestOf(sent.values)) ? undefined : `${what} has other values`);
}

function attributeDifference(found: Attribute | undefined, sent: Attribute): Difference {
  const what = `its attribute ${sent.name}`;
  if (!found) return `${what} is missing`;
  if (found.error) return `${what} cannot be read: ${found.error}`;
  const shapesKnown = found.shape !== undefined && sent.shape !== undefined;
  const shapes = [found, sent].map(({ shape }) => (shapesKnown ? formatShape(shape ?? null) : ""));
  const [foundEntries, sentEntries] = [entriesOf(found), entriesOf(sent)];
  return (
    differing(`the shape of ${what}`, shapes[0], shapes[1]) ??
    differing(`the number of entries in ${what}`, foundEntries.length, sentEntries.length) ??
    firstOf(sentEntries, (entry, i) => entryDifference(what, foundEntries[i], entry))
  );
}

export function attributesDifference(
  found: Attribute[],
  sent: Attribute[],
  bookkeeping: readonly string[],
): Difference {
  const isChecked = ({ name }: Attribute): boolean => !bookkeeping.includes(name);
  const foundByName = new Map(found.map((attribute) => [attribute.name, attribute]));
  const sentNames = new Set(sent.map(({ name }) => name));
  const stray = found.filter(isChecked).find(({ name }) => !sentNames.has(name));
  return (
    firstOf(sent.filter(isChecked), (attribute) => attributeDifference(foundByName.get(attribute.name), attribute)) ??
    (stray && `it has an attribute ${stray.name} that was not sent`)
  );
}

export function datasetDifference(found: Dataset, sent: SentDataset): Difference {
  const dimensionDifference = ({ name, scale, unlimited }: SentDataset["dims"][number], dim: number): Difference => {
    const stored = found.dims[dim];
    const limitOf = (isUnlimited?: boolean): string => (isUnlimited ? "unlimited" : "fixed");
    return (
      differing(`the name of its dimension ${dim}`, stored.name, name ?? stored.name) ??
      differing(`the scale of its dimension ${dim}`, stored.scale, scale ?? stored.scale) ??
      differing(`its dimension ${dim}`, limitOf(stored.unlimited), limitOf(unlimited ?? stored.unlimited))
    );
  };
  return (
    differing("its shape", formatShape(found.shape), formatShape(sent.nullSpace ? null : sent.shape)) ??
    typeDifference(found, sent) ??
    differing("its named type", found.namedType, sent.namedType ?? found.namedType) ??
    (sent.nullSpace ? undefined : firstOf(sent.dims, dimensionDifference))
  );
}

export function typeDifference(found: { type: DataType }, sent: { type: DataType }): Difference {
  return differing("its type", typeText(found.type), typeText(sent.type));
}

export function groupDifference(found: Group, sent: OutGroup): Difference {
  const sizes = new Map(found.dimensions.map(({ name, size }) => [name, size]));
  return firstOf(sent.dimensions, ({ name, size }) => differing(`its dimension ${name}`, sizes.get(name), size));
}

export function linkDifference(source: Source, found: Pick<NodeInfo, "link" | "identity">, sent: Link): Difference {
  if (sent.type === "hard") {
    const isSame = found.identity !== undefined && found.identity === source.entry(sent.target)?.identity;
    return isSame ? undefined : `it is not the same object as ${sent.target}`;
  }
  const linkText = ({ type, file, target }: Link): string => `${type} to ${file ? `${file}:` : ""}${target}`;
  return differing("its link", found.link && linkText(found.link), linkText(sent));
}
