import { forwardingTo, type Source } from "../model/source.ts";

function once<T>(find: (path: string) => T): (path: string) => T {
  const known = new Map<string, T>();
  return (path) => {
    if (!known.has(path)) known.set(path, find(path));
    return known.get(path) as T;
  };
}

/**
 * The same open file, which describes each node only once: the conventions of each dataset look at all its neighbours.
 * That takes much memory, so it lasts for one conversion, and not while the file is open.
 */
export function describingOnce(source: Source, ignored = source.ignored): Source {
  return forwardingTo(source, {
    ignored,
    children: once((path) => source.children(path)),
    entry: once((path) => source.entry(path)),
    describe: once((path) => source.describe(path)),
  });
}
