// CSV has a row for each element: its coordinates, then a value of each dataset. Each shape is a table of its own.
import { resolveAddress } from "../conventions/parts.ts";
import { rowData, rowShape } from "../conventions/picked-data.ts";
import { Variable } from "../conventions/variable.ts";
import { OutputFile } from "../formats/io/output-file.ts";
import type { WriteOptions } from "../formats/write/content.ts";
import type { Address } from "../model/address.ts";
import { columnCells, columnNames } from "../model/columns.ts";
import { csvRow } from "../model/csv.ts";
import type { Datum } from "../model/datum.ts";
import { parentPath, ROOT } from "../model/path.ts";
import type { Selection } from "../model/selection.ts";
import { broadcast, countsOf, product, slabsOf, subrange } from "../model/selection.ts";
import type { Source } from "../model/source.ts";
import { walk } from "../model/walk.ts";
import { indicesOf } from "../plot/load/grid-axis.ts";
import { companionsOf } from "./select.ts";

const ROWS_AT_ONCE = 2 ** 15;

interface Column {
  names: string[];
  /** The table's dimensions that it runs along. */
  dims: number[];
  cells(selection: Selection): Datum[][];
}

function columnOf(variable: Variable, dims: number[], name = variable.quantity.name.trim()): Column {
  const { type } = variable.quantity;
  const members = columnNames(type);
  return {
    names: members.length ? members.map((member) => `${name}.${member}`) : [name],
    dims,
    cells: (selection) => rowData(variable, selection).map((datum) => columnCells(datum, type)),
  };
}

/** A coordinate for each dimension that has one, else its index, and then the other coordinates. */
function placingColumns(source: Source, address: Address, variable: Variable, raw: boolean): Column[] {
  const shape = rowShape(variable);
  const kept = [...variable.picks.keys()].filter((dim) => !variable.picks[dim].dropped);
  const companions = new Map((raw ? [] : companionsOf(source, address)).map((own) => [own.path, own]));
  const columns = [...companions.values()].flatMap((companion) => {
    const own = new Variable(source, companion);
    const dims = companion.dims.map((dim) => kept.indexOf(dim)).filter((dim) => dim >= 0);
    return String(rowShape(own)) === String(dims.map((dim) => shape[dim])) ? [columnOf(own, dims)] : [];
  });
  const indices = [...shape.keys()]
    .filter((dim) => !columns.some(({ dims }) => String(dims) === String(dim)))
    .map(
      (dim): Column => ({
        names: [variable.dataset.dims[kept[dim]]?.name ?? `dim ${kept[dim]}`],
        dims: [dim],
        cells: ([range]) => Array.from(indicesOf(subrange(variable.picks[kept[dim]], range)), (index) => [index]),
      }),
    );
  return [...indices, ...columns].sort((a, b) => a.dims.length - b.dims.length || a.dims[0] - b.dims[0]);
}

export function csvExport(
  source: Source,
  texts: string[],
  raw: boolean,
  { checkpoint }: WriteOptions,
): (path: string) => Promise<void> {
  const addresses = (texts.length ? texts : [ROOT])
    .map((text) => resolveAddress(source, text))
    .flatMap((address): Address[] =>
      source.entry(address.path)?.kind === "group"
        ? [...walk(source, address.path)].flatMap(({ entry }) =>
            entry.kind === "dataset" ? [{ path: entry.path }] : [],
          )
        : [address],
    );
  const tables = new Map<string, { shape: number[]; columns: Column[] }>();
  for (const address of addresses) {
    const variable = new Variable(source, address, raw);
    const shape = rowShape(variable);
    const placing = placingColumns(source, address, variable, raw);
    const key = JSON.stringify([shape, address.index, parentPath(address.path), placing.map(({ names }) => names)]);
    const table = tables.get(key) ?? { shape, columns: placing };
    table.columns.push(columnOf(variable, [...shape.keys()]));
    tables.set(key, table);
  }
  const total = [...tables.values()].reduce((sum, { shape }) => sum + product(shape), 0);
  return (path) =>
    OutputFile.filling(path, async (file) => {
      let done = 0;
      for (const { shape, columns } of tables.values()) {
        file.write(Buffer.from(`${file.size ? "\n" : ""}${csvRow(columns.flatMap(({ names }) => names))}\n`));
        for (const slab of slabsOf(shape, ROWS_AT_ONCE)) {
          const counts = countsOf(slab);
          const cells = columns.map(({ dims, cells }) => {
            const own = cells(dims.map((dim) => slab[dim])).map((row) => csvRow(row));
            return Array.from(broadcast(Float64Array.from(own.keys()), dims, counts), (i) => own[i]);
          });
          file.write(
            Buffer.from(cells[0].map((_, row) => `${cells.map((column) => column[row]).join(",") || '""'}\n`).join("")),
          );
          done += product(counts);
          await checkpoint(done / total);
        }
      }
    });
}
