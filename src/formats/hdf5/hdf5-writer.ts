import { ancestorsOf, baseName, childPath } from "../../model/path.ts";
import type { Attribute } from "../../model/source.ts";
import type { Value } from "../../model/values.ts";
import { listOf } from "../../model/values.ts";
import type { Content, OutDataset, OutGroup, Writer } from "../write/content.ts";
import { Refusals } from "../write/content.ts";
import { asStrings, withTimeAsNumber } from "../write/retype.ts";
import { writeVerified } from "../write/verify.ts";
import { firstNames } from "./first-names.ts";
import { HDF5 } from "./format.ts";
import { isScaleMark, SCALE_LISTS, terminatedText, withScaleAttributes } from "./scale-attributes.ts";
import { TypeFitter } from "./type-fitter.ts";
import type { Hdf5Dataset } from "./write-file.ts";
import { statedFill, writeHdf5File } from "./write-file.ts";

const listNamed = ({ attributes }: OutDataset, wanted: string): Value[] =>
  listOf(attributes.find(({ name }) => name === wanted)?.values ?? []);

/** It comes from HDF5, and says itself what is a scale and what a label. */
const statesScales = ({ attributes }: OutDataset): boolean =>
  attributes.some((attribute) => isScaleMark(attribute) || SCALE_LISTS.includes(attribute.name));

/** The library reads a scale's CLASS and NAME as its own. */
const barsScale = (attribute: Attribute): boolean =>
  attribute.name === "CLASS" ? !isScaleMark(attribute) : attribute.name === "NAME" && attribute.type.class !== "string";

/** For each dataset and each of its dimensions, the scales to attach. */
function scaleFinder({ datasets, links, shared = [] }: Content): (dataset: OutDataset) => string[][] {
  const byPath = new Map(datasets.map((dataset) => [dataset.path, dataset]));
  const inFile = new Set(shared);
  const firstName = firstNames(links);
  const isMarked = (path: string): boolean =>
    inFile.has(path) || Boolean(byPath.get(path)?.attributes.some(isScaleMark));
  const isCoordinate = (path: string, size: number): boolean => {
    const scale = byPath.get(path);
    if (!scale) return inFile.has(path);
    return scale.type.class !== "char" && String(scale.shape) === String(size) && !scale.attributes.some(barsScale);
  };
  return (dataset) =>
    dataset.dims.map(({ name, scale }, dim) => {
      const stated = (listNamed(dataset, "DIMENSION_LIST") as Value[][]).find((list) => list?.[0] === scale);
      if (stated) return stated.map(String).map(firstName).filter(isMarked);
      const groups = name && !statesScales(dataset) ? ancestorsOf(dataset.path).reverse() : [];
      const candidates = [...(scale ? [scale] : []), ...groups.map((group) => childPath(group, name ?? ""))];
      return candidates
        .map(firstName)
        .filter((path) => path !== dataset.path && isCoordinate(path, dataset.shape[dim]))
        .slice(0, 1);
    });
}

/** A dimension's name is a label, unless its scale gives it. */
function labelsOf(dataset: OutDataset, scales: string[][]): (string | undefined)[] {
  const stated = listNamed(dataset, "DIMENSION_LABELS");
  return dataset.dims.map(({ name }, dim) => {
    const isImplied = name === baseName(scales[dim]?.[0] ?? "");
    return stated.includes(name ?? null) || !isImplied ? name : undefined;
  });
}

async function datasetsOf(content: Content, fitter: TypeFitter): Promise<Hdf5Dataset[]> {
  const firstName = firstNames(content.links);
  // What lies beyond a hard link to a group is written under the group's first name.
  const distinct = content.datasets.filter(({ path }) => firstName(path) === path);
  const given = distinct.map((dataset) => asStrings(withTimeAsNumber(dataset)));
  const attached = given.map(scaleFinder(content));
  const used = new Set(attached.flat(2));
  const datasets: Hdf5Dataset[] = [];
  for (const [i, original] of given.entries()) {
    const dataset = await fitter.dataset(original);
    const { path, attributes, dims } = dataset;
    const wasScale = original.attributes.some(isScaleMark);
    const isScale = wasScale || used.has(path);
    // A scale cannot have scales.
    const scales = isScale ? [] : attached[i];
    const labels = labelsOf(original, scales);
    const needsName = isScale && !wasScale && !attributes.some(({ name }) => name === "NAME");
    datasets.push({
      ...dataset,
      attributes: needsName ? [terminatedText("NAME", baseName(path)), ...attributes] : attributes,
      dims: dims.map(({ unlimited }, dim) => ({
        name: labels[dim]?.trim(),
        unlimited: unlimited || undefined,
      })),
      fill: statedFill(dataset),
      isScale,
      scales,
      labels,
    });
  }
  return datasets;
}

/** `present` has the groups of a file that is added to. */
export const hdf5Writer =
  (present?: OutGroup[]): Writer =>
  async (content, options) => {
    const refusals = new Refusals("HDF5", content);
    const fitter = new TypeFitter(content, options, refusals);
    const types = await fitter.types(content.types ?? []);
    const datasets = await datasetsOf(content, fitter);
    const groups: OutGroup[] = [];
    for (const group of content.groups)
      groups.push({ path: group.path, dimensions: [], attributes: await fitter.attributes(group) });
    refusals.throwIfAny();
    // Scales on every array, with ordered attributes at the root, would make an HDF5 file pass for an early NetCDF-4 one.
    const unorderedRoot = datasets.some(({ isScale }) => isScale);
    const file = { groups, types, links: content.links, referred: [...fitter.referred], unorderedRoot, present };
    const sent = {
      ...file,
      datasets: withScaleAttributes(datasets),
      format: HDF5,
      // These lists may read back with another name of the same object.
      bookkeeping: content.links.some(({ link }) => link.type === "hard") ? ["DIMENSION_LIST", "REFERENCE_LIST"] : [],
      appended: present !== undefined,
    };
    return (path) =>
      writeVerified(path, sent, options, (recorded, writing) =>
        writeHdf5File(path, { ...file, datasets: recorded }, writing),
      );
  };
