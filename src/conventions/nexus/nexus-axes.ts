import { type Attributed, attribute, numberOf, numbersIn, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import type { Field } from "../../model/field.ts";
import { addNotes, reason, warning } from "../../model/note.ts";
import { childPath } from "../../model/path.ts";
import { type Dataset, findDataset, type Source } from "../../model/source.ts";
import { linkCoordinate, listsTexts, noteDangling, noteLink, noteMisfit } from "../core/links.ts";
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

function attach(field: Field, neighbours: Neighbours, axis: Dataset, dims: number[], by: string): void {
  const dimension = field.dims[dims[0]];
  if (!dimension) {
    noteMisfit(field, by, axis);
  } else if (!isNumeric(axis.type) && dims.length === 1 && listsTexts(axis, dimension.size)) {
    if (dimension.labels || dimension.coordinate) return;
    Object.assign(dimension, { labels: axis.path, name: axis.name });
    noteLink(field, "labels", axis.path, by);
  } else {
    const coordinate = linkCoordinate(field, neighbours.coordinate(axis, dims), axis, by);
    if (!coordinate) return;
    if (dims.length > 1 || dimension.coordinate || dimension.labels) field.auxiliary.push(coordinate);
    else Object.assign(dimension, { coordinate, name: coordinate.name });
  }
}

/** The dimensions that have the axis' size, or failing that, those that it holds the edges of. */
function dimsOfSize({ shape }: Field, axis: Dataset): number[] {
  const [exact, edged] = [0, 1].map((extra) =>
    [...shape.keys()].filter((dim) => shape[dim] + extra === axis.shape?.[0]),
  );
  return exact.length ? exact : edged;
}

/** An axis without `_indices`: by its place in the list, but only a list with a name for each dimension has places. */
function attachListed(field: Field, neighbours: Neighbours, axis: Dataset, place: number | undefined): void {
  const spansAll = isNumeric(axis.type) && (axis.shape?.length ?? 0) > 1;
  const fitting = place === undefined ? dimsOfSize(field, axis) : [place];
  if (spansAll || fitting.length < 2)
    attach(field, neighbours, axis, spansAll ? [...field.shape.keys()] : fitting, BY_AXES);
  else
    addNotes(
      field,
      warning(`${axis.path} is not used: ${BY_AXES} does not say which dimension it runs along, and several fit`),
    );
}

/** The oldest style numbers each axis from 1, fastest dimension first, though some writers count the other way. */
function applyNumberedAxes(field: Field, neighbours: Neighbours): void {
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
  for (const axis of axes) attach(field, neighbours, axis, [dimOf(axis)], by);
}

/** The axes of an NXdata group, in each of the three styles. */
export function applyAxes(field: Field, neighbours: Neighbours, group: Attributed, signal: Dataset): void {
  const listed = axisNames(group).length ? axisNames(group) : axisNames(signal);
  const indexed = group.attributes.flatMap(({ name }) => /^(.+)_indices$/.exec(name)?.[1] ?? []);
  const names = [...listed, ...indexed.filter((name) => !listed.includes(name))];
  for (const [place, name] of names.entries()) {
    if (name === "." || !name || name === neighbours.dataset.name) continue;
    const axis = findDataset(neighbours.source, childPath(neighbours.group, name));
    const indices = numbersIn(attribute(group, `${name}_indices`)).map(Number);
    const by = indices.length ? `NeXus' ${name}_indices` : BY_AXES;
    const placed = listed.length === field.shape.length && place < listed.length;
    if (!axis) noteDangling(field, by, name);
    else if (!axis.shape?.length) addNotes(field, reason(`coordinate: not ${axis.path}, which is a single value`));
    else if (indices.length) attach(field, neighbours, axis, indices, by);
    else attachListed(field, neighbours, axis, placed ? place : undefined);
  }
  if (!names.length) applyNumberedAxes(field, neighbours);
}
