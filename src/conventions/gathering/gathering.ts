// CF's compression by gathering: one dimension lists the points of a grid that have values.

import { attribute, textAttribute, textOf } from "../../model/attributes.ts";
import { DataError } from "../../model/errors.ts";
import { ignores } from "../../model/ignoring.ts";
import { type Note, reason, warning } from "../../model/note.ts";
import { ancestorsOf } from "../../model/path.ts";
import type { Dataset } from "../../model/source.ts";
import { formatShape } from "../../model/text.ts";
import type { Described } from "../core/convention.ts";
import { type Draft, type Unsettled, withFindings } from "../core/findings.ts";
import type { Neighbours } from "../core/neighbours.ts";
import { isGeographic } from "../core/positions.ts";

export interface Gathering {
  /** The dataset's dimension that runs through the list. */
  dim: number;
  /** Each point's flat index in the grid. */
  list: Dataset;
  names: string[];
  sizes: number[];
}

function sizeOf(neighbours: Neighbours, list: Dataset, name: string): number {
  const groups = ancestorsOf(list.path).map((path) => neighbours.source.describe(path));
  const declared = groups.flatMap((group) => (group.kind === "group" ? group.dimensions : []));
  const axis = neighbours.find(name)?.shape;
  const size = declared.findLast((dim) => dim.name === name)?.size ?? (axis?.length === 1 ? axis[0] : undefined);
  if (size === undefined) throw new DataError(`the compress of ${list.path} names ${name}, which is not in the file`);
  return size;
}

export function gatheringOf(neighbours: Neighbours): Gathering | undefined {
  for (const [dim, { name, scale }] of neighbours.dataset.dims.entries()) {
    const list = neighbours.find(scale ?? name);
    const names = list && textOf(list, "compress")?.split(/[\s,]+/);
    if (list && names && String(list.shape) === String(neighbours.shape[dim]))
      return { dim, list, names, sizes: names.map((other) => sizeOf(neighbours, list, other)) };
  }
  return undefined;
}

/** Its `coordinates` may run along the list or over the grid, and each form of it has no use for the other's. */
function withoutCoordinatesAlong(names: (string | undefined)[], neighbours: Neighbours, dataset: Dataset): Dataset {
  const stays = (name: string): boolean =>
    !neighbours.find(name)?.dims.some((dim) => dim.name && names.includes(dim.name));
  const coordinates = (textOf(dataset, "coordinates") ?? "").split(/[\s,]+/).filter(stays);
  const attributes = dataset.attributes.map((stated) =>
    /^coordinates$/i.test(stated.name) ? textAttribute(stated.name, coordinates.join(" ")) : stated,
  );
  return { ...dataset, attributes };
}

function notesOn({ list, names, sizes }: Gathering): Note[] {
  const applied = reason(
    `gathering: ${list.path} spreads the values over ${names.join(", ")} (${formatShape(sizes)}), by compress`,
  );
  const isAlma = list.name === "land" && String(names) === "y,x" && !attribute(list, "start_index");
  const doubt = warning(
    `${list.path} is counted from 0, as CF has it; land models' forcing often counts from 1`,
    "mesh",
  );
  return isAlma ? [applied, doubt] : [applied];
}

type Describe = (variable: Described, neighbours: Neighbours) => Promise<Draft>;

async function inBothForms(
  { quantity, chunks }: Described,
  neighbours: Neighbours,
  gathering: Gathering,
  describe: Describe,
): Promise<Draft> {
  const { dim, names, sizes } = gathering;
  const { dataset } = neighbours;
  const stored = withoutCoordinatesAlong(names, neighbours, dataset);
  const field = await describe({ quantity, chunks, dataset: stored }, neighbours.around(stored, quantity.shape));
  const shape = quantity.shape.toSpliced(dim, 1, ...sizes);
  const dims = dataset.dims.toSpliced(dim, 1, ...names.map((name) => ({ name })));
  const spread = { ...withoutCoordinatesAlong([dataset.dims[dim].name], neighbours, dataset), shape, dims };
  const variable = { quantity: { ...quantity, shape }, dataset: spread, chunks: undefined };
  const grid = await describe(variable, neighbours.around(spread, shape));
  // In CF's reduced horizontal grid, only the listed points have positions.
  if (isGeographic(field) && !isGeographic(grid) && !grid.topology) return field;
  const notes = notesOn(gathering);
  const regrouped: Unsettled = { ...withFindings(grid, notes), recipe: { by: "ungathered" } };
  const facts = { regrouped, readMesh: field.readMesh ?? grid.readMesh };
  return withFindings(field, [{ facts }, ...notes]);
}

/** A gathered variable is described twice, since its grid may be of any kind. `describe` applies all conventions. */
export async function describedWithGrid(
  variable: Described,
  neighbours: Neighbours,
  describe: Describe,
): Promise<Draft> {
  let gathering: Gathering | undefined;
  try {
    if (variable.quantity.numeric && !ignores(neighbours.source, "mesh")) gathering = gatheringOf(neighbours);
  } catch (error) {
    if (!(error instanceof DataError)) throw error;
    return withFindings(await describe(variable, neighbours), [
      warning(`gathering: not undone, since ${error.message}`, "mesh"),
    ]);
  }
  return gathering ? inBothForms(variable, neighbours, gathering, describe) : describe(variable, neighbours);
}
