// The datasets that tie the samples of a ragged array to their features.

import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import { ancestorsOf } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { remembered } from "../variable/remembered.ts";
import type { Neighbours } from "./neighbours.ts";

/** Counts for each instance, or an instance's index for each member. */
export interface Tie {
  dataset: Dataset;
  by: "counts" | "indices";
  /** The names of the two dimensions. */
  members: string;
  instances: string;
}

const MARKS = ["sample_dimension", "instance_dimension", "cf_role"];

/** Those of a group's datasets that count, index or name features. */
export function markedBeside(neighbours: Neighbours): Dataset[] {
  const { source, group, dataset } = neighbours;
  if (!dataset.dims.some(({ name }) => name)) return [];
  return remembered(source, `datasets of features in ${group}`, () =>
    [dataset.path, ...neighbours.members(group)]
      .flatMap((path) => findDataset(source, path) ?? [])
      .filter((other) => textOf(other, ...MARKS)),
  );
}

export function tiesBeside(neighbours: Neighbours): Tie[] {
  return markedBeside(neighbours).flatMap((dataset): Tie[] => {
    const along = dataset.shape?.length === 1 && dataset.dims[0].name;
    const [members, instances] = [textOf(dataset, "sample_dimension"), textOf(dataset, "instance_dimension")];
    if (along && members) return [{ dataset, by: "counts", members, instances: along }];
    return along && instances ? [{ dataset, by: "indices", members: along, instances }] : [];
  });
}

/** From a dataset's samples to their features, and from profiles on to their stations or tracks. */
export function chainOf(neighbours: Neighbours, { dims }: Dataset): Tie[] {
  const ties = tiesBeside(neighbours);
  const first = ties.find(({ members }) => members === dims[0]?.name);
  const second = ties.find((tie) => tie !== first && tie.members === first?.instances);
  return [first, second].filter((tie) => tie !== undefined);
}

/** It describes the dataset's features, or their samples, along another dimension than the dataset's. */
export function describesFeatures(neighbours: Neighbours, other: Dataset): boolean {
  const instances = chainOf(neighbours, neighbours.dataset).map((tie) => tie.instances);
  return instances.includes(other.dims[0]?.name ?? "") || instances.includes(chainOf(neighbours, other)[0]?.instances);
}

export function sizeOfDimension(neighbours: Neighbours, name: string): number | undefined {
  const { source, dataset, group } = neighbours;
  for (const path of ancestorsOf(dataset.path).toReversed()) {
    const node = unlessFaulty(() => source.describe(path));
    const declared = node?.kind === "group" && node.dimensions.find((dimension) => dimension.name === name);
    if (declared) return declared.size;
  }
  const users = neighbours.members(group).flatMap((path) => findDataset(source, path) ?? []);
  return [dataset, ...users].find(({ dims }) => dims[0]?.name === name)?.shape?.[0];
}
