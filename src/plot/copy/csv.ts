// What is plotted, as CSV: a table for each slice, with a row for each sample.
import { columnCells, columnNames } from "../../model/columns.ts";
import { csvRow } from "../../model/csv.ts";
import { type Datum, numberDatum } from "../../model/datum.ts";
import { DataError } from "../../model/errors.ts";
import { type Coordinate, coordinatesOf, labelOf, type Quantity, spanCoordinate } from "../../model/field.ts";
import { mapInTurn } from "../../model/in-turn.ts";
import { broadcast, countsOf, indicesOf, product, type Selection, whole } from "../../model/selection.ts";
import { plural } from "../../model/text.ts";
import type { Reader } from "../../reader/protocol.ts";
import { formatStoredTime } from "../../time/encoding.ts";
import { coordinateSlice, indexTexts } from "../data/subject/index-texts.ts";
import { type Subject, sliceOf } from "../data/subject/subject.ts";
import { shownSelection } from "./shown.ts";

const MAX_COPIED_ROWS = 2_000_000;

export interface Plotted {
  subject: Subject;
  reader: Reader;
}

interface Column {
  name: string;
  /** The field's dimensions that it runs along. */
  dims: number[];
  cells: Datum[];
}

const headingOf = ({ name, units, time }: Quantity): string => labelOf({ title: name.trim(), units, time });

/** A spelt text is one cell. */
const rowCounts = ({ field }: Subject, selection: Selection): number[] =>
  countsOf(field.spellsText ? selection.slice(0, -1) : selection);

/** A mesh that states no positions for its values has those of its cells' middles. */
function middlesOf({ field: { topology, geometry, path, shape }, raw }: Subject): Coordinate[] {
  if (!topology || raw || geometry.positions?.[0].dims.length === topology.dims.length) return [];
  const names = topology.geographic ? ["longitude", "latitude"] : ["x", "y"];
  return ([0, 1] as const).map((axis) => ({
    ...spanCoordinate(names[axis], 0, 1, []),
    path,
    dims: topology.dims,
    shape: topology.dims.map((dim) => shape[dim]),
    recipe: { by: "centres", axis },
  }));
}

function placingCoordinates(subject: Subject): Coordinate[] {
  const { field, geometry, x, y } = subject;
  // A mesh's axes may have only a name and units.
  const axes = geometry === "cells" ? [] : [x, y];
  const all = [...coordinatesOf(field), ...axes, ...middlesOf(subject)].filter(
    (coordinate) => coordinate !== undefined,
  );
  const keys = all.map(({ path, index, name, dims }) => JSON.stringify([path, index, name, dims]));
  return all.filter((coordinate, at) => keys.indexOf(keys[at]) === at && !coordinate.spellsText);
}

async function coordinateCells(reader: Reader, coordinate: Coordinate, selection: Selection): Promise<Datum[]> {
  const { edges, recipe, time, shape, dims } = coordinate;
  const slice = coordinateSlice(coordinate, selection);
  if (!edges && !recipe) return reader("data", slice);
  const read = await reader("numbers", edges ? { ...slice, selection: shape.map(whole) } : slice);
  const values = edges ? indicesOf(selection[dims[0]]).map((i) => (read[i] + read[i + 1]) / 2) : read;
  const single = values instanceof Float32Array;
  return Array.from(values, (value) =>
    Number.isNaN(value) ? null : ((time && formatStoredTime(time, value, single)) ?? numberDatum(value, single)),
  );
}

async function placingColumns({ subject, reader }: Plotted, selection: Selection): Promise<Column[]> {
  const { field } = subject;
  const columns = await mapInTurn(placingCoordinates(subject), async (coordinate) => ({
    name: headingOf(coordinate),
    dims: coordinate.dims,
    cells: await coordinateCells(reader, coordinate, selection),
  }));
  const { healpix } = field;
  if (healpix?.indices) {
    const pixels = { address: { path: healpix.indices }, raw: false, selection: [selection[healpix.dim]] };
    columns.push({ name: "pixel", dims: [healpix.dim], cells: await reader("data", pixels) });
  }
  const rank = rowCounts(subject, selection).length;
  for (const [dim, { name, labels, size, reduced }] of field.dims.slice(0, rank).entries()) {
    const isPlaced = columns.some(({ dims }) => String(dims) === String(dim));
    const texts = reduced ? [reduced] : labels && (await indexTexts(reader, field, dim, selection[dim]));
    if (texts) columns.push({ name, dims: [dim], cells: texts });
    else if (!isPlaced && size > 1) columns.push({ name, dims: [dim], cells: [...indicesOf(selection[dim])] });
  }
  return columns
    .filter(({ dims }) => dims.every((dim) => dim < rank))
    .sort((a, b) => a.dims.length - b.dims.length || a.dims[0] - b.dims[0]);
}

async function tableOf(plotted: Plotted): Promise<string> {
  const { subject, reader } = plotted;
  const { field } = subject;
  const selection = shownSelection(subject);
  const counts = rowCounts(subject, selection);
  const columns = await placingColumns(plotted, selection);
  const values = await reader("data", sliceOf(subject, selection));
  const members = columnNames(field.type).map((member) => `${field.name}.${member}`);
  const heading = field.recipe ? labelOf(field) : headingOf(field);
  const spread = columns.map(({ dims, cells }) => ({
    texts: cells.map((cell) => csvRow([cell])),
    places: broadcast(Float64Array.from(cells.keys()), dims, counts),
  }));
  const rows = values.map((value, row) => {
    const cells = [...spread.map(({ texts, places }) => texts[places[row]]), csvRow(columnCells(value, field.type))];
    return cells.join(",") || '""';
  });
  return `${[csvRow([...columns.map(({ name }) => name), ...(members.length ? members : [heading])]), ...rows].join("\n")}\n`;
}

export async function plottedCsv(all: Plotted[]): Promise<{ text: string; rows: number }> {
  const rows = all.reduce((sum, { subject }) => sum + product(rowCounts(subject, shownSelection(subject))), 0);
  if (rows > MAX_COPIED_ROWS)
    throw new DataError(`${plural(rows, "row")} are more than the limit of two million; use Export Data`);
  return { text: (await mapInTurn(all, tableOf)).join("\n"), rows };
}
