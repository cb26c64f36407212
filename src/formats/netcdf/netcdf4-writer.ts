import { float, integer } from "../../model/data-type.ts";
import { baseName, childPath, parentPath, ROOT } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { Value } from "../../model/values.ts";
import { isScaleMark, terminatedText, withScaleAttributes } from "../hdf5/scale-attributes.ts";
import type { Hdf5Content, Hdf5Dataset } from "../hdf5/write-file.ts";
import { statedFill, writeHdf5File } from "../hdf5/write-file.ts";
import type { Content, OutGroup, Writer } from "../write/content.ts";
import { freeName, Refusals } from "../write/content.ts";
import { textBytes } from "../write/elements.ts";
import { longestOf } from "../write/retype.ts";
import { writeVerified } from "../write/verify.ts";
import { missingByDefault } from "./default-fill.ts";
import { NETCDF4 } from "./format.ts";
import { CLASH_PREFIX, MARKS, PLACEHOLDER } from "./netcdf4-marks.ts";
import { TypeDefinitions } from "./type-definitions.ts";
import type { DefinedDimension, NetcdfModel, NetcdfVariable } from "./write-model.ts";
import { netcdfModel } from "./write-model.ts";

const int32Scalar = (name: string, value: number): Attribute => ({
  name,
  type: integer(4),
  values: [value],
  shape: [],
});
const pathOf = ({ group, name }: DefinedDimension): string => childPath(group, name);
const isCoordinate = ({ path, dimensions }: NetcdfVariable): boolean =>
  dimensions.length === 1 && pathOf(dimensions[0]) === path && !dimensions[0].present;
const isText = ({ type, shape }: Attribute): boolean => type.class === "string" && !shape;

const withoutMarks = <Node extends { attributes: Attribute[] }>(node: Node): Node => ({
  ...node,
  attributes: node.attributes.filter(({ name }) => !MARKS.includes(name)),
});

/** The library takes a CLASS that is no text for a fault, and a coordinate's CLASS and NAME for its own. */
function withReservedNamesFreed(variable: NetcdfVariable, wasScale: boolean): NetcdfVariable {
  const isTitle = (attribute: Attribute): boolean => attribute.name === "NAME" && isText(attribute);
  const title = wasScale && isCoordinate(variable) ? variable.attributes.find(isTitle) : undefined;
  const attributes = variable.attributes.filter((attribute) => attribute !== title);
  const isInTheWay = (attribute: Attribute): boolean => {
    if (attribute.name === "CLASS") return isCoordinate(variable) || !isText(attribute);
    return attribute.name === "NAME" && isCoordinate(variable);
  };
  const renamed = (attribute: Attribute): Attribute => ({
    ...attribute,
    name: freeName(`original_${attribute.name}`, (name) => attributes.some((other) => other.name === name)),
  });
  return {
    ...variable,
    scaleName: title && String(title.values[0]),
    attributes: attributes.map((attribute) => (isInTheWay(attribute) ? renamed(attribute) : attribute)),
  };
}

/** Adds the types that need a name, and tells each variable its own. */
function withTypesDefined(model: NetcdfModel, { taken = [], shared = [] }: Content): NetcdfModel {
  const { groups, variables, dimensions } = model;
  const paths = [...groups, ...variables, ...model.types].map(({ path }) => path);
  const old = variables.flatMap(({ namedType, type }) =>
    namedType && shared.includes(namedType) ? [{ path: namedType, type, attributes: [] }] : [],
  );
  const definitions = new TypeDefinitions(model.types, old, new Set([...taken, ...paths, ...dimensions.map(pathOf)]));
  const stated = new Map(model.types.map(({ path, type }) => [path, JSON.stringify(type)]));
  for (const { path, attributes } of groups) definitions.requireFor(attributes, path);
  const typed = variables.map((variable): NetcdfVariable => {
    const { path, type, namedType = "", attributes } = variable;
    const visible = definitions.require(type, parentPath(path), baseName(path));
    definitions.requireFor(attributes, parentPath(path));
    // An old type does not count its new users, so they get a copy, which NetCDF takes for the same.
    if (old.some((named) => named.path === visible)) return { ...variable, namedType: undefined };
    return { ...variable, namedType: stated.get(namedType) === JSON.stringify(type) ? namedType : visible };
  });
  return { ...model, variables: typed, types: [...definitions.types] };
}

/** NetCDF knows a text by its fixed length, and an empty list by its null dataspace. */
function withStoredAttributes<Node extends { attributes: Attribute[] }>(node: Node): Node {
  const stored = (attribute: Attribute): Attribute => {
    const { values } = attribute;
    if (!isText(attribute)) return { ...attribute, shape: values.length ? [values.length] : null };
    return { ...attribute, type: { class: "string", length: longestOf(values) || 1 }, shape: [] };
  };
  return { ...node, attributes: node.attributes.map(stored) };
}

/** What the library puts into records that another program adds and leaves unwritten. */
function fillOf(variable: NetcdfVariable): Value | undefined {
  const { type, attributes } = variable;
  const stated = attributes.find(({ name }) => name === "_FillValue")?.values[0];
  if (typeof stated === "string" && type.class === "string") return stated;
  if (typeof stated === "string" && type.class === "char") return textBytes(stated)[0];
  return statedFill(variable) ?? missingByDefault(type);
}

function datasetsOf({ dimensions, variables }: NetcdfModel): Hdf5Dataset[] {
  const dimensionPaths = new Set(dimensions.map(pathOf));
  const coordinates = new Set(variables.filter(isCoordinate).map(({ dimensions: [only] }) => only));
  const asScale = (dataset: Hdf5Dataset, dimension: DefinedDimension, title: string): Hdf5Dataset => {
    const id = int32Scalar("_Netcdf4Dimid", dimensions.indexOf(dimension));
    return {
      ...dataset,
      isScale: true,
      attributes: [terminatedText("NAME", title), ...dataset.attributes, id],
    };
  };
  const placeholderOf = (dimension: DefinedDimension): Hdf5Dataset => {
    const empty = {
      path: pathOf(dimension),
      shape: [dimension.size],
      type: float(4),
      dims: [dimension],
      attributes: [],
    };
    return asScale(empty, dimension, `${PLACEHOLDER}.${String(dimension.size).padStart(10)}`);
  };
  const datasetOf = (variable: NetcdfVariable): Hdf5Dataset => {
    const { path } = variable;
    const dataset = { ...withStoredAttributes(variable), fill: fillOf(variable) };
    if (isCoordinate(variable)) return asScale(dataset, variable.dimensions[0], variable.scaleName ?? baseName(path));
    return {
      ...dataset,
      path: dimensionPaths.has(path) ? childPath(parentPath(path), CLASH_PREFIX + baseName(path)) : path,
      scales: variable.dimensions.map((dimension) => [pathOf(dimension)]),
    };
  };
  const bare = dimensions.filter((dimension) => !dimension.present && !coordinates.has(dimension));
  return withScaleAttributes([...bare.map(placeholderOf), ...variables.map(datasetOf)]);
}

function fileOf(model: NetcdfModel, classic: boolean, present?: OutGroup[]): Hdf5Content {
  const marks = [
    terminatedText("_NCProperties", "version=2,isopleth=1"),
    ...(classic ? [int32Scalar("_nc3_strict", 1)] : []),
  ];
  const groups = model.groups
    .map(withStoredAttributes)
    .map((group) => (group.path === ROOT ? { ...group, attributes: [...group.attributes, ...marks] } : group));
  return { groups, datasets: datasetsOf(model), types: model.types.map(withStoredAttributes), links: [], present };
}

/** `present` has the groups of a file that is added to. */
export const netcdf4Writer =
  (classic: boolean, present?: OutGroup[]): Writer =>
  async (content, options) => {
    const refusals = new Refusals(classic ? "NetCDF-4 classic" : "NetCDF-4", content);
    const plain = await netcdfModel(content, { allIntegers: !classic, enhanced: !classic }, options, refusals, present);
    refusals.throwIfAny();
    const scales = new Set(
      content.datasets.filter(({ attributes }) => attributes.some(isScaleMark)).map(({ path }) => path),
    );
    const groups = plain.groups.map((group) => ({
      ...withoutMarks(group),
      dimensions: plain.dimensions.filter((dimension) => dimension.group === group.path),
    }));
    const variables = plain.variables.map((variable) => ({
      ...withReservedNamesFreed(withoutMarks(variable), scales.has(variable.path)),
      dims: variable.dimensions,
    }));
    const model = withTypesDefined({ ...plain, groups, variables }, content);
    const sent = {
      format: NETCDF4,
      groups,
      types: model.types,
      datasets: model.variables,
      appended: present !== undefined,
    };
    return (path) =>
      writeVerified(path, sent, options, (recorded, writing) =>
        writeHdf5File(path, fileOf({ ...model, variables: recorded }, classic, present), writing),
      );
  };
