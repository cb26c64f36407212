import { textOf, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import type { Coordinate, Field } from "../../model/field.ts";
import { addNotes, type Note, reason, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import { linkCoordinate, listsTexts, noteLink } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { storedNumbers } from "../variable/remembered.ts";

const BY_ATTRIBUTE = "the coordinates attribute";
/** Beyond this many entries, a coordinate without units is taken for an index unread. */
const MAX_CHECKED_INDICES = 2 ** 16;

export function withBounds(neighbours: Neighbours, coordinate: Coordinate): Coordinate {
  const { source } = neighbours;
  const dataset = coordinate.recipe ? undefined : findDataset(source, coordinate.path);
  const name = dataset && textOf(dataset, "bounds");
  if (!name) return coordinate;
  const bounds = neighbours.around(dataset, coordinate.shape).find(name);
  // Tools that cut a variable out of a file leave this attribute behind, and no value moves for the lack of it.
  if (!bounds)
    return noted(coordinate, reason(`bounds: none for ${coordinate.path}, since ${name} is not in the file`));
  if (String(bounds.shape) === String([...coordinate.shape, 2]))
    return noted(
      { ...coordinate, bounds: bounds.path },
      reason(`bounds: ${bounds.path}, by the bounds attribute of ${coordinate.path}`),
    );
  return noted(
    coordinate,
    warning(`${bounds.path} does not hold two bounds for each entry of ${coordinate.path}, so it is not used`),
  );
}

const noted = (coordinate: Coordinate, note: Note): Coordinate => ({
  ...coordinate,
  notes: [...(coordinate.notes ?? []), note],
});

/** It only counts the entries, from 0 or from 1, so it says no more than their index does. */
export function isBareIndex({ source }: Neighbours, { path, units, time }: Coordinate): boolean {
  const dataset = units || time ? undefined : findDataset(source, path);
  if (!dataset) return false;
  const numbers = storedNumbers(source, dataset, MAX_CHECKED_INDICES) ?? [];
  const first = numbers[0] === 1 ? 1 : 0;
  return numbers.every((number, i) => number === first + i) || numbers.every((number) => number === 0);
}

/** The datasets that the `coordinates` attribute names. */
function namedCoordinates(field: Field, neighbours: Neighbours): Dataset[] {
  const names = textsOf(neighbours.dataset, "coordinates").flatMap((text) => text.split(/[\s,]+/));
  return [...new Set(names)].filter(Boolean).flatMap((name) => neighbours.follow(field, BY_ATTRIBUTE, name) ?? []);
}

function applyDimension(field: Field, neighbours: Neighbours, dim: number, named: Dataset[]): void {
  const { name, scale } = neighbours.dataset.dims[dim];
  const dimension = field.dims[dim];
  const candidate = neighbours.find(scale ?? name);
  const variable = scale || candidate?.dims[0]?.name === name ? candidate : undefined;
  const by = variable && baseName(variable.path) === name ? "the name of its dimension" : "a dimension scale";
  if (variable && isNumeric(variable.type) && !dimension.coordinate) {
    const coordinate = neighbours.coordinate(variable, [dim]);
    // A variable of several dimensions may have the name of one without being its coordinate.
    if (coordinate || scale) linkCoordinate(field, coordinate, variable, by);
    dimension.coordinate = coordinate && withBounds(neighbours, coordinate);
  }
  const texts = [...(variable ? [variable] : []), ...named].find(
    (other) => listsTexts(other, dimension.size) && (other.dims[0].name ?? name) === name,
  );
  if (!texts || dimension.labels) return;
  if (dimension.coordinate && !isBareIndex(neighbours, dimension.coordinate)) {
    addNotes(
      field,
      reason(`labels: not ${texts.path}, since ${dimension.coordinate.path} is the dimension's own coordinate`),
    );
    field.auxiliary.push({
      ...neighbours.open({ path: texts.path }).quantity,
      role: undefined,
      dims: [dim],
    });
    return;
  }
  dimension.labels = texts.path;
  noteLink(field, "labels", texts.path, texts === variable ? by : BY_ATTRIBUTE);
}

/** Dimension scales, coordinate variables, and the `coordinates` attribute. */
export function applyCf(field: Field, neighbours: Neighbours): void {
  const named = namedCoordinates(field, neighbours);
  for (const dim of neighbours.dataset.dims.keys()) applyDimension(field, neighbours, dim, named);
  const taken = field.dims.map(({ coordinate }) => coordinate?.path);
  for (const other of named.filter(({ path, type }) => !taken.includes(path) && isNumeric(type))) {
    const coordinate = linkCoordinate(field, neighbours.shared(other), other, BY_ATTRIBUTE);
    if (coordinate) field.auxiliary.push(coordinate);
  }
}
