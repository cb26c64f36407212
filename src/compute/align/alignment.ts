// How the second of two fields is taken onto the coordinates of the first.
import { DataError } from "../../model/errors.ts";
import { type Field, listsThings } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import type { Alignment } from "../../model/recipe.ts";
import { type AxisPair, axisPair, firstMismatch } from "./axes.ts";
import { bracketsOf, type Placing } from "./brackets.ts";
import { axisOf, otherPlaces } from "./places.ts";
import type { Leg } from "./resample.ts";
import type { Side } from "./side.ts";

const SPANS: [string, number][] = [
  ["days", 86_400],
  ["hours", 3600],
  ["s", 1],
];

/** For each dimension of `b`, that of `a`: by the role of its coordinate, else by name, else by its place. */
function pairedDims(a: Field, b: Field): (number | undefined)[] {
  const dims: (number | undefined)[] = b.dims.map(() => undefined);
  const roles = (dim: number, theirs: number): unknown[] => [axisOf(a, dim)?.role, axisOf(b, theirs)?.role];
  const sameRole = (dim: number, theirs: number): boolean => new Set(roles(dim, theirs)).size === 1;
  const mayPair = (dim: number, theirs: number): boolean =>
    sameRole(dim, theirs) || roles(dim, theirs).includes(undefined);
  const sameName = (dim: number, theirs: number): boolean => a.dims[dim].name === b.dims[theirs].name;
  const tests: ((dim: number, theirs: number) => unknown)[] = [
    (dim, theirs) => sameRole(dim, theirs) && roles(dim, theirs)[0] && sameName(dim, theirs),
    (dim, theirs) => sameRole(dim, theirs) && roles(dim, theirs)[0],
    (dim, theirs) => axisOf(a, dim) && axisOf(a, dim)?.name === axisOf(b, theirs)?.name,
    sameName,
    (dim, theirs) => dim === theirs && a.shape.length === b.shape.length && !axisOf(a, dim) && !axisOf(b, theirs),
  ];
  for (const test of tests)
    for (const theirs of dims.keys())
      dims[theirs] ??= [...a.shape.keys()].find(
        (dim) => !dims.includes(dim) && mayPair(dim, theirs) && test(dim, theirs),
      );
  return dims;
}

function distanceText({ kind }: AxisPair, distance: number, units = ""): string {
  const [unit, size] = kind === "time" ? (SPANS.find(([, size]) => distance >= size) ?? ["s", 1]) : [units, 1];
  return `${Number((distance / size).toPrecision(3))} ${unit}`.trim();
}

function notesOn(name: string, how: string, { outside, inGaps, lower }: Placing, theirs: Side): Note[] {
  const lost = (count: number, where: string): Note[] =>
    count ? [warning(`the result is missing at ${count} of ${lower.length} values of ${name}, ${where}`)] : [];
  return [
    reason(`alignment: ${name} ${how}`),
    ...lost(outside, `which ${theirs.name} does not reach`),
    ...lost(inGaps, `where ${theirs.name} has a gap`),
  ];
}

/** A leg for each dimension of the second, with notes that say what is done. */
export async function alignmentOf(sides: Side[], method: Alignment): Promise<{ legs: Leg[]; notes: Note[] }> {
  const [ours, theirs] = sides;
  const [a, b] = [ours.field, theirs.field];
  const refusal = (why: string): DataError => new DataError(`${b.path} cannot be aligned: ${why}`);
  const dims = pairedDims(a, b);
  const places = await otherPlaces(sides, dims);
  if (places) throw refusal(places);
  const notes: Note[] = [];

  async function legAlong(dim: number | undefined, theirDim: number): Promise<Leg> {
    const { name, size } = dim === undefined ? b.dims[theirDim] : a.dims[dim];
    if (dim === undefined) {
      if (size !== 1) throw refusal(`${ours.name} has no dimension like ${name}`);
      notes.push(warning(`${ours.name} has no dimension like ${name}, so the only one of ${theirs.name} is taken`));
      return {};
    }
    const [here, there] = [axisOf(a, dim), axisOf(b, theirDim)];
    if (!here || !there) {
      const lack = `${name} has no coordinate in ${here ? theirs.name : ours.name}`;
      if (size !== b.shape[theirDim]) throw refusal(`${lack}, and its sizes differ (${size}, ${b.shape[theirDim]})`);
      const text = `${lack}, so it is paired index by index`;
      const isPlaced = !here && !there && [a, b].every(({ geometry }) => geometry.positions);
      const isKnown =
        isPlaced || [a.dims[dim], b.dims[theirDim]].every(({ labels }) => labels) || (a.topology && b.topology);
      notes.push(isKnown || size === 1 ? reason(`alignment: ${text}`) : warning(text));
      return { dim };
    }
    const pair = await axisPair(sides, [here, there]);
    if (typeof pair === "string") throw refusal(`along ${name}, ${pair}`);
    if (firstMismatch(pair) < 0) return { dim };
    if (!here.time && !here.role && Boolean(here.units) !== Boolean(there.units))
      throw refusal(`along ${name}, only one of the two has units`);
    const brackets = bracketsOf(pair, listsThings(a.dims[dim]) ? "exact" : method);
    if (typeof brackets === "string") throw refusal(`along ${name}, ${brackets}`);
    if (brackets.outside + brackets.inGaps === size) throw refusal(`${theirs.name} covers no ${name} of ${ours.name}`);
    if (brackets.between && method === "linear" && b.categories)
      throw refusal("its values name categories, which have nothing between them; use --align nearest");
    const nearest = `from the nearest sample, at most ${distanceText(pair, brackets.farthest, here.units)} away`;
    const how = !brackets.between ? "by equal values" : method === "linear" ? "by linear interpolation" : nearest;
    notes.push(...notesOn(name, how, brackets, theirs));
    return { dim, brackets };
  }

  const legs: Leg[] = [];
  for (const [theirDim, dim] of dims.entries()) legs.push(await legAlong(dim, theirDim));
  const repeated = a.dims.filter(({ size }, dim) => size > 1 && !dims.includes(dim)).map(({ name }) => name);
  if (repeated.length)
    notes.push(warning(`${theirs.name} has no ${repeated.join(" or ")}, so it is repeated along that`));
  return { legs, notes };
}
