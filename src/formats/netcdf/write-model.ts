// What the writers of all NetCDF variants share: variables with their dimensions.
import { ancestorsOf, baseName, childPath } from "../../model/path.ts";
import type { NamedDimension } from "../../model/source.ts";
import type { Content, OutDataset, OutGroup, OutType, WriteOptions } from "../write/content.ts";
import { type Refusals, refuseGroups, withLinksCopied } from "../write/content.ts";
import { fitsNameLimit, isValidName } from "./names.ts";
import type { NetcdfAbilities } from "./write-types.ts";
import { NetcdfFitter } from "./write-types.ts";

export interface DefinedDimension extends NamedDimension {
  group: string;
  /** It is in the file already. */
  present?: boolean;
}

export interface NetcdfVariable extends OutDataset {
  dimensions: DefinedDimension[];
  /** The NAME that a coordinate had as HDF5's dimension scale. */
  scaleName?: string;
}

export interface NetcdfModel {
  groups: OutGroup[];
  dimensions: DefinedDimension[];
  variables: NetcdfVariable[];
  /** The named types of the input. */
  types: OutType[];
}

/** A dimension is shared by name and size. One without a name is called after its size. None may have a `reserved` path. */
function defineDimensions(
  dataset: OutDataset,
  declaring: OutGroup[],
  defined: DefinedDimension[],
  reserved: Set<string>,
): DefinedDimension[] {
  const scopes = ancestorsOf(dataset.path).reverse();
  const used: DefinedDimension[] = [];
  for (const [dim, size] of dataset.shape.entries()) {
    const { name: given, unlimited = false } = dataset.dims[dim];
    const base = given && isValidName(given) ? given.trimEnd() : `dim_${size}`;
    for (let attempt = 1; used.length === dim; attempt++) {
      const name = attempt > 1 ? `${base}_${attempt}` : base;
      const declarers = declaring.filter(({ dimensions }) => dimensions.some((stated) => stated.name === name));
      const homes = new Set(declarers.map(({ path }) => path));
      const home = scopes.find((scope) => homes.has(scope)) ?? scopes[0];
      if (reserved.has(childPath(home, name))) continue;
      const known = defined.find((dimension) => dimension.name === name && dimension.group === home);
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
  const fitter = new NetcdfFitter(content, abilities, refusals);
  const groups = content.groups.map((group) => ({ ...group, attributes: fitter.attributes(group) }));
  for (const { path } of groups) if (!fitsNameLimit(baseName(path))) refusals.add(path, "a name that is too long");
  const types = (content.types ?? []).flatMap((named) => fitter.namedType(named));
  const reserved = new Set([...present, ...groups, ...types].map(({ path }) => path));
  const paths = new Set(reserved);
  const dimensions: DefinedDimension[] = present.flatMap(({ path, dimensions }) =>
    dimensions.map((dimension) => ({ ...dimension, group: path, present: true })),
  );
  const declaring = [...present, ...groups].filter((group) => group.dimensions.length);
  const variables: NetcdfVariable[] = [];
  for (const original of withLinksCopied(content, refusals)) {
    const dataset = await fitter.variable(original, options);
    if (paths.has(dataset.path)) refusals.add(dataset.path, "two names that differ only in blanks at their end");
    paths.add(dataset.path);
    variables.push({
      ...dataset,
      dimensions: defineDimensions(dataset, declaring, dimensions, reserved),
    });
  }
  for (const { path, dimensions: stated } of groups)
    for (const dimension of stated)
      if (content.whole && !dimensions.some(({ group, name }) => group === path && name === dimension.name))
        dimensions.push({ ...dimension, group: path });
  // NetCDF knows an unlimited dimension by its size of 0.
  for (const dimension of dimensions) dimension.unlimited ||= !dimension.size;
  if (!abilities.enhanced) {
    // The classic model has one unlimited dimension, which comes first. Others become fixed.
    const first = dimensions.filter(
      (dimension) =>
        (dimension.unlimited || !dimension.size) &&
        variables.every((variable) => variable.dimensions.lastIndexOf(dimension) <= 0),
    );
    const record =
      dimensions.find(({ present, unlimited }) => present && unlimited) ?? first.find(({ size }) => !size) ?? first[0];
    for (const dimension of dimensions) dimension.unlimited = dimension === record;
    for (const { name, size, unlimited } of dimensions)
      if (!size && !unlimited) refusals.add(`the dimension ${name}`, "empty, and not the one unlimited dimension");
  }
  return { groups, dimensions, variables, types };
}
