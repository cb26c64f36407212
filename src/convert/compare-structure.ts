import { rowShape } from "../conventions/variable/picked-data.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import type { NodeDifference } from "../model/comparison.ts";
import { float } from "../model/data-type.ts";
import { unlessFaulty } from "../model/errors.ts";
import { type Dataset, findDataset, type Group, type NodeInfo, type Source } from "../model/source.ts";
import { formatShape } from "../model/text.ts";
import { listOf } from "../model/values.ts";
import { walk } from "../model/walk.ts";
import { typeText } from "./compare-attributes.ts";

type Facts = Record<string, string | undefined>;
type Differences = NodeDifference["structure"];

/** What a format calls a dimension that was given no name. */
const UNNAMED = /^((phony_)?dim_\d+|record|r\d+)$/;

function differing([a, b]: Facts[]): Differences {
  return Object.keys({ ...a, ...b })
    .map((name) => ({ name, a: a[name], b: b[name] }))
    .filter((fact) => fact.a !== fact.b);
}

/** By path, the first in alphabetical order of an object's names, for each of the others. */
export function firstNames(source: Source, paths: string[]): Map<string, string> {
  const byIdentity = new Map<string, string>();
  const names = new Map<string, string>();
  for (const path of paths.toSorted()) {
    const { identity, link } = unlessFaulty(() => source.entry(path)) ?? {};
    if (!identity || (link && link.type !== "hard")) continue;
    const first = byIdentity.get(identity);
    if (first) names.set(path, first);
    else byIdentity.set(identity, path);
  }
  return names;
}

function factsOf(node: NodeInfo, variable: Variable | undefined, sameFormat: boolean): Facts {
  const { link } = node;
  const type = variable?.quantity.type ?? ("type" in node ? node.type : undefined);
  // Only HDF5 has floats of less than four bytes.
  const widens = !sameFormat && type?.class === "float" && type.bytes < 4;
  return {
    kind: node.kind,
    link: link && link.type !== "hard" ? [link.file, link.target].filter(Boolean).join(":") : undefined,
    shape: variable && formatShape(variable.dataset.shape && rowShape(variable)),
    type: type && typeText(widens ? float(4) : type),
  };
}

/** HDF5 can attach several scales to one dimension. */
function scalesText({ attributes, dims }: Dataset, dim: number): string | undefined {
  const attached = listOf(attributes.find(({ name }) => name === "DIMENSION_LIST")?.values ?? [])[dim];
  return Array.isArray(attached) && attached.length > 1 ? attached.toSorted().join(", ") : dims[dim].scale;
}

function dimensionFacts(variable: Variable, rank: number, withMadeUpNames: boolean): Facts {
  const { dataset } = variable;
  const facts: Facts = {};
  for (const [dim, { name, unlimited }] of dataset.dims.slice(0, rank).entries()) {
    const madeUp = name !== undefined && UNNAMED.test(name);
    facts[`name of dimension ${dim}`] = madeUp && !withMadeUpNames ? undefined : name;
    facts[`limit of dimension ${dim}`] = unlimited ? "unlimited" : "fixed";
    facts[`scale of dimension ${dim}`] = scalesText(dataset, dim);
  }
  return facts;
}

/** Between formats, only what both state of a dimension's name or scale can differ. */
function datasetDifferences(sources: Source[], pair: Variable[]): Differences {
  const [a, b] = sources.map(({ summary }) => summary);
  const sameFormat = a.format === b.format;
  const rank = Math.min(...pair.map(({ dataset }) => dataset.dims.length));
  const found = differing(pair.map((variable) => dimensionFacts(variable, rank, sameFormat && a.format !== "CDF")));
  const namedTypes = pair.map(({ dataset }) => dataset.namedType);
  // NetCDF names every type of its users, but does not always store the name with a variable.
  if (a.format === "HDF5" || namedTypes.every(Boolean))
    found.push(...differing(namedTypes.map((path) => ({ "named type": path }))));
  const letters = pair.map(({ quantity }) => (quantity.spellsText ? String(quantity.shape.at(-1)) : undefined));
  if (letters.every(Boolean)) found.push(...differing(letters.map((length) => ({ "length of text": length }))));
  if (sameFormat && (a.format !== "NetCDF" || a.version === b.version)) return found;
  return found.filter(({ name, a, b }) => a && b && !name.startsWith("limit"));
}

/** A dimension that is in use shows in its variables. */
function unusedDimensions(source: Source, { path, dimensions }: Group): Facts {
  const datasets = [...walk(source, path)].flatMap(({ entry }) => findDataset(source, entry.path) ?? []);
  const used = new Set(datasets.flatMap(({ dims }) => dims.map(({ name }) => name)));
  const unused = dimensions.filter(({ name }) => !used.has(name));
  return Object.fromEntries(
    unused.map(({ name, size, unlimited }) => [`unused dimension ${name}`, `${size}${unlimited ? ", unlimited" : ""}`]),
  );
}

function groupDifferences(sources: Source[], groups: Group[]): Differences {
  const [a, b] = groups.map(({ dimensions }) => JSON.stringify(dimensions));
  if (a === b || sources.some(({ summary }) => summary.format !== "NetCDF")) return [];
  return differing(groups.map((group, side) => unusedDimensions(sources[side], group)));
}

export function compareStructure(
  sources: Source[],
  nodes: NodeInfo[],
  variables: (Variable | undefined)[],
): Differences {
  const sameFormat = sources[0].summary.format === sources[1].summary.format;
  const found = differing(nodes.map((node, side) => factsOf(node, variables[side], sameFormat)));
  if (variables.every((variable) => variable !== undefined)) found.push(...datasetDifferences(sources, variables));
  if (nodes.every((node) => node.kind === "group")) found.push(...groupDifferences(sources, nodes));
  return found;
}
