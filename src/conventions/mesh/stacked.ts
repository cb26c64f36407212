// Tools that join files along time repeat the arrays of their mesh for each step.

import type { Address } from "../../model/address.ts";
import { textOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { DataError } from "../../model/errors.ts";
import { single } from "../../model/selection.ts";
import { type Dataset, type Entry, findDataset, forwardingTo, type Source } from "../../model/source.ts";
import { listOf } from "../../model/values.ts";
import { Neighbours } from "../core/neighbours.ts";
import { remembered, rememberedRead } from "../variable/remembered.ts";
import { meshGroupOf } from "./mesh-group.ts";

const TABLE_NAMES = /^(verticesOnCell|nv|ele(ment)?)$/;
/** Entries along each dimension, at the most, by which two steps are compared. */
const COMPARED = 4096;

const isStacked = (dataset: Dataset | undefined, time: string): dataset is Dataset => dataset?.dims[0]?.name === time;

/** The name of the field's first dimension, if that is a time which a mesh beside it has gained too. */
export function stackingTime(neighbours: Neighbours): string | undefined {
  const time = neighbours.dataset.dims[0]?.name;
  if (!time || !/time/i.test(time) || neighbours.shape.length < 2) return undefined;
  const stacked = meshGroupOf(neighbours).members(
    `meshes along ${time}`,
    ({ name, shape }) => shape?.length === 1 || (shape?.length === 3 && TABLE_NAMES.test(name)),
    (other) => isStacked(other, time) && (other.shape?.length === 3 || textOf(other, "cf_role") === "mesh_topology"),
  );
  return stacked.length ? time : undefined;
}

/** The same file, in which each dataset along `time` is only its first step. */
export function atFirstStep({ source, dataset, shape, open }: Neighbours, time: string): Neighbours {
  const isCut = (path: string): boolean => isStacked(findDataset(source, path), time);
  const cut = <T extends Entry>(node: T): T => {
    if (node.kind !== "dataset" || !isCut(node.path)) return node;
    const { dims, chunks } = node as Partial<Dataset>;
    return { ...node, shape: node.shape?.slice(1), ...(dims && { dims: dims.slice(1), chunks: chunks?.slice(1) }) };
  };
  const first: Source = forwardingTo(source, {
    // What is remembered of the file's shapes does not hold for these.
    summary: remembered(source, `first step along ${time}`, () => ({ ...source.summary })),
    entry(path) {
      const entry = source.entry(path);
      return entry && cut(entry);
    },
    describe: (path) => cut(source.describe(path)),
    read: (path, selection, options) => source.read(path, isCut(path) ? [single(0), ...selection] : selection, options),
  });
  const openFirst = ({ path, index }: Address): ReturnType<typeof open> =>
    open({ path, index: isCut(path) ? ["0", index ?? []].flat().join() : index });
  return new Neighbours(first, dataset, shape, openFirst);
}

async function changes(source: Source, { path, shape }: Dataset): Promise<boolean> {
  const [steps, ...sizes] = shape ?? [];
  const sample = sizes.map((size) => {
    const step = Math.ceil(size / COMPARED) || 1;
    return { start: 0, count: Math.ceil(size / step), step };
  });
  const seen = new Set<string>();
  for (const at of new Set([0, Math.floor(steps / 2), steps - 1]))
    seen.add(String(listOf(await source.read(path, [single(at), ...sample]))));
  return seen.size > 1;
}

/** Throws if one of a mesh's arrays differs among the first, the middle and the last step. */
export async function checkStepsAgree(source: Source, paths: readonly string[], time: string): Promise<void> {
  for (const path of paths) {
    const dataset = findDataset(source, path);
    if (!isStacked(dataset, time) || !isNumeric(dataset.type)) continue;
    if (await rememberedRead(source, `${path} changes`, () => changes(source, dataset)))
      throw new DataError(`${path} changes along ${time}`);
  }
}
