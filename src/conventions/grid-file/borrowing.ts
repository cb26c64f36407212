import { unlessFaulty } from "../../model/errors.ts";
import { parentPath } from "../../model/path.ts";
import { type Dataset, findDataset, forwardingTo, type Source } from "../../model/source.ts";
import { roleOfDataset } from "./dimensions.ts";

const NAMES_TIMES = /^x?times?(_|$)/i;

/** A grid's time is that of its making, and its axes are of no use along dimensions that the data has in other sizes. */
function mayBeLent(data: Source, dataset: Dataset): boolean {
  const { path, name, shape } = dataset;
  if (roleOfDataset(dataset) === "time" || NAMES_TIMES.test(name)) return false;
  const group = data.entry(parentPath(path)) && unlessFaulty(() => data.describe(parentPath(path)));
  const namesake = group?.kind === "group" ? group.dimensions.find((dimension) => dimension.name === name) : undefined;
  return !namesake || namesake.size === shape?.[0];
}

/**
 * The data file, which also answers for what only its grid file has: depths, masks, a grid mapping. Its groups do not
 * list those, so they are found by name and never by a search.
 */
export function borrowing(data: Source, grid: Source): Source {
  const holderOf = (path: string): Source => {
    if (data.entry(path)) return data;
    const dataset = findDataset(grid, path);
    return (dataset ? mayBeLent(data, dataset) : unlessFaulty(() => grid.entry(path))) ? grid : data;
  };
  return forwardingTo(data, {
    children: (path) => holderOf(path).children(path),
    entry(path) {
      const holder = holderOf(path);
      const entry = holder.entry(path);
      // The two files number their objects alike, which would make them look linked.
      return entry && holder === grid ? { ...entry, identity: undefined } : entry;
    },
    describe: (path) => holderOf(path).describe(path),
    read: (path, ...rest) => holderOf(path).read(path, ...rest),
    written: async (path, ...rest) => holderOf(path).written?.(path, ...rest),
  });
}
