import { csvRow } from "../../../src/model/csv.ts";
import { messageOf } from "../../../src/model/errors.ts";
import type { Range } from "../../../src/model/selection.ts";
import { plural } from "../../../src/model/text.ts";
import type { Table } from "../../../src/plot/data/series/table.ts";
import { readerIgnoring } from "../../../src/reader/protocol.ts";
import { send } from "../../host/bridge.ts";
import { readerClient } from "../../host/reader-client.ts";
import { confirmDone, getState, notify, shownSettings } from "../../state/store.ts";

const MAX_COPIED_CELLS = 2_000_000;

/** Puts cells on the clipboard, separated by tabs as spreadsheets take them. */
export async function copyCells(file: number, table: Table, rows: Range, columns: Range): Promise<void> {
  const count = rows.count * columns.count;
  try {
    if (count > MAX_COPIED_CELLS)
      throw new Error(`${plural(count, "cell")} are more than the limit of two million; use isopleth read --csv`);
    const reader = readerIgnoring(readerClient.forFile(file), shownSettings(getState()).ignore);
    const cells = await table.cells(reader, rows, columns);
    send({ type: "copyText", text: cells.map((row) => csvRow(row, "\t")).join("\n") });
    confirmDone(`Copied ${plural(count, "cell")}`);
  } catch (error) {
    notify(`Nothing was copied: ${messageOf(error)}`);
  }
}
