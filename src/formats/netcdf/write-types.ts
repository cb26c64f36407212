import { textAttribute } from "../../model/attributes.ts";
import type { DataType } from "../../model/data-type.ts";
import { membersOf, typeName } from "../../model/data-type.ts";
import { baseName } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import { beforeNul } from "../../model/text.ts";
import type { Value } from "../../model/values.ts";
import { isScaleMark, withoutScaleBookkeeping } from "../hdf5/scale-attributes.ts";
import type { Content, OutDataset, OutType, Refusals, WriteOptions } from "../write/content.ts";
import {
  asInt32,
  asLetters,
  hasNul,
  labelsOf,
  plainType,
  withArraySpread,
  withCommonSizes,
  withEntriesSplit,
  withFixedStrings,
  withPlainType,
  withTimeAsNumber,
} from "../write/retype.ts";
import { findPart, hasPart, isInexact, whyInexact } from "../write/type-parts.ts";
import { fitsNameLimit, isValidName } from "./names.ts";
import { isUserType } from "./type-definitions.ts";
import { attributeWithUserType, userTypeOf, withUserType } from "./user-types.ts";

export interface NetcdfAbilities {
  /** Unsigned and 64-bit integers. */
  allIntegers: boolean;
  /** Groups, strings and user types. */
  enhanced: boolean;
}

function withItemsSpread(attribute: Attribute): Attribute {
  const { name, type, values } = attribute;
  if (type.class !== "array") return attribute;
  return withItemsSpread({ name, type: type.base, values: (values as Value[]).flat() });
}

/** NetCDF has no terminator, so its readers would take what lies behind one for part of a unit or a name. */
function endedAtTerminator(attribute: Attribute): Attribute {
  const { type, values } = attribute;
  if (type.class !== "string" || !type.terminated) return attribute;
  return { ...attribute, values: (values as string[]).map(beforeNul) };
}

/** A scale's NAME says nothing where it is that of the dataset. */
function withoutScaleName({ path, attributes }: { path: string; attributes: Attribute[] }): Attribute[] {
  if (!attributes.some(isScaleMark)) return attributes;
  return attributes.filter(({ name, values }) => name !== "NAME" || (values[0] && values[0] !== baseName(path)));
}

function hasLongName(type: DataType): boolean {
  const names = [...membersOf(type).map(({ name }) => name), ...labelsOf(type).map(([, label]) => label)];
  return !names.every(fitsNameLimit);
}

/** Gives variables and attributes the types of one NetCDF variant, and refuses what it has no type or name for. */
export class NetcdfFitter {
  private readonly keepsBool: boolean;

  constructor(
    { types = [] }: Content,
    private readonly abilities: NetcdfAbilities,
    private readonly refusals: Refusals,
  ) {
    this.keepsBool = types.some(({ type }) => type.class === "bool");
  }

  async variable(given: OutDataset, options: WriteOptions): Promise<OutDataset> {
    const spread = withArraySpread(withTimeAsNumber(given));
    const path = given.path.trimEnd();
    const dataset = this.abilities.enhanced
      ? await withUserType(spread, this.keepsBool, options)
      : asLetters(await withFixedStrings(withPlainType(spread), options));
    this.checkType(path, dataset.type, given.type);
    this.checkName(path, baseName(path));
    return { ...dataset, path, attributes: this.attributes(dataset, dataset.type) };
  }

  /** NetCDF has no names for its own types, so such a name is left out. */
  namedType(named: OutType): OutType[] {
    const { path } = named;
    const type = named.type.class === "string" ? named.type : userTypeOf(named.type, this.keepsBool);
    if (!isUserType(type) && named.attributes.length)
      this.refusals.add(path, `a named ${typeName(type)} with attributes`);
    if (!isUserType(type)) return [];
    this.checkType(path, type, named.type);
    this.checkName(path, baseName(path));
    return [{ path, type, attributes: this.attributes(named) }];
  }

  attributes(owner: { path: string; attributes: Attribute[] }, ownerType?: DataType): Attribute[] {
    const names = new Set<string>();
    const attributes = owner.attributes.map(endedAtTerminator);
    return withEntriesSplit(withoutScaleBookkeeping(withoutScaleName({ ...owner, attributes }))).map((given) => {
      const name = given.name.trimEnd();
      const what = `${owner.path}@${name}`;
      this.checkName(what, name);
      if (names.has(name)) this.refusals.add(what, "two names that differ only in blanks at their end");
      names.add(name);
      const attribute = withItemsSpread({ ...given, name });
      if (attribute.type.class === "string") return this.text(what, attribute, ownerType);
      const fitted = this.retyped(attribute, ownerType);
      if (given.error) this.refusals.add(what, given.error);
      else this.checkType(what, fitted.type, given.type);
      return fitted;
    });
  }

  private retyped(attribute: Attribute, ownerType?: DataType): Attribute {
    if (this.abilities.enhanced) return attributeWithUserType(attribute, this.keepsBool, ownerType);
    const plain = { name: attribute.name, type: plainType(withCommonSizes(attribute.type)), values: attribute.values };
    return this.holds(plain.type) ? plain : asInt32(plain);
  }

  /** With a shape it has NetCDF's type `string`, and without one it is a text of `char`. */
  private text(what: string, { name, type, values, shape }: Attribute, ownerType?: DataType): Attribute {
    const wasString = type.class === "string" && type.length === undefined && shape?.length === 1;
    const fillsStrings = name === "_FillValue" && ownerType?.class === "string";
    const isList = values.length > 1 || (values.length === 1 && (wasString || fillsStrings));
    if (!this.abilities.enhanced || !isList) return textAttribute(name, values.join("\n"));
    if (hasNul(values)) this.refusals.add(what, "several texts with a NUL in them");
    return { name, type: { class: "string" }, values, shape: [values.length] };
  }

  private holds(type: DataType): boolean {
    const { allIntegers, enhanced } = this.abilities;
    if (enhanced) return !hasPart(type, (part) => part.class === "reference");
    if (type.class === "integer") return allIntegers || (type.signed && type.bytes < 8);
    return type.class === "char" || type.class === "float";
  }

  private checkType(what: string, type: DataType, given: DataType): void {
    const inexact = findPart(type, isInexact);
    const reference = findPart(type, (part) => part.class === "reference");
    if (inexact) this.refusals.add(what, whyInexact(inexact));
    else if (!this.holds(type)) this.refusals.add(what, typeName(reference ?? given));
    else if (hasPart(type, hasLongName)) this.refusals.add(what, "a member or a label whose name is too long");
  }

  private checkName(what: string, name: string): void {
    if (!isValidName(name)) this.refusals.add(what, "a name that NetCDF does not allow");
  }
}
