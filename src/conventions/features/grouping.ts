// Which samples of a ragged array belong to which feature.

import type { Address } from "../../model/address.ts";
import { DataError } from "../../model/errors.ts";
import type { RaggedLink } from "../../model/recipe.ts";
import { slabsOf, whole } from "../../model/selection.ts";
import type { Source } from "../../model/source.ts";
import type { FloatArray } from "../../model/values.ts";
import { rememberedRead } from "../variable/remembered.ts";
import type { Variable } from "../variable/variable.ts";

const MAX_MEMBERS = 2 ** 27;
const NAMES_AT_ONCE = 2 ** 16;
/** Times are shared where, on average, so many features have each, and such a share of all features. */
const MIN_SHARING = 1.5;
const MIN_SHARE = 1 / 16;

export interface Opener {
  source: Source;
  open(address: Address): Promise<Variable>;
}

/** Members in a table, with a row for each instance. */
export interface Grouping {
  /** Each member's instance; -1 for storage that is not in use. */
  owners: Int32Array;
  /** The members, instance by instance; `starts` says where each instance's begin. */
  order: Int32Array;
  starts: Int32Array;
  width: number;
  /** Where the columns are times that the instances share: those, and each member's column. */
  shared?: { times: Float64Array; columns: Int32Array };
}

function ownersByCounts(counts: FloatArray, { path, members }: RaggedLink): Int32Array {
  const owners = new Int32Array(members).fill(-1);
  let end = 0;
  for (const [instance, stored] of counts.entries()) {
    const count = stored || 0;
    if (count < 0 || !Number.isInteger(count))
      throw new DataError(`${path} has the count ${count} at index ${instance}`);
    owners.fill(instance, end, end + count);
    end += count;
  }
  if (end > members) throw new DataError(`${path} counts ${end} samples, but there are only ${members}`);
  return owners;
}

function ownersByIndices(indices: FloatArray, { path, instances }: RaggedLink): Int32Array {
  const owners = new Int32Array(indices.length);
  for (let member = 0; member < owners.length; member++) {
    const index = indices[member];
    if (index < 0 || index >= instances || index % 1)
      throw new DataError(`${path} has ${index} at index ${member}, but its ${instances} features count from 0`);
    owners[member] = Number.isNaN(index) ? -1 : index;
  }
  return owners;
}

/** Instances are numbered as their names first appear. */
async function ownersByNames(names: Variable, { members }: RaggedLink): Promise<Int32Array> {
  const owners = new Int32Array(members);
  const known = new Map<string, number>();
  const letters = names.quantity.shape.slice(1).map(whole);
  for (const [rows] of slabsOf([members], NAMES_AT_ONCE)) {
    const stored = (await names.storedValues([rows, ...letters])) as unknown[];
    const width = stored.length / rows.count;
    for (let row = 0; row < rows.count; row++) {
      const name = String(width === 1 ? stored[row] : stored.slice(row * width, (row + 1) * width));
      if (!known.has(name)) known.set(name, known.size);
      owners[rows.start + row] = known.get(name) as number;
    }
  }
  return owners;
}

function groupedBy(owners: Int32Array, instances: number): Grouping {
  const starts = new Int32Array(instances + 1);
  for (let member = 0; member < owners.length; member++) if (owners[member] >= 0) starts[owners[member] + 1]++;
  const width = starts.reduce((most, count) => Math.max(most, count), 0);
  for (let instance = 0; instance < instances; instance++) starts[instance + 1] += starts[instance];
  const [order, next] = [new Int32Array(starts[instances]), starts.slice()];
  for (let member = 0; member < owners.length; member++)
    if (owners[member] >= 0) order[next[owners[member]]++] = member;
  return { owners, order, starts, width };
}

/** With a column for each time, unless the instances have times of their own, or one has a time twice. */
function bySharedTimes(grouping: Grouping, stored: FloatArray): Grouping {
  const { owners, starts } = grouping;
  const inUse = starts.filter((start, instance) => starts[instance + 1] > start).length;
  const most = Math.min(2 ** 23, grouping.order.length / Math.min(inUse, Math.max(MIN_SHARING, MIN_SHARE * inUse)));
  const columnOf = new Map<number, number>();
  for (const member of grouping.order)
    if (Number.isNaN(stored[member]) || columnOf.set(stored[member], 0).size > most) return grouping;
  const times = Float64Array.from(columnOf.keys()).sort();
  for (const [column, time] of times.entries()) columnOf.set(time, column);
  const columns = owners.map((_, member) => columnOf.get(stored[member]) ?? -1);
  const order = grouping.order.slice();
  const rises = (row: Int32Array): boolean => row.every((member, i) => !i || columns[member] > columns[row[i - 1]]);
  for (let instance = 0; instance + 1 < starts.length; instance++) {
    const row = order.subarray(starts[instance], starts[instance + 1]);
    if (!rises(row) && !rises(row.sort((a, b) => columns[a] - columns[b]))) return grouping;
  }
  return { owners, order, starts, width: times.length, shared: { times, columns } };
}

async function readGrouping({ open }: Opener, link: RaggedLink): Promise<Grouping> {
  const { path, by, members, instances, time } = link;
  if (Math.max(members, instances) > MAX_MEMBERS)
    throw new DataError(`${path} ties more than ${MAX_MEMBERS} samples or features, which is the limit`);
  const variable = await open({ path });
  if (by === "names") return groupedBy(await ownersByNames(variable, link), instances);
  const owners = (by === "counts" ? ownersByCounts : ownersByIndices)(await variable.numbers(), link);
  const grouping = groupedBy(owners, instances);
  return time ? bySharedTimes(grouping, await (await open({ path: time })).numbers()) : grouping;
}

/** Counts or indices that cannot be true are a `DataError`. */
export function groupingOf(opener: Opener, link: RaggedLink): Promise<Grouping> {
  const { source } = opener;
  const key = `grouping by ${link.path} and ${link.time} without ${source.ignored ?? []}`;
  return rememberedRead(source, key, () => readGrouping(opener, link));
}

/** The member in a cell of the table, or -1. */
export function memberAt({ order, starts, shared }: Grouping, instance: number, column: number): number {
  if (instance < 0) return -1;
  let [low, high] = [starts[instance], starts[instance + 1]];
  if (!shared) return low + column < high ? order[low + column] : -1;
  while (low < high) {
    const middle = (low + high) >> 1;
    const found = shared.columns[order[middle]];
    if (found === column) return order[middle];
    if (found < column) low = middle + 1;
    else high = middle;
  }
  return -1;
}
