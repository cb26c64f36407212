// CSV has a row for each element: its coordinates, then a value of each dataset. Each shape is a table of its own.

import { describeField } from "../conventions/field.ts";
import { openVariable } from "../conventions/open.ts";
import { rowData, rowShape } from "../conventions/variable/picked-data.ts";
import type { Variable } from "../conventions/variable/variable.ts";
import { OutputFile } from "../formats/io/output-file.ts";
import type { WriteOptions } from "../formats/write/content.ts";
import type { Address } from "../model/address.ts";
import { formatIndex } from "../model/address.ts";
import { columnCells, columnNames } from "../model/columns.ts";
import { csvRow } from "../model/csv.ts";
import type { Datum } from "../model/datum.ts";
import { numberDatum } from "../model/datum.ts";
import type { Coordinate, Deltas, Field } from "../model/field.ts";
import { coordinatesOf, spanCoordinate } from "../model/field.ts";
import { flatMapInTurn, mapInTurn } from "../model/in-turn.ts";
import { parentPath } from "../model/path.ts";
import { pickedReader } from "../model/read-picks.ts";
import type { Selection } from "../model/selection.ts";
import { broadcast, countsOf, indicesOf, product, single, slabsOf, subrange } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import { formatStoredTime } from "../time/encoding.ts";
import { centresOf, isStored, nameOf } from "./coordinates.ts";
import { featureColumns } from "./feature-columns.ts";
import { keptDims } from "./piece.ts";

const ROWS_AT_ONCE = 2 ** 15;

interface Column {
  names: string[];
  /** The table's dimensions that it runs along. */
  dims: number[];
  /** Tells it from others of its name. */
  origin?: string;
  cells(selection: Selection): Promise<Datum[][]>;
}

const tableDims = (owner: Variable, dims: number[]): number[] =>
  dims.map((dim) => keptDims(owner).indexOf(dim)).filter((dim) => dim >= 0);

function columnOf(variable: Variable, dims: number[], name = variable.quantity.name.trim()): Column {
  const { type } = variable.quantity;
  const members = columnNames(type);
  return {
    names: members.length ? members.map((member) => `${name}.${member}`) : [name],
    dims,
    origin: variable.quantity.path,
    cells: async (selection) => (await rowData(variable, selection)).map((datum) => columnCells(datum, type)),
  };
}

/** Undefined for a dataset that does not have one value for each index along `dims`. */
async function storedColumn(
  source: Source,
  owner: Variable,
  field: Field,
  { path, index }: Address,
  dims: number[],
): Promise<Column | undefined> {
  const all = await openVariable(source, { path, index });
  if (path === field.path || String(rowShape(all)) !== String(dims.map((dim) => field.shape[dim]))) return undefined;
  const sizes = (await openVariable(source, { path })).quantity.shape;
  const kept = keptDims(all);
  const picks = all.picks.map((pick, at) => (pick.dropped ? pick : (owner.picks[dims[kept.indexOf(at)]] ?? pick)));
  return columnOf(await openVariable(source, { path, index: formatIndex(picks, sizes) }), tableDims(owner, dims));
}

async function computedColumn(source: Source, owner: Variable, field: Field, coordinate: Coordinate): Promise<Column> {
  const { dims, time } = coordinate;
  const read = pickedReader(
    await centresOf(source, coordinate),
    dims.map((dim) => owner.picks[dim]),
  );
  const single = coordinate.recipe?.by === "ragged" && coordinate.type.class === "float" && coordinate.type.bytes === 4;
  const cell = (value: number): Datum =>
    Number.isNaN(value) ? null : ((time && formatStoredTime(time, value, single)) ?? numberDatum(value, single));
  return {
    names: [nameOf(field, coordinate)],
    dims: tableDims(owner, dims),
    origin: coordinate.recipe?.by === "located" ? undefined : JSON.stringify([coordinate.path, coordinate.recipe]),
    cells: async (selection) => Array.from((await read(selection)) as Float64Array, (value) => [cell(value)]),
  };
}

/** Coordinates, labels and uncertainties. */
async function companionColumns(source: Source, owner: Variable, field: Field): Promise<Column[]> {
  const stored = async (path: string | undefined, dims: number[], index?: string): Promise<Column[]> =>
    path ? [(await storedColumn(source, owner, field, { path, index }, dims)) ?? []].flat() : [];
  const deltas = async (given: Deltas | undefined, dims: number[]): Promise<Column[]> => [
    ...(await stored(given?.minus, dims)),
    ...(await stored(given?.plus, dims)),
  ];
  const coordinates = [...coordinatesOf(field), ...(field.sweeps ?? []).map(({ angle }) => angle)];
  const columns = [
    ...(await featureColumns(source, field, owner.picks[0])).map((column) => ({
      ...column,
      dims: tableDims(owner, [0]),
    })),
    ...(await flatMapInTurn(coordinates, async (coordinate) => {
      const { path, dims, index, edges } = coordinate;
      if (isStored(coordinate) && path.startsWith(`${field.path}.`)) return [];
      if (!isStored(coordinate) || edges) return [await computedColumn(source, owner, field, coordinate)];
      return [...(await stored(path, dims, index)), ...(await deltas(coordinate.deltas, dims))];
    })),
    ...(await flatMapInTurn(field.dims, ({ labels }, dim) => stored(labels, [dim]))),
    ...(await deltas(field.errors, [...field.shape.keys()])),
  ];
  return [...new Map(columns.map((column) => [`${column.names} ${column.origin}`, column])).values()];
}

/** A table cannot hold a mesh, so cells without stated positions get their middles. */
function middleColumns(source: Source, owner: Variable, field: Field | undefined): Promise<Column[]> {
  const { dims = [], geographic } = field?.topology ?? {};
  const isStated = field?.geometry.positions?.[0].dims.length === dims.length;
  const names = geographic ? ["longitude", "latitude"] : ["x", "y"];
  return flatMapInTurn([0, 1] as const, async (axis) => {
    if (!field?.topology || isStated) return [];
    const over = { path: field.path, dims, shape: dims.map((dim) => field.shape[dim]) };
    const middles: Coordinate = { ...spanCoordinate(names[axis], 0, 1, []), ...over, recipe: { by: "centres", axis } };
    return [{ ...(await computedColumn(source, owner, field, middles)), origin: field.topology.key }];
  });
}

/** A coordinate for each dimension that has one, else its index, and then the other coordinates. */
async function placingColumns(source: Source, { path }: Address, variable: Variable, raw: boolean): Promise<Column[]> {
  const shape = rowShape(variable);
  const kept = keptDims(variable);
  const field = raw ? undefined : await describeField(source, path);
  const companions = field ? await companionColumns(source, variable, field) : [];
  const columns = companions.filter(({ dims }) => dims.every((dim) => dim < shape.length));
  const indices = [...shape.keys()]
    .filter((dim) => !columns.some(({ dims }) => String(dims) === String(dim)))
    .map(
      (dim): Column => ({
        names: [variable.dataset.dims[kept[dim]]?.name ?? `dim ${kept[dim]}`],
        dims: [dim],
        cells: async ([range]) => Array.from(indicesOf(subrange(variable.picks[kept[dim]], range)), (index) => [index]),
      }),
    );
  const middles = await middleColumns(source, variable, field);
  return [...indices, ...columns, ...middles].sort((a, b) => a.dims.length - b.dims.length || a.dims[0] - b.dims[0]);
}

/** Equal for columns that have the same cells. Computed positions are known by their first and last. */
async function fingerprint({ names, dims, origin, cells }: Column, shape: number[]): Promise<unknown> {
  const corners =
    origin || shape.includes(0) ? [] : [dims.map(() => single(0)), dims.map((dim) => single(shape[dim] - 1))];
  return [names, dims, origin, await mapInTurn(corners, cells)];
}

export async function csvExport(
  source: Source,
  addresses: Address[],
  raw: boolean,
  { checkpoint }: WriteOptions,
): Promise<(path: string) => Promise<void>> {
  const tables = new Map<string, { shape: number[]; columns: Column[] }>();
  for (const address of addresses) {
    const variable = await openVariable(source, address, raw);
    const shape = rowShape(variable);
    const placing = await placingColumns(source, address, variable, raw);
    const fingerprints = await mapInTurn(placing, (column) => fingerprint(column, shape));
    const key = JSON.stringify([shape, address.index, parentPath(address.path), fingerprints]);
    const table = tables.get(key) ?? { shape, columns: placing };
    table.columns.push(columnOf(variable, [...shape.keys()]));
    tables.set(key, table);
  }
  const total = [...tables.values()].reduce((sum, { shape }) => sum + product(shape), 0);
  return (path) =>
    OutputFile.filling(
      path,
      async (file) => {
        let done = 0;
        for (const { shape, columns } of tables.values()) {
          file.write(Buffer.from(`${file.size ? "\n" : ""}${csvRow(columns.flatMap(({ names }) => names))}\n`));
          for (const slab of slabsOf(shape, ROWS_AT_ONCE)) {
            const counts = countsOf(slab);
            const cells = await mapInTurn(columns, async ({ dims, cells }) => {
              const texts = (await cells(dims.map((dim) => slab[dim]))).map((row) => csvRow(row));
              return Array.from(broadcast(Float64Array.from(texts.keys()), dims, counts), (i) => texts[i]);
            });
            file.write(
              Buffer.from(
                cells[0].map((_, row) => `${cells.map((column) => column[row]).join(",") || '""'}\n`).join(""),
              ),
            );
            done += product(counts);
            await checkpoint(done / total);
          }
        }
      },
      checkpoint,
    );
}
