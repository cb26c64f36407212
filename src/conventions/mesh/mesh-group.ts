import type { Address } from "../../model/address.ts";
import { textOf, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { DataError, unlessFaulty } from "../../model/errors.ts";
import { ancestorsOf, childPath, parentPath, resolvePath } from "../../model/path.ts";
import { batched, type Dataset, type DatasetEntry, findDataset, type Source } from "../../model/source.ts";
import { Neighbours } from "../core/neighbours.ts";
import { remembered } from "../variable/remembered.ts";
import type { Variable } from "../variable/variable.ts";

/** In a larger group, only the meshes that a field names, or that have a model's own names, are found. */
const MAX_SEARCHED_MEMBERS = 2000;

/** A group in which meshes are sought. */
export class MeshGroup {
  constructor(
    readonly source: Source,
    readonly open: (address: Address) => Promise<Variable>,
    readonly path: string,
    /** The dataset whose mesh is sought. It may be the only one that names the grid mapping. */
    readonly field?: Dataset,
  ) {}

  /** The first of `names` that is an array of numbers with `rank` dimensions. */
  array(rank: number, ...names: string[]): Dataset | undefined {
    return names
      .map((name) => findDataset(this.source, childPath(this.path, name)))
      .find((found) => found?.shape?.length === rank && isNumeric(found.type));
  }

  /** Two such arrays of one shape. */
  pair(rank: number, xName: string, yName: string): [Dataset, Dataset] | undefined {
    const x = this.array(rank, xName);
    const y = x && this.array(rank, yName);
    return y && String(x.shape) === String(y.shape) ? [x, y] : undefined;
  }

  /** The members that pass both tests, of which the first is the cheap one. `kind` names the result in memory. */
  members(kind: string, mayBe: (entry: DatasetEntry) => boolean, is: (dataset: Dataset) => boolean): Dataset[] {
    const { source } = this;
    const passes = (path: string): boolean => {
      const entry = unlessFaulty(() => source.entry(path));
      const dataset = entry?.kind === "dataset" && mayBe(entry) ? findDataset(source, path) : undefined;
      return dataset !== undefined && is(dataset);
    };
    const paths = remembered(source, `${kind} in ${this.path}`, () => {
      const all = unlessFaulty(() => source.children(this.path)) ?? [];
      return all.length > MAX_SEARCHED_MEMBERS ? [] : batched(source, () => all.filter(passes));
    });
    return paths.flatMap((path) => findDataset(source, path) ?? []);
  }

  /** What `name` means in an attribute of `owner`. */
  resolve(owner: Dataset, name: string): Dataset | undefined {
    return ancestorsOf(owner.path)
      .reverse()
      .map((group) => findDataset(this.source, resolvePath(group, name)))
      .find(Boolean);
  }

  /** Those of the datasets that an attribute lists which are in the file. */
  listed(owner: Dataset, attribute: string): Dataset[] {
    const names = textsOf(owner, attribute).flatMap((text) => text.split(/[\s,]+/).filter(Boolean));
    return names.flatMap((name) => this.resolve(owner, name) ?? []);
  }

  /** The dataset that an attribute names, which must be there. */
  required(owner: Dataset, attribute: string): Dataset {
    const name = textOf(owner, attribute);
    if (!name) throw new DataError(`${owner.path} has no ${attribute}`);
    const found = this.resolve(owner, name);
    if (!found) throw new DataError(`the ${attribute} of ${owner.path} is ${name}, which is not in the file`);
    return found;
  }

  around(dataset: Dataset): Neighbours {
    return new Neighbours(this.source, dataset, dataset.shape ?? [], this.open);
  }
}

export const meshGroupOf = ({ source, open, dataset }: Neighbours, path = parentPath(dataset.path)): MeshGroup =>
  new MeshGroup(source, open, path, dataset);
