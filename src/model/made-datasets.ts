import { ancestorsOf, baseName, parentPath } from "./path.ts";
import { checkSelection, countsOf, forEachPosition, product, type Selection } from "./selection.ts";
import { type Dataset, forwardingTo, type Group, type Source } from "./source.ts";
import { allocateLike, type NumericArray, type Value, type Values } from "./values.ts";

/** A dataset that no file holds as it is. */
export interface MadeDataset {
  dataset: Dataset;
  read(selection: Selection, signal?: AbortSignal): Promise<Values>;
}

export function madeDataset(
  path: string,
  dims: { name?: string; size: number }[],
  facts: Pick<Dataset, "type" | "attributes">,
  read: MadeDataset["read"],
): MadeDataset {
  const [shape, named] = [dims.map(({ size }) => size), dims.map(({ name }) => (name ? { name } : {}))];
  return {
    dataset: { kind: "dataset", path, name: baseName(path), shape, dims: named, encodings: [], ...facts },
    read,
  };
}

/** The selected elements of a row-major array. */
export function selectedFrom(values: NumericArray, shape: number[], selection: Selection): Values {
  const selected = allocateLike(values, product(countsOf(selection)));
  forEachPosition(selection, shape, (position, ordinal) => {
    (selected as Value[])[ordinal] = values[position];
  });
  return selected;
}

/** The same open file with more datasets, which stand in for any of their paths. Groups list them only if `listed`. */
export function withMadeDatasets(source: Source, datasets: MadeDataset[], listed: boolean): Source {
  const made = new Map(datasets.map((one) => [one.dataset.path, one]));
  const paths = [...made.keys()];
  const newGroups = paths.flatMap(ancestorsOf).filter((path) => !source.entry(path));
  const groups = new Map<string, Group>(
    newGroups.map((path) => [path, { kind: "group", path, name: baseName(path), attributes: [], dimensions: [] }]),
  );
  const nodeAt = (path: string): Dataset | Group | undefined => made.get(path)?.dataset ?? groups.get(path);
  const addedTo = (group: string): string[] =>
    [...groups.keys(), ...paths].filter((path) => parentPath(path) === group);
  return forwardingTo(source, {
    children(path) {
      if (groups.has(path)) return addedTo(path);
      return listed ? [...new Set([...source.children(path), ...addedTo(path)])] : source.children(path);
    },
    entry: (path) => nodeAt(path) ?? source.entry(path),
    describe: (path) => nodeAt(path) ?? source.describe(path),
    async read(path, selection, options) {
      const one = made.get(path);
      if (!one) return source.read(path, selection, options);
      checkSelection(selection, one.dataset.shape ?? []);
      return one.read(selection, options?.signal);
    },
    written: async (path, ...rest) => (made.has(path) ? undefined : source.written?.(path, ...rest)),
  });
}
