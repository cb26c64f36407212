import { textOf, textsOf } from "../../model/attributes.ts";
import { isNumeric } from "../../model/data-type.ts";
import type { Coordinate } from "../../model/field.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { baseName } from "../../model/path.ts";
import { type Dataset, findDataset } from "../../model/source.ts";
import type { Convention } from "../core/convention.ts";
import { type Draft, type Finding, findInTurn, withFindings } from "../core/findings.ts";
import { labelledBy, linkNote, listsTexts, misfitNotes } from "../core/links.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { describesFeatures } from "../core/ragged-ties.ts";
import { storedNumbers } from "../variable/remembered.ts";
import { withInheritedUnits } from "./bounds.ts";

const BY_ATTRIBUTE = "the coordinates attribute";
/** Beyond this many entries, a coordinate without units is taken for an index unread. */
const MAX_CHECKED_INDICES = 2 ** 16;

function withClimatology(neighbours: Neighbours, dataset: Dataset, coordinate: Coordinate): Coordinate {
  const name = textOf(dataset, "climatology");
  const ends = name ? neighbours.around(dataset, coordinate.shape).find(name) : undefined;
  return ends && String(ends.shape) === String([...coordinate.shape, 2])
    ? { ...coordinate, climatology: ends.path }
    : coordinate;
}

export function withBounds(neighbours: Neighbours, coordinate: Coordinate): Coordinate {
  const { source } = neighbours;
  const dataset = coordinate.recipe ? undefined : findDataset(source, coordinate.path);
  const name = dataset && textOf(dataset, "bounds");
  if (!name) return dataset ? withClimatology(neighbours, dataset, coordinate) : coordinate;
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
export async function isBareIndex({ source }: Neighbours, { path, units, time }: Coordinate): Promise<boolean> {
  const dataset = units || time ? undefined : findDataset(source, path);
  if (!dataset) return false;
  const numbers = (await storedNumbers(source, dataset, MAX_CHECKED_INDICES)) ?? [];
  const first = numbers[0] === 1 ? 1 : 0;
  return numbers.every((number, i) => number === first + i) || numbers.every((number) => number === 0);
}

/** A dataset that may describe a dimension, and what links the two. */
interface DimensionVariable {
  variable: Dataset;
  by: string;
}

/** The dataset that the format attaches to a dimension, or that has its name. */
function variableAlong(neighbours: Neighbours, dim: number): DimensionVariable | undefined {
  const { name, scale } = neighbours.dataset.dims[dim];
  const variable = neighbours.find(scale ?? name);
  if (!variable || !(scale || variable.dims[0]?.name === name)) return undefined;
  return { variable, by: baseName(variable.path) === name ? "the name of its dimension" : "a dimension scale" };
}

async function coordinateAlong(
  field: Draft,
  neighbours: Neighbours,
  dim: number,
  { variable, by }: DimensionVariable,
): Promise<Finding[]> {
  if (!isNumeric(variable.type) || field.dims[dim].coordinate) return [];
  const coordinate = await neighbours.coordinate(variable, [dim]);
  if (coordinate)
    return [{ dim, coordinate: withBounds(neighbours, coordinate) }, linkNote("coordinate", variable.path, by)];
  // A variable of several dimensions may have the name of one without being its coordinate.
  const isMisfit = neighbours.dataset.dims[dim].scale && !(await neighbours.shared(variable));
  return isMisfit ? misfitNotes(field, by, variable) : [];
}

async function labelsAlong(
  field: Draft,
  neighbours: Neighbours,
  dim: number,
  candidates: DimensionVariable[],
): Promise<Finding[]> {
  const { name } = neighbours.dataset.dims[dim];
  const { size, coordinate, labels } = field.dims[dim];
  const found = candidates.find(
    ({ variable }) => listsTexts(variable, size) && (variable.dims[0].name ?? name) === name,
  );
  if (!found || labels) return [];
  if (!coordinate || (await isBareIndex(neighbours, coordinate))) return labelledBy(dim, found.variable, found.by);
  const { path } = found.variable;
  const { quantity } = await neighbours.open({ path });
  return [
    reason(`labels: not ${path}, since ${coordinate.path} is the dimension's own coordinate`),
    { auxiliary: { ...quantity, role: undefined, dims: [dim] } },
  ];
}

async function dimensionFindings(
  field: Draft,
  neighbours: Neighbours,
  dim: number,
  named: Dataset[],
): Promise<Finding[]> {
  const attached = variableAlong(neighbours, dim);
  const findings = attached ? await coordinateAlong(field, neighbours, dim, attached) : [];
  const listed = named.map((variable) => ({ variable, by: BY_ATTRIBUTE }));
  const candidates = attached ? [attached, ...listed] : listed;
  return [...findings, ...(await labelsAlong(withFindings(field, findings), neighbours, dim, candidates))];
}

function auxiliaryFindings(field: Draft, neighbours: Neighbours, named: Dataset[]): Promise<Finding[]> {
  const taken = field.dims.map(({ coordinate }) => coordinate?.path);
  const others = named.filter(({ path, type }) => !taken.includes(path) && isNumeric(type));
  return findInTurn(field, others, async (_, other) => {
    const auxiliary = await neighbours.shared(other);
    if (!auxiliary && describesFeatures(neighbours, other)) return [];
    // FVCOM has its levels by node, and names them for the fields on faces too.
    const isOfLevels = textOf(other, "formula_terms") && field.dims.some(({ name }) => name === other.name);
    if (!auxiliary && isOfLevels) return [];
    return auxiliary
      ? [{ auxiliary }, linkNote("coordinate", other.path, BY_ATTRIBUTE)]
      : misfitNotes(field, BY_ATTRIBUTE, other);
  });
}

/** Dimension scales, coordinate variables, cell bounds, and the `coordinates` attribute. */
export const cf: Convention = {
  restate: withInheritedUnits,
  async describe(field, neighbours) {
    const { dataset } = neighbours;
    const names = [...new Set(textsOf(dataset, "coordinates").flatMap((text) => text.split(/[\s,]+/)))];
    const named = names.flatMap((name) => neighbours.find(name) ?? []);
    const dangling = names.flatMap((name) => neighbours.dangling(BY_ATTRIBUTE, name));
    const axes = await findInTurn(field, dataset.dims.keys(), (known, dim) =>
      dimensionFindings(known, neighbours, dim, named),
    );
    return [...dangling, ...axes, ...(await auxiliaryFindings(withFindings(field, axes), neighbours, named))];
  },
};
