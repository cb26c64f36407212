import { type Attributed, attribute, numberOf, numbersIn, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import { reason, warning } from "../../model/note.ts";
import { childPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { type Draft, type Finding, type Findings, findInTurn } from "../core/findings.ts";
import { danglingNote, labelledBy, linkNote, listsTexts, misfitNotes } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";

const BY_AXES = "NeXus' axes attribute";

export function datasetsIn(source: Source, group: string): Dataset[] {
  return source.children(group).flatMap((path) => findDataset(source, path) ?? []);
}

/** New files list names in an array; old ones join them with colons or commas. */
function axisNames(node: Attributed): string[] {
  return textsOf(node, "axes").flatMap((text) =>
    text
      .replace(/^\[|\]$/g, "")
      .split(/[:,]/)
      .map((name) => name.trim().replace(/^['"]|['"]$/g, "")),
  );
}

async function attached(
  field: Draft,
  neighbours: Neighbours,
  axis: Dataset,
  dims: number[],
  by: string,
): Promise<Finding[]> {
  const [dim] = dims;
  const dimension = field.dims[dim];
  if (!dimension) return misfitNotes(field, by, axis);
  const isTaken = Boolean(dimension.coordinate || dimension.labels);
  if (!isNumeric(axis.type) && dims.length === 1 && listsTexts(axis, dimension.size))
    return isTaken ? [] : [{ dim, name: axis.name }, ...labelledBy(dim, axis, by)];
  const coordinate = await neighbours.coordinate(axis, dims);
  if (!coordinate) return misfitNotes(field, by, axis);
  const link = linkNote("coordinate", axis.path, by);
  if (dims.length > 1 || isTaken) return [{ auxiliary: coordinate }, link];
  return [{ dim, coordinate, name: coordinate.name }, link];
}

/** The dimensions that have the axis' size, or failing that, those that it holds the edges of. */
function dimsOfSize({ shape }: Draft, axis: Dataset): number[] {
  const [exact, edged] = [0, 1].map((extra) =>
    [...shape.keys()].filter((dim) => shape[dim] + extra === axis.shape?.[0]),
  );
  return exact.length ? exact : edged;
}

/** An axis without `_indices`: by its place in the list, but only a list with a name for each dimension has places. */
function attachedByList(field: Draft, neighbours: Neighbours, axis: Dataset, place: number | undefined): Findings {
  const spansAll = isNumeric(axis.type) && (axis.shape?.length ?? 0) > 1;
  if (spansAll) return attached(field, neighbours, axis, [...field.shape.keys()], BY_AXES);
  const fitting = place === undefined ? dimsOfSize(field, axis) : [place];
  if (fitting.length < 2) return attached(field, neighbours, axis, fitting, BY_AXES);
  return [warning(`${axis.path} is not used: ${BY_AXES} does not say which dimension it runs along, and several fit`)];
}

/** The oldest style numbers each axis from 1, fastest dimension first, though some writers count the other way. */
function numberedAxes(field: Draft, neighbours: Neighbours): Promise<Finding[]> {
  const axes = datasetsIn(neighbours.source, neighbours.group)
    .filter((axis) => numberOf(axis, "axis") && axis.path !== neighbours.dataset.path)
    .sort((a, b) => (numberOf(b, "primary") ?? 0) - (numberOf(a, "primary") ?? 0));
  const numberIn = (axis: Dataset): number => numberOf(axis, "axis") ?? 1;
  const fromLast = (axis: Dataset): number => field.shape.length - numberIn(axis);
  const fromFirst = (axis: Dataset): number => numberIn(axis) - 1;
  const fitsOf = (dimOf: typeof fromLast): number =>
    axes.filter((axis) => [0, 1].includes((axis.shape?.[0] ?? 0) - field.shape[dimOf(axis)])).length;
  const dimOf = fitsOf(fromFirst) > fitsOf(fromLast) ? fromFirst : fromLast;
  const by = `its axis attribute, counted from the ${dimOf === fromLast ? "last" : "first"} dimension`;
  return findInTurn(field, axes, (known, axis) => attached(known, neighbours, axis, [dimOf(axis)], by));
}

/** The axes of an NXdata group, in each of the three styles. */
export function nexusAxes(
  field: Draft,
  neighbours: Neighbours,
  group: Attributed,
  signal: Dataset,
): Promise<Finding[]> {
  const listed = axisNames(group).length ? axisNames(group) : axisNames(signal);
  const indexed = group.attributes.flatMap(({ name }) => /^(.+)_indices$/.exec(name)?.[1] ?? []);
  const names = [...listed, ...indexed.filter((name) => !listed.includes(name))];
  if (!names.length) return numberedAxes(field, neighbours);
  return findInTurn(field, names.entries(), (known, [place, name]) => {
    if (name === "." || !name || name === neighbours.dataset.name) return [];
    const axis = findDataset(neighbours.source, childPath(neighbours.group, name));
    const indices = numbersIn(attribute(group, `${name}_indices`)).map(Number);
    const by = indices.length ? `NeXus' ${name}_indices` : BY_AXES;
    if (!axis) return [danglingNote(by, name)];
    if (!axis.shape?.length) return [reason(`coordinate: not ${axis.path}, which is a single value`)];
    if (indices.length) return attached(known, neighbours, axis, indices, by);
    const isPlaced = listed.length === field.shape.length && place < listed.length;
    return attachedByList(known, neighbours, axis, isPlaced ? place : undefined);
  });
}
