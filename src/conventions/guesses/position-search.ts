// Where positions that nothing points to are sought, and which of several pairs is taken.

import { textOf } from "../../model/attributes.ts";
import { unlessFaulty } from "../../model/errors.ts";
import type { Coordinate } from "../../model/field.ts";
import { flatMapInTurn } from "../../model/in-turn.ts";
import { type Note, warning } from "../../model/note.ts";
import { ancestorsOf, baseName } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { stemOf } from "../variable/position-names.ts";
import { remembered } from "../variable/remembered.ts";
import { isPosition, roleByName, roleOf } from "../variable/roles.ts";

/** Beyond this many groups side by side, they are a list of like things, each with positions of its own. */
const MAX_SEARCHED_GROUPS = 64;
const HOLDS_POSITIONS =
  /geo(?:loc|metry|[_ -]|$)|navigation|coord|position|location|^(?:nav|grid|mesh|domain)s?(?:[_ ]|$)/i;

export interface Candidate {
  other: Dataset;
  coordinate: Coordinate;
}

export interface Found {
  candidates: Candidate[];
  /** Why they may be the wrong ones. */
  doubts: Note[];
}

/** Without dimension names only a size links two datasets, so then the name must say what it is. */
export const mayDescribe = ({ dataset }: Neighbours, path: string): boolean =>
  dataset.dims.some(({ name }) => name) || roleByName(baseName(path)) !== undefined;

function positionsIn(neighbours: Neighbours, group: string): Promise<Candidate[]> {
  const paths = neighbours.members(group).filter((path) => mayDescribe(neighbours, path));
  return flatMapInTurn(paths, async (path) => {
    const other = findDataset(neighbours.source, path);
    const seemsOne = (one: Dataset): boolean =>
      isPosition({ role: roleOf(one, one.name, textOf(one, "units", "unit")) });
    if (!other || !remembered(neighbours.source, `${path} is a position`, () => seemsOne(other))) return [];
    const coordinate = await neighbours.shared(other);
    return coordinate?.dims.length && isPosition(coordinate) ? [{ other, coordinate }] : [];
  });
}

const spanOf = (pair: Candidate[]): number => new Set(pair.flatMap(({ coordinate }) => coordinate.dims)).size;
/** It runs along two dimensions where the data do, leaving aside those of size 1. */
function spansEnough({ shape }: Neighbours, pair: Candidate[]): boolean {
  const long = [...shape.keys()].filter((dim) => shape[dim] > 1);
  const spanned = long.filter((dim) => pair.some(({ coordinate }) => coordinate.dims.includes(dim)));
  return spanned.length >= Math.min(2, long.length);
}

const namesOf = (pair: Candidate[]): string => pair.map(({ other }) => other.path.trim()).join(" and ");
/** The T point is a staggered grid's usual one. */
const oddnessOf = ([{ other }]: Candidate[]): number =>
  (roleByName(other.name) ? 0 : 1000) + stemOf(other.name).replace(/^_?t$/, "").length;

/** Those that span the most dimensions come first, and then the plainest names. */
function pairsAmong(candidates: Candidate[]): Candidate[][] {
  const [longitudes, latitudes] = ["longitude", "latitude"].map((role) =>
    candidates.filter(({ coordinate }) => coordinate.role === role),
  );
  const pairs = longitudes.flatMap((longitude) => {
    const latitude = latitudes.find(({ other }) => stemOf(other.name) === stemOf(longitude.other.name));
    return latitude ? [[longitude, latitude]] : [];
  });
  const mixed = longitudes.flatMap((longitude) => latitudes.map((latitude) => [longitude, latitude]));
  return (pairs.length ? pairs : mixed).sort((a, b) => spanOf(b) - spanOf(a) || oddnessOf(a) - oddnessOf(b));
}

function bestOf([best, next]: Candidate[][]): Found {
  const isClear = !next || spanOf(next) < spanOf(best) || (oddnessOf(next) > 0 && !stemOf(best[0].other.name));
  const doubt = (): Note => warning(`${namesOf(best)} are taken, though ${namesOf(next)} fit as well`, "guesses");
  return { candidates: best, doubts: isClear ? [] : [doubt()] };
}

function groupsIn(neighbours: Neighbours, group: string): string[] {
  const isGroup = (path: string): boolean => unlessFaulty(() => neighbours.source.entry(path))?.kind === "group";
  const groups = neighbours.members(group).filter(isGroup);
  return groups.length > MAX_SEARCHED_GROUPS ? [] : groups;
}

const pairsIn = (neighbours: Neighbours, groups: string[]): Promise<Candidate[][]> =>
  flatMapInTurn(groups, async (group) => pairsAmong(await positionsIn(neighbours, group)));

/** Any group's positions may be those of its own data alone, so they are a guess, and none at all where several fit. */
async function inAnyOf(neighbours: Neighbours, groups: string[]): Promise<Found | undefined> {
  const pairs = await flatMapInTurn(groups, async (group) =>
    (await pairsIn(neighbours, [group])).slice(0, 1).filter((pair) => spansEnough(neighbours, pair)),
  );
  if (!pairs.length) return undefined;
  const [first, second] = pairs;
  if (second)
    return { candidates: [], doubts: [warning(`${namesOf(first)} fit, but so do ${namesOf(second)}; none is used`)] };
  const doubt = warning(`${namesOf(first)} are taken from another group, by their size alone`, "guesses");
  return { candidates: first, doubts: [doubt] };
}

/** From the dataset's group upwards: each group itself, then those in it that are named for positions. Then any beside it. */
export async function searchPositions(neighbours: Neighbours): Promise<Found> {
  const line = ancestorsOf(neighbours.dataset.path).reverse();
  const beside = (group: string): string[] => groupsIn(neighbours, group).filter((path) => !line.includes(path));
  // A satellite's track may lie nearer to a swath than the positions of its pixels do.
  let track: Found | undefined;
  for (const group of line) {
    const named = (): string[] => beside(group).filter((path) => HOLDS_POSITIONS.test(baseName(path)));
    for (const groups of [() => [group], named]) {
      const found = (await pairsIn(neighbours, groups())).sort((a, b) => spanOf(b) - spanOf(a));
      if (found.length && spansEnough(neighbours, found[0])) return bestOf(found);
      if (found.length) track ??= bestOf(found);
    }
  }
  if (track) return track;
  const own = await positionsIn(neighbours, neighbours.group);
  if (own.length) return { candidates: own, doubts: [] };
  return (await inAnyOf(neighbours, line[1] ? beside(line[1]) : [])) ?? { candidates: [], doubts: [] };
}
