// What the writers of all NetCDF variants share: names, dimensions, and the types of the classic model.
import type { DataType } from "../../model/data-type.ts";
import { typeName } from "../../model/data-type.ts";
import { ancestorsOf, baseName } from "../../model/path.ts";
import type { Attribute, NamedDimension } from "../../model/source.ts";
import type { Content, OutDataset, OutGroup, WriteOptions } from "../write/content.ts";
import { type Refusals, refuseGroups, withLinksCopied } from "../write/content.ts";
import {
  asInt32,
  asLetters,
  plainAttributes,
  textAttribute,
  withFixedStrings,
  withPlainType,
  withTimeAsNumber,
} from "../write/retype.ts";

const VALID_NAME = /^[\w\P{ASCII}][^/\p{Cc}]*$/u;

export interface DefinedDimension extends NamedDimension {
  group: string;
  /** It is in the file already. */
  present?: boolean;
}

export interface NetcdfVariable extends OutDataset {
  dimensions: DefinedDimension[];
}

export interface NetcdfModel {
  groups: OutGroup[];
  dimensions: DefinedDimension[];
  variables: NetcdfVariable[];
}

export interface NetcdfAbilities {
  /** Unsigned and 64-bit integers. */
  allIntegers: boolean;
  /** Groups and strings. */
  enhanced: boolean;
}

function holds(type: DataType, { allIntegers, enhanced }: NetcdfAbilities): boolean {
  if (type.class === "integer") return allIntegers || (type.signed && type.bytes < 8);
  return type.class === "char" || (type.class === "float" && type.bytes <= 8) || (type.class === "string" && enhanced);
}

function checkedAttributes(
  owner: string,
  attributes: Attribute[],
  abilities: NetcdfAbilities,
  refusals: Refusals,
): Attribute[] {
  return plainAttributes(attributes).map((plain) => {
    const own = { ...plain, name: plain.name.trimEnd() };
    if (!VALID_NAME.test(own.name)) refusals.add(`${owner}@${own.name}`, "a name that NetCDF does not allow");
    if (own.type.class === "string")
      return abilities.enhanced && own.values.length ? own : textAttribute(own.name, own.values.join("\n"));
    const fitted = holds(own.type, abilities) ? own : asInt32(own);
    if (!holds(fitted.type, abilities)) refusals.add(`${owner}@${own.name}`, own.error ?? typeName(own.type));
    return fitted;
  });
}

/** A dimension is shared by name and size. One without a name is called after its size. */
function defineDimensions(dataset: OutDataset, groups: OutGroup[], defined: DefinedDimension[]): DefinedDimension[] {
  const scopes = ancestorsOf(dataset.path).reverse();
  const used: DefinedDimension[] = [];
  for (const [dim, size] of dataset.shape.entries()) {
    const { name: given, unlimited = false } = dataset.dims[dim];
    const base = given && VALID_NAME.test(given) ? given.trimEnd() : `dim_${size}`;
    for (let attempt = 1; used.length === dim; attempt++) {
      const name = attempt > 1 ? `${base}_${attempt}` : base;
      const home =
        scopes.find((scope) =>
          groups.some((group) => group.path === scope && group.dimensions.some((own) => own.name === name)),
        ) ?? scopes[0];
      const known = defined.find((own) => own.name === name && own.group === home);
      if (!known) used.push(defined[defined.push({ name, size, unlimited, group: home }) - 1]);
      else if (known.size === size && (given || !used.includes(known))) used.push(known);
    }
  }
  return used;
}

/** `present` has the groups of a file that is added to. */
export async function netcdfModel(
  content: Content,
  abilities: NetcdfAbilities,
  options: WriteOptions,
  refusals: Refusals,
  present: OutGroup[] = [],
): Promise<NetcdfModel> {
  if (!abilities.enhanced) refuseGroups(content, refusals);
  const groups = content.groups.map((group) => ({
    ...group,
    attributes: checkedAttributes(group.path, group.attributes, abilities, refusals),
  }));
  const dimensions: DefinedDimension[] = present.flatMap(({ path, dimensions }) =>
    dimensions.map((own) => ({ ...own, group: path, present: true })),
  );
  const variables: NetcdfVariable[] = [];
  for (const original of withLinksCopied(content, refusals)) {
    const plain = withTimeAsNumber(withPlainType({ ...original, path: original.path.trimEnd() }));
    const dataset = !abilities.enhanced
      ? asLetters(await withFixedStrings(plain, options))
      : plain.type.class === "string"
        ? { ...plain, type: { class: "string" } as DataType }
        : plain;
    if (!holds(dataset.type, abilities)) refusals.add(dataset.path, typeName(original.type));
    if (!VALID_NAME.test(baseName(dataset.path))) refusals.add(dataset.path, "a name that NetCDF does not allow");
    variables.push({
      ...dataset,
      attributes: checkedAttributes(dataset.path, dataset.attributes, abilities, refusals),
      dimensions: defineDimensions(dataset, [...present, ...groups], dimensions),
    });
  }
  for (const { path, dimensions: stated } of groups)
    for (const own of stated)
      if (content.whole && !dimensions.some(({ group, name }) => group === path && name === own.name))
        dimensions.push({ ...own, group: path });
  if (!abilities.enhanced) {
    // The classic model has one unlimited dimension, which comes first. Others become fixed.
    const first = dimensions.filter(
      (own) => (own.unlimited || !own.size) && variables.every((variable) => variable.dimensions.lastIndexOf(own) <= 0),
    );
    const record =
      dimensions.find(({ present, unlimited }) => present && unlimited) ?? first.find(({ size }) => !size) ?? first[0];
    for (const own of dimensions) own.unlimited = own === record;
    for (const { name, size, unlimited } of dimensions)
      if (!size && !unlimited) refusals.add(`the dimension ${name}`, "empty, and not the one unlimited dimension");
  }
  return { groups, dimensions, variables };
}
