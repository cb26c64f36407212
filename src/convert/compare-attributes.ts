import { asInt32, plainType, withCommonSizes, withEntriesSplit } from "../formats/write/retype.ts";
import type { NodeDifference } from "../model/comparison.ts";
import { type DataType, typeDetail } from "../model/data-type.ts";
import { type Datum, datumJson } from "../model/datum.ts";
import { mapTexts, withBytesInHex, withTextsShown } from "../model/exact-text.ts";
import type { Attribute, FileSummary, NodeInfo, Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import { listOf, sameValue } from "../model/values.ts";
import { CDF_TYPE } from "../time/cdf-time.ts";
import { attributeDatum, datumOf } from "../time/datum-of.ts";
import { gapBetween } from "./gap.ts";
import { isRestatement } from "./restatement.ts";

/** These are compared as the scales of dimensions. */
const BOOKKEEPING = ["DIMENSION_LIST", "REFERENCE_LIST"];
const WITHOUT_ALL_INTEGERS = ["classic", "64-bit offset", "NetCDF-4 classic"];

type Findings = Pick<NodeDifference, "structure" | "attributes" | "error">;

/** One of the two files, at one node. */
interface Side {
  source: Source;
  node: NodeInfo;
  /** Its values are CDF times, by their type or by an attribute. */
  holdsCdfTimes: boolean;
}

/** A character array and strings of any length are all text. */
export const typeText = (type: DataType): string =>
  typeDetail(type).replace(/\bstring\(1\)\[\d+\]|\bstring\(\d+\)|^char$/g, "string");

const sameValues = (a: Attribute, b: Attribute): boolean => sameValue(listOf(a.values), listOf(b.values));
const byName = (attributes: Attribute[]): Map<string, Attribute> =>
  new Map(attributes.filter(({ name }) => !BOOKKEEPING.includes(name)).map((found) => [found.name, found]));

export function sameAttributes(a: Attribute[], b: Attribute[]): boolean {
  const [left, right] = [a, b].map(byName);
  const matches = (attribute: Attribute): boolean => {
    const other = right.get(attribute.name);
    return other !== undefined && typeText(attribute.type) === typeText(other.type) && sameValues(attribute, other);
  };
  return left.size === right.size && [...left.values()].every(matches);
}

const isClassic = ({ format, version }: FileSummary): boolean => format === "NetCDF" && version !== "NetCDF-4";

function lacksIntegers({ format, version }: FileSummary, type: DataType): boolean {
  if (type.class !== "integer") return false;
  if (format === "CDF") return type.bytes === 8 && (!type.signed || version.startsWith("2"));
  return WITHOUT_ALL_INTEGERS.includes(version) && (!type.signed || type.bytes === 8);
}

/** The form that an attribute must take to pass from one file's format to the other's. */
function formFor(attribute: Attribute, from: FileSummary, to: FileSummary): Attribute {
  const { type, values } = attribute;
  const narrows = lacksIntegers(to, type) && !lacksIntegers(from, type);
  if (narrows) return asInt32(attribute);
  const joinsTexts = type.class === "string" && values.length > 1 && isClassic(to) && !isClassic(from);
  if (joinsTexts) return { ...attribute, values: [values.join("\n")], shape: [] };
  if (from.format === to.format) return attribute;
  if (type.class === "string" && !values.length) return { ...attribute, values: [""] };
  const keepsLabels = type.class === "enum" && (to.format === "HDF5" || to.version === "NetCDF-4");
  return keepsLabels ? attribute : { ...attribute, type: plainType(withCommonSizes(type)) };
}

/** Old CDF files pad names with spaces, which NetCDF does not allow. */
const withoutPadding = (attribute: Attribute): Attribute => ({ ...attribute, name: attribute.name.trimEnd() });

function comparedAttributes({ source, node, holdsCdfTimes }: Side, { summary: other }: Source): Map<string, Attribute> {
  const stated = node.attributes.filter(({ name }) => !holdsCdfTimes || name !== CDF_TYPE);
  const single = source.summary.format === other.format ? stated : withEntriesSplit(stated.map(withoutPadding));
  return byName(single.map((attribute) => formFor(attribute, source.summary, other)));
}

/** Only HDF5 tells a scalar from a list of one, and a null dataspace from an empty list. */
function shapeTexts(pair: Attribute[], exact: boolean): string[] {
  if (!exact && pair.every(({ shape }) => (shape?.filter((size) => size !== 1).length ?? 0) < 2)) return [];
  return pair.map(({ shape, values }) => formatShape(shape === undefined ? [values.length] : shape));
}

/** As people read them, unless only the stored form shows how they differ. */
function shownData(pair: (Attribute | undefined)[]): { a?: Datum; b?: Datum } {
  const [a, b] = pair.map((side) => side && attributeDatum(withTextsShown(side)));
  if (a === undefined || b === undefined || datumJson(a) !== datumJson(b)) return { a, b };
  const rawData = ({ type, values }: Attribute): Datum =>
    listOf(values).map((value) => datumOf(mapTexts(value, withBytesInHex), type, true));
  const [rawA, rawB] = pair.map((side) => side && rawData(side));
  return { a: rawA, b: rawB };
}

function differInValue(a: Attribute, b: Attribute): boolean {
  if (typeDetail(a.type) === typeDetail(b.type)) return !sameValues(a, b);
  return gapBetween(attributeDatum(a), attributeDatum(b), false) !== 0;
}

export async function compareAttributes([first, second]: Side[]): Promise<Findings> {
  const { path } = first.node;
  const [left, right] = [comparedAttributes(first, second.source), comparedAttributes(second, first.source)];
  const bothHdf5 = [first, second].every(({ source }) => source.summary.format === "HDF5");
  const findings: Findings = { structure: [], attributes: [] };
  for (const name of new Set([...left.keys(), ...right.keys()])) {
    const [a, b] = [left.get(name), right.get(name)];
    if (!a || !b) {
      const [holder, other] = a ? [first, second] : [second, first];
      if (!(await isRestatement(name, path, holder.source, other.source)))
        findings.attributes.push({ name, ...shownData([a, b]) });
      continue;
    }
    const error = a.error ?? b.error;
    if (error) {
      findings.error ??= `@${name}: ${error}`;
      continue;
    }
    if (differInValue(a, b)) findings.attributes.push({ name, ...shownData([a, b]) });
    const facts = { type: [a.type, b.type].map(typeText), shape: shapeTexts([a, b], bothHdf5) };
    for (const [fact, [inA, inB]] of Object.entries(facts))
      if (inA !== inB) findings.structure.push({ name: `${fact} of @${name}`, a: inA, b: inB });
  }
  return findings;
}
