import type { PickedData } from "../conventions/variable/picked-data.ts";
import { type Choice, choiceText } from "../model/address.ts";
import { columnCells, columnNames } from "../model/columns.ts";
import { csvRow } from "../model/csv.ts";
import { type Datum, datumJson, numberDatum, type PlainData } from "../model/datum.ts";
import { meaningOf, type Quantity } from "../model/field.ts";
import { formatShape } from "../model/text.ts";
import { printable } from "./output.ts";
import { TextBuilder } from "./text-builder.ts";

export interface Reading extends Pick<PickedData, "picks"> {
  address: string;
  choice?: Choice;
  /** Null for a dataset without a dataspace. */
  shape: number[] | null;
  quantity: Quantity;
}

export type Slab = Datum[] | PlainData;

/** Writes one address's values piece by piece. `values` is given the position of its first element. */
export interface Printer {
  head(reading: Reading): string;
  values(reading: Reading, data: Slab, position: number): string;
  tail: string;
  /** `started` tells whether the head has been written. */
  failure(address: string, message: string, started: boolean): string;
}

/** How a printer spells and joins its cells. */
interface Spelling {
  cell(datum: Datum): string;
  /** `cell` adds something to numbers, so they cannot be written without it. */
  labelsNumbers?: boolean;
  separator: string;
}

const LONG_ROW = 16;
const builder = new TextBuilder();

/** Adds the cells from `first` up to `end`, with the separator between them. */
type AddCells = (first: number, end: number) => void;

function dataCells(data: Datum[], { cell, labelsNumbers, separator }: Spelling): AddCells {
  return (first, end) => {
    for (let i = first; i < end; i++) {
      if (i > first) builder.text(separator);
      const datum = data[i];
      if (typeof datum === "number" && !labelsNumbers) builder.number(datum);
      else builder.text(cell(datum));
    }
  };
}

function plainCells({ values, single, isMissing }: PlainData, { cell, separator }: Spelling): AddCells {
  const [missing, notANumber] = [null, "NaN"].map(cell);
  return (first, end) => {
    if (!single && end - first >= LONG_ROW && builder.longNumbers(values.subarray(first, end), separator)) return;
    for (let i = first; i < end; i++) {
      if (i > first) builder.text(separator);
      const value = values[i];
      if (Number.isFinite(value)) builder.number(value, single);
      else if (Number.isNaN(value)) builder.text(isMissing(i) ? missing : notANumber);
      else builder.text(cell(numberDatum(value)));
    }
  };
}

/** Each cell is followed by the separator, or by a line break where it ends a row of `width`. */
function joined(data: Slab, spelling: Spelling, width: number, position: number): string {
  const add = Array.isArray(data) ? dataCells(data, spelling) : plainCells(data, spelling);
  for (let first = 0, end = width - (position % width); first < data.length; first = end, end += width) {
    add(first, Math.min(end, data.length));
    builder.text(end > data.length ? spelling.separator : "\n");
  }
  return builder.take();
}

/** Lays cells out with the last dimension across, or one to a line where there is only one dimension. */
function inRows({ shape }: Reading, data: Slab, position: number, spelling: Spelling): string {
  return joined(data, spelling, shape && shape.length > 1 ? shape[shape.length - 1] : 1, position);
}

export const jsonPrinter: Printer = {
  head({ address, choice, shape, quantity: { categories } }) {
    const chosen = choice
      ? `"index": ${JSON.stringify(choice.index)}, "chosen": ${JSON.stringify(choice.chosen)}, `
      : "";
    const labels = categories ? `"labels": ${JSON.stringify(categories)}, ` : "";
    return `{"address": ${JSON.stringify(address)}, "shape": ${datumJson(shape)}, ${chosen}${labels}"values": [`;
  },
  values: (_, data, position) =>
    (position ? ", " : "") + joined(data, { cell: datumJson, separator: ", " }, data.length, 0).slice(0, -1),
  tail: "]}\n",
  failure: (address, message, started) =>
    `${started ? "]" : `{"address": ${JSON.stringify(address)}`}, "error": ${JSON.stringify(message)}}\n`,
};

export const textPrinter: Printer = {
  head: ({ address, choice, shape, quantity: { units, time } }) =>
    `${printable(`${address}  ${formatShape(shape)}${units && !time ? `  [${units}]` : ""}${choice ? `  at ${choiceText(choice)}` : ""}`)}\n`,
  values(reading, data, position) {
    const cell = (datum: Datum): string => {
      const meaning = typeof datum === "number" && meaningOf(reading.quantity.categories, datum);
      const text = typeof datum === "string" && reading.quantity.numeric ? datum : datumJson(datum);
      return printable(meaning ? `${text} (${meaning})` : text);
    };
    return inRows(reading, data, position, {
      cell,
      separator: " ",
      labelsNumbers: Boolean(reading.quantity.categories),
    });
  },
  tail: "",
  failure: (_address, _message, started) => (started ? "\n" : ""),
};

/** With `titled`, each table has its address above it and an empty line below. */
export function csvPrinter(titled: boolean): Printer {
  return {
    head({ address, quantity }) {
      const lines = [titled ? [address] : [], columnNames(quantity.type)].filter((cells) => cells.length);
      return lines.map((cells) => `${csvRow(cells)}\n`).join("");
    },
    values(reading, data, position) {
      const { type } = reading.quantity;
      if (Array.isArray(data) && columnNames(type).length)
        return data.map((datum) => `${csvRow(columnCells(datum, type))}\n`).join("");
      // A lone empty cell would read as an empty line, which CSV readers skip.
      const blank = (reading.shape?.length ?? 0) > 1 && reading.shape?.at(-1) !== 1 ? "" : '""';
      return inRows(reading, data, position, { cell: (datum) => csvRow([datum]) || blank, separator: "," });
    },
    tail: titled ? "\n" : "",
    failure: textPrinter.failure,
  };
}
