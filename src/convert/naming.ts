// Gives each piece and axis a name of its own in the output, or shares one that a file has already.

import { describeField } from "../conventions/field.ts";
import { DataError, unlessFaulty } from "../model/errors.ts";
import { coordinatePaths } from "../model/field.ts";
import { flatMapInTurn } from "../model/in-turn.ts";
import { ancestorsOf, baseName, childPath, parentPath } from "../model/path.ts";
import type { Dataset, Source } from "../model/source.ts";
import { findDataset } from "../model/source.ts";
import type { Axis, Piece } from "./piece.ts";
import { axisHome, axisName, isAnonymous, keptAxes } from "./piece.ts";
import { spelledAttributes } from "./pointers.ts";
import { likenessOf } from "./sameness.ts";

/** A file that is added to. */
export interface Existing {
  source: Source;
  name: string;
}

export const axesOf = (pieces: Piece[]): Axis[] => [...new Set(pieces.flatMap(keptAxes))];

function freePath(wanted: string, isTaken: (path: string) => boolean): string {
  let path = wanted;
  for (let attempt = 2; isTaken(path); attempt++) path = `${wanted}_${attempt}`;
  return path;
}

/** The size of a dimension that a file has. HDF5 and CDF have only the names that their datasets give. */
function dimensionAt({ source }: Existing, path: string): number | undefined {
  const [parent, name] = [parentPath(path), baseName(path)];
  const group = source.entry(parent) && source.describe(parent);
  if (group?.kind !== "group") return undefined;
  const declared = group.dimensions.find((dimension) => dimension.name === name);
  if (declared) return declared.size;
  const datasets = source.children(parent).flatMap((member) => findDataset(source, member) ?? []);
  return datasets.flatMap(({ dims, shape }) => shape?.filter((_, dim) => dims[dim].name === name) ?? [])[0];
}

const isAxisCoordinate = (piece: Piece): boolean => keptAxes(piece)[0]?.coordinate === piece;

/** The datasets of a group that place others along a dimension. */
async function placingAlong({ source }: Existing, group: string, name: string): Promise<string[]> {
  const runsAlong = (dataset: Dataset | undefined): boolean => dataset?.dims.some((dim) => dim.name === name) ?? false;
  const users = source.entry(group)
    ? source.children(group).filter((path) => runsAlong(findDataset(source, path)))
    : [];
  const paths = await flatMapInTurn(
    users,
    async (path) => (await unlessFaulty(async () => coordinatePaths(await describeField(source, path)))) ?? [],
  );
  return [...new Set(paths)].filter((path) => runsAlong(findDataset(source, path)));
}

/** Marks the pieces that the file has already, and returns the axes that it has. A piece is the same only if all that it rests on is. */
async function share(pieces: Piece[], existing: Existing): Promise<Set<Axis>> {
  for (const piece of pieces.filter(({ out }) => existing.source.entry(out.path))) {
    const { out, stored, needed, asked } = piece;
    const comparable = needed && findDataset(existing.source, out.path);
    const attributes = spelledAttributes(piece, existing.source.summary.format === "CDF");
    const likeness = comparable
      ? await likenessOf(existing.source, { ...out, attributes }, stored?.unwritten)
      : "different";
    piece.shared = likeness === "same";
    if (likeness === "other part" && isAxisCoordinate(piece))
      throw new DataError(
        `${existing.name} has ${out.path} already, with other values, and an axis is not extended; nothing was written`,
      );
    if (!piece.shared && (!needed || asked === "itself"))
      throw new DataError(`${existing.name} has ${out.path} already; nothing was written`);
  }
  const placing = new Map<Axis, string[]>();
  for (const axis of axesOf(pieces))
    if (axis.name && !axis.coordinate) placing.set(axis, await placingAlong(existing, axis.home, axis.name));
  const isShared = (axis: Axis): boolean => {
    const { coordinate, name, home, size, users } = axis;
    if (coordinate) return Boolean(coordinate.shared);
    if (!name) return true;
    const theirs = placing.get(axis) ?? [];
    const ours = users.filter((user) => user.placing && keptAxes(user).includes(axis));
    const agree = theirs.every((path) => users.some(({ out, shared }) => shared && out.path === path));
    return (
      (dimensionAt(existing, childPath(home, name)) ?? size) === size &&
      agree &&
      ours.every((user) => user.shared || user.asked === "itself")
    );
  };
  const restsOnShared = (piece: Piece): boolean =>
    keptAxes(piece).every(isShared) &&
    piece.pointers.every(({ words }) => words.every((word) => word.piece?.shared ?? !word.piece));
  for (let unsettled = true; unsettled; ) {
    const lost = pieces.filter((piece) => piece.shared && !restsOnShared(piece));
    for (const piece of lost) piece.shared = false;
    unsettled = lost.length > 0;
  }
  return new Set(axesOf(pieces).filter(isShared));
}

function namePieces(pieces: Piece[], existing: Existing | undefined): void {
  const [taken, wanted] = [new Set<string>(), new Set(pieces.map(({ out }) => out.path))];
  const rank = ({ asked, referred, shared }: Piece): number => (shared ? 0 : asked || referred ? 1 : 2);
  for (const piece of pieces.toSorted((a, b) => rank(a) - rank(b))) {
    const { out, asked, needed, referred, shared } = piece;
    const isTheirs = (path: string): boolean =>
      existing !== undefined &&
      Boolean(
        existing.source.entry(path) ||
          (asked !== "itself" && isAxisCoordinate(piece) && dimensionAt(existing, path) !== undefined),
      );
    const isTaken = (path: string): boolean =>
      taken.has(path) || isTheirs(path) || (path !== out.path && wanted.has(path));
    const path = shared ? out.path : freePath(out.path, isTaken);
    if (path !== out.path && (asked === "itself" || referred || (asked && !needed)))
      throw new DataError(
        taken.has(out.path)
          ? `${out.path} would be written twice, with different content; export the two separately`
          : `${existing?.name} has ${out.path} already; nothing was written`,
      );
    out.path = path;
    taken.add(path);
  }
}

/** An axis without a coordinate must not have the name of one that has, or it would take that. */
function nameAxes(pieces: Piece[], existing: Existing | undefined, shared: Set<Axis>): void {
  const axes = axesOf(pieces);
  const pathOf = (axis: Axis): string => childPath(axisHome(axis), axisName(axis) ?? "");
  const taken = new Set(axes.filter(({ coordinate }) => coordinate).map(pathOf));
  for (const axis of axes.filter(({ name, coordinate }) => name && !coordinate)) {
    const isTheirs = (path: string): boolean => {
      if (!existing) return false;
      const inherits = ancestorsOf(path).some((group) =>
        findDataset(existing.source, childPath(group, baseName(path))),
      );
      if (shared.has(axis) && path === pathOf(axis)) return inherits && dimensionAt(existing, path) === undefined;
      return inherits || dimensionAt(existing, path) !== undefined;
    };
    const path = freePath(pathOf(axis), (candidate) => taken.has(candidate) || isTheirs(candidate));
    axis.name = baseName(path);
    taken.add(path);
  }
}

/** Without a name, a coordinate is matched to the first dimension of its size. */
function nameAnonymous(pieces: Piece[], always: boolean): void {
  const doubtful = pieces.flatMap((piece) => {
    const axes = keptAxes(piece);
    const isPlaced = ({ users }: Axis): boolean => users.some((user) => user.placing && user !== piece);
    return axes.filter((axis) => {
      const alike = axes.filter(({ size }) => size === axis.size);
      return isAnonymous(axis) && alike.some(isPlaced) && (always || alike.length > 1);
    });
  });
  const taken = new Set<string>();
  for (const axis of new Set(doubtful)) {
    const path = freePath(childPath(axis.home, `dim_${axis.size}`), (candidate) => taken.has(candidate));
    axis.name = baseName(path);
    taken.add(path);
  }
}

export async function settleNames(pieces: Piece[], existing?: Existing): Promise<void> {
  nameAnonymous(pieces, existing?.source.summary.format === "NetCDF");
  const shared = existing ? await share(pieces, existing) : new Set<Axis>();
  namePieces(pieces, existing);
  nameAxes(pieces, existing, shared);
}
