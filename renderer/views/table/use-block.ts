import { useEffect, useState } from "react";
import type { Datum } from "../../../src/model/datum.ts";
import { messageOf } from "../../../src/model/errors.ts";
import type { Range } from "../../../src/model/selection.ts";
import type { Heading, Table } from "../../../src/plot/data/series/table.ts";
import { readerIgnoring } from "../../../src/reader/protocol.ts";
import { keepingReader } from "../../state/cache.ts";
import { getState, shownSettings } from "../../state/store.ts";

const BLOCK = { rows: 64, columns: 16 };

export interface Block {
  table: Table;
  rows: Range;
  columns: Range;
  cells: Datum[][];
  rowHeadings: Heading[];
  columnHeadings: Heading[];
  /** Why the cells could not be read. Other parts of the table may still be readable. */
  error?: string;
}

function aligned(first: number, count: number, unit: number, total: number): [number, number] {
  const start = Math.floor(first / unit) * unit;
  return [start, Math.min(total, Math.ceil((first + count) / unit) * unit) - start];
}

/** The cells around those in sight. The last block stays until the next has come. */
export function useBlock(
  file: number,
  table: Table,
  rows: { first: number; count: number },
  columns: typeof rows,
): Block | undefined {
  const [block, setBlock] = useState<Block>();
  const [top, height] = aligned(rows.first, rows.count, BLOCK.rows, table.rows);
  const [left, width] = aligned(columns.first, columns.count, BLOCK.columns, table.columns);
  useEffect(() => {
    const controller = new AbortController();
    const reader = readerIgnoring(keepingReader(file, controller), shownSettings(getState()).ignore);
    const [rows, columns] = [
      { start: top, count: height, step: 1 },
      { start: left, count: width, step: 1 },
    ];
    const cells = table.cells(reader, rows, columns).then(
      (cells) => ({ cells }),
      (error) => ({ cells: [], error: messageOf(error) }),
    );
    void Promise.all([cells, table.rowHeadings(reader, rows), table.columnHeadings(reader, columns)]).then(
      ([read, rowHeadings, columnHeadings]) => {
        if (!controller.signal.aborted) setBlock({ table, rows, columns, rowHeadings, columnHeadings, ...read });
      },
    );
    return () => controller.abort();
  }, [file, table, top, height, left, width]);
  return block;
}
