// The files beside a data file that may hold its grid. None is opened here.

import { opendir, stat } from "node:fs/promises";
import { basename, dirname, extname, join } from "node:path";
import { FILE_TYPES } from "./file-types.ts";
import { sharedStamps } from "./remembered-grids.ts";
import { isViewFile } from "./view-file.ts";

const MAX_LISTED = 20_000;
const MAX_NEIGHBOURS = 32;
const EXTENSIONS = new Set([...FILE_TYPES.flatMap(({ extensions }) => extensions), "hdf", "ug"]);
const NAMED_AS_GRID =
  /gr(i?)d(?![_-]?[TUVW]\b)|mesh|geo|static|domain|coord|scrip|init|\.ug$|^G[A-Z]{4}_|^[A-Z\d]{3}03/i;

const withoutNumbers = (path: string): string => basename(path).replace(/\d+/g, "");

/** Other files of the data's own series come last. */
function promiseOf(other: string, path: string): number {
  if (withoutNumbers(other) === withoutNumbers(path)) return -1;
  return (NAMED_AS_GRID.test(basename(other)) ? 100 : 0) + sharedStamps(path, other).length;
}

async function namesIn(folder: string): Promise<string[]> {
  const names: string[] = [];
  for await (const { name } of await opendir(folder)) if (names.push(name) >= MAX_LISTED) break;
  return names;
}

/** The likeliest first. Unless `thorough`, only those that are named like grids. */
export async function gridNeighbours(path: string, thorough: boolean): Promise<string[]> {
  const folder = dirname(path);
  const mayHoldGrid = (name: string): boolean =>
    NAMED_AS_GRID.test(name) ? !extname(name) || isData(name) : thorough && isData(name);
  // A folder that cannot be listed has nothing to offer, and the user can still choose.
  const names = await namesIn(folder).catch(() => []);
  const likeliest = names
    .filter((name) => name !== basename(path) && mayHoldGrid(name))
    .sort()
    .map((name) => ({ other: join(folder, name), promise: promiseOf(name, path) }))
    .sort((a, b) => b.promise - a.promise)
    .slice(0, MAX_NEIGHBOURS);
  const stats = await Promise.all(likeliest.map(({ other }) => stat(other).catch(() => undefined)));
  return likeliest.filter((_, at) => stats[at]?.isFile()).map(({ other }) => other);
}

const isData = (name: string): boolean => EXTENSIONS.has(extname(name).slice(1).toLowerCase()) && !isViewFile(name);
