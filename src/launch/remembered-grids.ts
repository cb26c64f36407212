// The grid files that the user chose, kept for data files like the one that each was chosen for.

import { basename, dirname } from "node:path";
import { z } from "zod";
import { type Extents, extentsSchema } from "./messages.ts";

const MAX_REMEMBERED = 100;

export const rememberedGridSchema = z.looseObject({
  grid: z.string(),
  /** The data's dimensions that the grid runs along. */
  dims: extentsSchema.min(1),
  /** Of the data file. */
  folder: z.string(),
  /** The numbers that the names of both files had. They tie a swath to the positions of its own granule. */
  stamps: z.array(z.string()),
});

export type RememberedGrid = z.infer<typeof rememberedGridSchema>;

const stampsOf = (path: string): string[] => basename(path).match(/\d{4,}/g) ?? [];

export const sharedStamps = (a: string, b: string): string[] =>
  stampsOf(a).filter((stamp) => stampsOf(b).includes(stamp));

export const runsAlong = ({ dims }: RememberedGrid, all: Extents): boolean =>
  dims.every(({ name, size }) => all.some((dim) => dim.size === size && (name === undefined || dim.name === name)));

/** The number of a mesh's cells is nearly its own. Rows and columns are not, so those count only within a folder. */
function serves(entry: RememberedGrid, path: string, dims: Extents): boolean {
  const isOfMesh = entry.dims.length === 1 && entry.dims[0].name !== undefined;
  return (
    entry.grid !== path &&
    runsAlong(entry, dims) &&
    (isOfMesh || entry.folder === dirname(path)) &&
    entry.stamps.every((stamp) => stampsOf(path).includes(stamp))
  );
}

/** For a dataset with `dims` in the file at `path`: the latest choice in its folder, else the latest. */
export function recalled(entries: RememberedGrid[], path: string, dims: Extents): RememberedGrid | undefined {
  const serving = entries.filter((entry) => serves(entry, path, dims));
  return serving.find(({ folder }) => folder === dirname(path)) ?? serving[0];
}

export function withRemembered(entries: RememberedGrid[], path: string, dims: Extents, grid: string): RememberedGrid[] {
  const folder = dirname(path);
  const others = entries.filter((entry) => entry.folder !== folder || !serves(entry, path, dims));
  return [{ grid, dims, folder, stamps: sharedStamps(path, grid) }, ...others].slice(0, MAX_REMEMBERED);
}

/** Without the choices that would give the file at `path` this grid. */
export const withForgotten = (entries: RememberedGrid[], path: string, grid: string): RememberedGrid[] =>
  entries.filter((entry) => entry.grid !== grid || !serves(entry, path, entry.dims));
