// What places a field's samples besides its axes: positions, a mesh, labels. None of it can be aligned.
import { openVariable } from "../../conventions/open.ts";
import { rowData, rowShape } from "../../conventions/variable/picked-data.ts";
import { datumText } from "../../model/datum.ts";
import { type Coordinate, coordinatesOf, type Field, spanCoordinate } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { whole } from "../../model/selection.ts";
import { beforeNul } from "../../model/text.ts";
import { axisPair, firstMismatch } from "./axes.ts";
import type { Side } from "./side.ts";

export function axisOf({ dims }: Field, dim: number): Coordinate | undefined {
  const { coordinate } = dims[dim];
  return coordinate?.dims.length === 1 ? coordinate : undefined;
}

const isAxis = (field: Field, { path, dims }: Coordinate): boolean =>
  dims.length === 1 && axisOf(field, dims[0])?.path === path;

function positionsOf({ geometry, topology, path, shape }: Field): Coordinate[] {
  if (geometry.positions || !topology) return geometry.positions ?? [];
  const over = { path, dims: topology.dims, shape: topology.dims.map((dim) => shape[dim]) };
  return ([0, 1] as const).map((axis) => ({
    ...spanCoordinate("centre", 0, 1, []),
    ...over,
    role: axis === 0 && topology.geographic ? "longitude" : undefined,
    recipe: { by: "centres", axis },
  }));
}

/** Both are read from the same place. */
export const isShared = ([ours, theirs]: Side[], [a, b]: Coordinate[]): boolean =>
  ours.files.source === theirs.files.source &&
  JSON.stringify([a.path, a.index, a.recipe]) === JSON.stringify([b.path, b.index, b.recipe]);

async function agree(sides: Side[], [a, b]: Coordinate[], dims: (number | undefined)[]): Promise<boolean> {
  if (String([a.shape, a.dims]) !== String([b.shape, b.dims.map((dim) => dims[dim])])) return false;
  if (isShared(sides, [a, b])) return true;
  const pair = await axisPair(sides, [a, b]);
  return typeof pair !== "string" && firstMismatch(pair) < 0;
}

async function labelsAt({ files }: Side, path: string): Promise<string> {
  const variable = await openVariable(files.source, { path });
  const labels = await rowData(variable, rowShape(variable).map(whole));
  return JSON.stringify(labels.map((label) => beforeNul(datumText(label)).trim()));
}

const counterpart = (ours: Coordinate, among: Coordinate[]): Coordinate | undefined =>
  among.find(({ name }) => name === ours.name) ?? among.find(({ role }) => role && role === ours.role);

const GEOMETRIES: Partial<Record<Field["geometry"]["kind"], string>> = {
  curvilinear: "a curvilinear or projected grid",
  mesh: "a mesh",
  points: "scattered points",
  track: "a track",
};

/** How the places differ, if they do. `dims` has the first's dimension for each of the second's. */
export async function otherPlaces(sides: Side[], dims: (number | undefined)[]): Promise<string | undefined> {
  const [a, b] = sides.map(({ field }) => field);
  if (a.healpix && b.healpix && (a.healpix.nested !== b.healpix.nested || a.healpix.nside !== b.healpix.nside))
    return "the HEALPix maps differ in their order or size";
  if (a.frame && b.frame && a.frame !== b.frame) return `the frames differ (${a.frame}, ${b.frame})`;
  const [here, there] = [a, b].map(positionsOf);
  const irregular = [a, b].find((field) => positionsOf(field).some((at) => at.dims.length && !isAxis(field, at)));
  if (irregular && here.length && there.length)
    for (const axis of [0, 1])
      if (!(await agree(sides, [here[axis], there[axis]], dims)))
        return `the positions differ, on ${GEOMETRIES[irregular.geometry.kind] ?? "a grid that is not rectilinear"}`;
  const [ours, theirs] = [a, b].map((field) =>
    coordinatesOf(field).filter(
      (at) => !positionsOf(field).some(({ path }) => path === at.path) && at.dims.some((dim) => !axisOf(field, dim)),
    ),
  );
  for (const coordinate of ours.filter((at) => at.role || !a.auxiliary.includes(at))) {
    const other = counterpart(coordinate, theirs);
    if (other && !(await agree(sides, [coordinate, other], dims)))
      return `${coordinate.name} differs, and is no dimension's own axis`;
  }
  for (const [theirDim, dim] of dims.entries()) {
    const paths = dim === undefined || axisOf(a, dim)?.time ? [] : [a.dims[dim].labels, b.dims[theirDim].labels];
    if (!paths[0] || !paths[1]) continue;
    const [first, second] = await mapInTurn([0, 1], (side) => labelsAt(sides[side], paths[side] as string));
    if (first !== second) return `the labels of ${b.dims[theirDim].name} differ`;
  }
  return undefined;
}

/** How the dates, levels and places differ that hold for a whole field. */
export async function otherScalars(sides: Side[]): Promise<string[]> {
  const [ours, theirs] = sides.map(({ field }) => field.auxiliary.filter(({ dims, role }) => role && !dims.length));
  const found: string[] = [];
  for (const coordinate of ours) {
    const other = counterpart(coordinate, theirs);
    const pair = other && (await axisPair(sides, [coordinate, other]));
    if (typeof pair === "string") found.push(`${coordinate.name}: ${pair}`);
    else if (pair && firstMismatch(pair) === 0) found.push(`${coordinate.name} is ${inEach(sides, pair.textsAt(0))}`);
  }
  return found;
}

export const inEach = ([ours, theirs]: Side[], [first, second]: string[]): string =>
  `${first} in ${ours.name}, but ${second} in ${theirs.name}`;
